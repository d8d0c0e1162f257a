package dmr

import (
	"net/netip"
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// UDTFormat is the format of the data of a [UDT] (table 7.88).
type UDTFormat uint8

// The formats of annex B.3.
const (
	UDTBinary UDTFormat = iota
	UDTAddresses
	UDTDigits
	UDTSevenBitText
	UDTEightBitText
	UDTLocation
	UDTIPAddress
	UDTUnicodeText
	UDTMixed UDTFormat = 10
)

var udtFormatNames = []string{
	"binary", "addresses", "BCD", "ISO 7-bit", "ISO 8-bit", "NMEA", "IP address", "UTF-16BE",
	"manufacturer specific", "manufacturer specific", "mixed",
}

func (f UDTFormat) String() string { return describe.Name(f, udtFormatNames...) }

var udtCharsets = map[UDTFormat]charset{
	UDTDigits: digitText, UDTSevenBitText: sevenBit, UDTEightBitText: latinText,
	UDTUnicodeText: utf16Big, UDTMixed: utf16Big,
}

// UDTHeader heads a unified data transport (tables 7.24, 7.28 and 6.64).
type UDTHeader struct {
	Opcode                   Opcode
	Group, ResponseRequested bool
	// Emergency and FullCallSetup, the UDT_Option_Flag, are outbound. Diversion is
	// inbound.
	Emergency, FullCallSetup, Diversion bool
	SAP                                 uint8
	Format                              UDTFormat
	Parties
	PadNibbles int
	// Blocks is the number appended, 1 to 4.
	Blocks int
	// Supplementary marks data that supports another service.
	Supplementary bool
	Protected     bool
}

var udtNames = map[Opcode]string{OpUDTDown: "C_UDTHD", OpUDTUp: "C_UDTHU", OpDGNADown: "C_DGNAHD", OpDGNAUp: "C_DGNAHU"}

// Name is that of the opcode in table B.1, or else that of part 1.
func (h *UDTHeader) Name() string {
	if name, ok := udtNames[h.Opcode]; ok {
		return name
	}
	return "UDT_HEAD"
}

// Layout implements [pdu.PDU].
func (h *UDTHeader) Layout(c *pdu.Codec) {
	opcode := ahead(c, blockBits-6, 6, h.Opcode)
	c.Bool("group", &h.Group)
	c.Bool("response_requested", &h.ResponseRequested)
	if opcode == OpUDTUp || opcode == OpDGNAUp {
		c.Reserved(1)
		c.Bool("diversion", &h.Diversion)
	} else {
		c.Bool("emergency", &h.Emergency)
		c.Bool("udt_option_flag", &h.FullCallSetup)
	}
	c.Const("dpf", 4, uint64(formatUDT))
	named(c, "sap", 4, &h.SAP, sapNames)
	pdu.Enum(c, "format", 4, &h.Format)
	h.layoutParties(c)
	pdu.Uint(c, "pad_nibbles", 5, &h.PadNibbles)
	c.Reserved(1)
	counted(c, "blocks", 2, &h.Blocks)
	c.Bool("supplementary", &h.Supplementary)
	c.Bool("protect_flag", &h.Protected)
	pdu.Uint(c, "opcode", 6, &h.Opcode)
}

// udtCapacity is the number of bits in so many appended blocks, of which the last
// ends with a CRC (part 1, table 9.17E).
func udtCapacity(blocks int) int { return 96*blocks - 16 }

// UDT is a header with its appended data (annex B.3). Its bits are the header's 80
// and then the blocks, without CRCs. The encoder works out Blocks and PadNibbles.
type UDT struct {
	UDTHeader
	// Text serves the formats of characters and digits, and the mixed one.
	Text string
	// Addresses has one entry in the mixed format. OneKey makes the first the
	// radio's one-key talkgroup (7.2.36).
	Addresses []Address
	OneKey    bool
	Location  NMEA
	IP        netip.Addr
	// Data serves all other formats. Binary data that leaves room in its last block
	// is sent with an end mark (B.3.1). The parser keeps the mark, since nothing
	// says whether there is one.
	Data fec.Bits
}

// Name implements [pdu.PDU].
func (*UDT) Name() string { return "UDT" }

// Layout implements [pdu.PDU].
func (u *UDT) Layout(c *pdu.Codec) {
	if !c.Parsing() && !c.Describing() {
		u.encode(c)
		return
	}
	u.UDTHeader.Layout(c)
	width := udtCapacity(u.Blocks)
	if c.Parsing() {
		// The unspecified NMEA format has two blocks where it announces three.
		if u.Format == UDTLocation {
			width = min(width, len(c.Rest()))
		}
		if u.padded() {
			width -= 4 * u.PadNibbles
		}
	}
	c.Sized("data", width, func() { u.layoutContent(c) })
	var padding fec.Bits
	c.Tail("", &padding)
}

// padded reports whether the header counts the format's padding.
func (u *UDT) padded() bool {
	return !slices.Contains([]UDTFormat{UDTAddresses, UDTLocation, UDTIPAddress}, u.Format)
}

func (u *UDT) encode(c *pdu.Codec) {
	header, used := u.UDTHeader, pdu.Measure(u.layoutContent)
	for header.Blocks = 1; udtCapacity(header.Blocks) < used; {
		header.Blocks++
	}
	fill := make(fec.Bits, udtCapacity(header.Blocks)-used)
	header.PadNibbles = 0
	switch {
	case u.Format == UDTBinary && len(fill) > 0:
		copy(fill[1:], slices.Repeat(fec.Bits{1}, len(fill)))
	case u.Format == UDTLocation && u.Location.Form == UnspecifiedNMEA:
		header.Blocks++ // table B.6
	case u.padded():
		header.PadNibbles = len(fill) / 4
		fill = slices.Repeat(fec.Bits{1}, len(fill))
	}
	header.Layout(c)
	u.layoutContent(c)
	c.Tail("", &fill)
}

func (u *UDT) layoutContent(c *pdu.Codec) {
	switch u.Format {
	case UDTAddresses:
		u.layoutAddresses(c, (len(c.Rest())-8)/24)
	case UDTMixed:
		if u.layoutAddresses(c, 1); len(u.Addresses) != 1 {
			c.Fail("addresses", pdu.ErrRange)
		}
	case UDTLocation:
		if c.Parsing() {
			u.Location.Form = NMEAForm(u.Blocks - 1)
		}
		u.Location.layout(c)
	case UDTIPAddress:
		u.layoutIP(c)
	case UDTDigits, UDTSevenBitText, UDTEightBitText, UDTUnicodeText:
	default:
		c.Tail("data", &u.Data)
	}
	if set, ok := udtCharsets[u.Format]; ok {
		set.layout(c, "text", &u.Text)
	}
}

func (u *UDT) layoutAddresses(c *pdu.Codec, count int) {
	c.Reserved(7)
	c.Bool("one_key", &u.OneKey)
	pdu.List(c, "addresses", count, &u.Addresses, func(c *pdu.Codec, address *Address) {
		pdu.Uint(c, "address", 24, address)
	})
}

// layoutIP is IPv4 in one block or IPv6 in two (B.3.7, 7.2.15).
func (u *UDT) layoutIP(c *pdu.Codec) {
	width := u.IP.BitLen()
	if c.Parsing() {
		width = min(u.Blocks*96-64, 128)
	}
	if width == 0 {
		c.Fail("ip", pdu.ErrRange)
	}
	bits := fec.Unpack(u.IP.AsSlice())
	c.Bits("", width, &bits)
	if c.Parsing() {
		u.IP, _ = netip.AddrFromSlice(bits.Pack(nil)) // a failed pass leaves no address
	}
	c.Note(pdu.TextField("ip", u.IP.String()))
}
