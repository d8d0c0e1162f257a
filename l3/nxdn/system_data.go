package nxdn

import (
	"iter"

	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// SystemOpcode is the kind of a [SystemData] (TS 1-F table 17.2-1). Its high
// four bits, if not zero, are the integrator that defines it.
type SystemOpcode uint8

// The standard's kinds of system data.
const (
	SysInfo SystemOpcode = iota
	SiteChInfo
	MemDataInfo
)

// SystemData is one of the records that a Type-D site writes to a radio in the
// packets of DWR (TS 1-F clause 17).
type SystemData struct {
	Opcode SystemOpcode
	// Version and Sites are SYS_INFO's.
	Version uint8
	Sites   []ListedSite
	// Repeaters is SITE_CH_INFO's.
	Repeaters []Repeater
	// Address is MEM_DATA_INFO's. Data is too, or all of an integrator's record.
	Address uint16
	Data    fec.Bits
}

// ListedSite is a site that a radio may register on (TS 1-F figure 17.2-1).
type ListedSite struct {
	Index    uint8
	Location Location
	// Option is the three bits of TS 1-F clause 17.3.3.
	Option uint8
	// Collect holds the two repeaters on which radios register.
	Collect [2]Repeater
}

// Repeater gives a repeater's frequencies in hertz, or 0 for none.
type Repeater struct {
	Number           uint8
	Downlink, Uplink uint32
}

const (
	maxListedSites = 48 // TS 1-F table 17.3-2
	// The options of a listed site. Their order is that of TS 1-F table 17.3-3.
	siteAdded, siteArea = 4, 1

	listedSiteBits = 22 * 8 // TS 1-F figure 17.2-1
	repeaterBits   = 9 * 8  // TS 1-F figure 17.2-2
)

// systemRecords reads those of TS 1-F figure 17.1-1, which a length of 0 ends.
func systemRecords(data []byte) iter.Seq[*SystemData] {
	return func(yield func(*SystemData) bool) {
		for bits := fec.Unpack(data); len(bits) > 0; {
			record := new(SystemData)
			used, err := pdu.Parse(bits, record)
			if err != nil || !yield(record) {
				return
			}
			bits = bits[used:]
		}
	}
}

// Name returns the name of the opcode.
func (m *SystemData) Name() string {
	if m.Opcode > MemDataInfo {
		return "SYSTEM_DATA"
	}
	return describe.Name(m.Opcode, "SYS_INFO", "SITE_CH_INFO", "MEM_DATA_INFO")
}

// Layout implements [pdu.PDU].
func (m *SystemData) Layout(c *pdu.Codec) {
	octets := 0
	if !c.Parsing() {
		octets = pdu.Measure(m.layoutBody) / 8
	}
	pdu.Uint(c, "", 16, &octets)
	c.Sized("length", 8*octets, func() { m.layoutBody(c) })
}

func (m *SystemData) layoutBody(c *pdu.Codec) {
	pdu.Uint(c, "opcode", 8, &m.Opcode)
	switch m.Opcode {
	case SysInfo:
		pdu.Uint(c, "version", 8, &m.Version)
		pdu.List(c, "sites", len(c.Rest())/listedSiteBits, &m.Sites, layoutListedSite)
	case SiteChInfo:
		pdu.List(c, "repeaters", len(c.Rest())/repeaterBits, &m.Repeaters, func(c *pdu.Codec, r *Repeater) {
			c.Reserved(3)
			r.layout(c)
		})
	case MemDataInfo:
		pdu.Uint(c, "address", 16, &m.Address)
		fallthrough
	default:
		c.Tail("data", &m.Data)
	}
}

func layoutListedSite(c *pdu.Codec, s *ListedSite) {
	high, low := s.Index>>5, s.Index&31
	pdu.Uint(c, "", 5, &low)
	s.Location.layout(c, true)
	pdu.Uint(c, "option", 3, &s.Option)
	c.Group("collect", func() { s.Collect[0].layout(c) })
	pdu.Uint(c, "", 3, &high)
	c.Group("second_collect", func() { s.Collect[1].layout(c) })
	s.Index = high<<5 | low
	c.Note(pdu.IntField("index", s.Index))
}

func (r *Repeater) layout(c *pdu.Codec) {
	pdu.Uint(c, "repeater", 5, &r.Number)
	pdu.Uint(c, "downlink_hz", 32, &r.Downlink)
	pdu.Uint(c, "uplink_hz", 32, &r.Uplink)
}
