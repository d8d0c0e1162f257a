package nxdn

import (
	"strings"

	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// CallType is the kind of call (table 6.5-8).
type CallType uint8

// The kinds of call. Session, with the controller, is Type-D's.
const (
	BroadcastCall    CallType = 0
	ConferenceCall   CallType = 1
	UnspecifiedCall  CallType = 2
	SessionCall      CallType = 3
	IndividualCall   CallType = 4
	InterconnectCall CallType = 6
	SpeedDialCall    CallType = 7
)

func (t CallType) String() string {
	return describe.Name(t, "broadcast", "conference", "unspecified", "session", "individual", "", "interconnect", "speed dial")
}

// Cipher is a method of encryption (table 6.5-24), or 0 for none.
type Cipher uint8

const scramble Cipher = 1

func (c Cipher) String() string { return describe.Name(c, "none", "scramble", "DES", "AES") }

// Encryption is the cipher and key of a call.
type Encryption struct {
	Cipher Cipher
	KeyID  uint8
}

func (e *Encryption) layout(c *pdu.Codec) {
	pdu.Enum(c, "cipher", 2, &e.Cipher)
	pdu.Uint(c, "key_id", 6, &e.KeyID)
}

// details describes a cipher in use.
func (e Encryption) details() pdu.Fields {
	if e.Cipher == 0 {
		return nil
	}
	return pdu.Fields{pdu.TextField("cipher", e.Cipher.String()), pdu.IntField("key_id", e.KeyID)}
}

// Status is a radio's status (table 6.5-21).
type Status uint8

// The statuses that have procedures of their own (TS 1-F clauses 15.3 and 15.5).
const (
	PagingStatus         Status = 0xD0
	EmergencyStatus      Status = 0xE0
	emergencyTermination Status = 0xE2
	lastEmergencyStatus  Status = 0xE5
)

func (s Status) String() string {
	switch {
	case s == 0:
		return "null"
	case s < PagingStatus:
		return "user defined"
	case s == PagingStatus:
		return "paging"
	}
	return describe.Name(s-EmergencyStatus, "emergency", "man down", "emergency over", "stationary", "motion", "lone worker")
}

func (s Status) isEmergency() bool {
	return s >= EmergencyStatus && s <= lastEmergencyStatus && s != emergencyTermination
}

// Command is an order of remote control (table 6.5-22).
type Command uint8

// The orders of remote control.
const (
	Stun          Command = 0
	Revival       Command = 1
	Kill          Command = 2
	RemoteMonitor Command = 4
)

func (c Command) String() string {
	return describe.Name(c, "stun", "revival", "kill", "", "remote monitor")
}

// Category is the scale of a Type-C system, which sets how a location is split
// (table 6.5-1).
type Category uint8

func (c Category) String() string { return describe.Name(c, "global", "local", "regional") }

func (c Category) systemBits() int { return [...]int{10, 17, 14, 17}[c&3] }

// Location is a Location ID (clause 6.5.2), or on Type-D a System ID and a site
// code (TS 1-F clauses 4.1 and 4.2.3).
type Location struct {
	Category Category
	// Integrator takes the place of the category on Type-D.
	Integrator uint8
	System     uint32
	Site       uint16
}

const (
	// systemIDBits is a location without its site code.
	systemIDBits = 19
	// A location follows five bits of option wherever it has no site code.
	locationOptionBits = 5
)

func (l *Location) layout(c *pdu.Codec, typeD bool) {
	if typeD {
		l.layoutSystem(c, typeD)
		pdu.Uint(c, "site", 8, &l.Site)
		return
	}
	pdu.Enum(c, "category", 2, &l.Category)
	pdu.Uint(c, "system", l.Category.systemBits(), &l.System)
	pdu.Uint(c, "site", 22-l.Category.systemBits(), &l.Site)
}

func (l *Location) layoutSystem(c *pdu.Codec, typeD bool) {
	if typeD {
		pdu.Uint(c, "integrator", 4, &l.Integrator)
		pdu.Uint(c, "system", 15, &l.System)
		return
	}
	pdu.Enum(c, "category", 2, &l.Category)
	pdu.Uint(c, "system", l.Category.systemBits(), &l.System)
	c.Reserved(systemIDBits - 2 - l.Category.systemBits())
}

// OtherSystem names the system of a party to a call between systems.
type OtherSystem struct {
	Present bool
	// Party is 2 for the source and 1 for the destination (table 6.5-12).
	Party    uint8
	Location Location
}

func (o *OtherSystem) layout(c *pdu.Codec, wanted, typeD bool) bool {
	if !optional(c, &o.Present, wanted, locationOptionBits+systemIDBits) {
		return false
	}
	pdu.Uint(c, "system_of", 2, &o.Party)
	c.Reserved(locationOptionBits - 2)
	o.Location.layoutSystem(c, typeD)
	return true
}

// Channel is a carrier: a channel number (clause 6.5.31), or under direct
// frequency assignment a pair of frequency numbers. That form is from a later
// edition, as sdrtrunk and dsd-fme both have it.
type Channel struct {
	Number uint16
	// Bandwidth is 0 for 6.25 kHz and 1 for 12.5 kHz.
	Bandwidth uint8
	Inbound   uint16
	// HasInbound says whether the channel had room for Inbound.
	HasInbound bool
}

func (ch *Channel) layout(c *pdu.Codec, name string, direct bool) {
	if !direct {
		pdu.Uint(c, name, 10, &ch.Number)
		return
	}
	pdu.Uint(c, "bandwidth", 2, &ch.Bandwidth)
	pdu.Uint(c, name, 16, &ch.Number)
}

func (ch *Channel) layoutPair(c *pdu.Codec, name string, direct bool) {
	ch.layout(c, name, direct)
	if optional(c, &ch.HasInbound, direct, 16) {
		pdu.Uint(c, "inbound_channel", 16, &ch.Inbound)
	}
}

// ChannelAccess is the element of clause 6.5.36, which later editions use to
// give the plan of direct frequency assignment.
type ChannelAccess struct {
	Direct     bool
	Step, Base uint8
}

func (a *ChannelAccess) layout(c *pdu.Codec) {
	c.Bool("direct_frequency", &a.Direct)
	pdu.Uint(c, "step", 2, &a.Step)
	pdu.Uint(c, "base", 3, &a.Base)
	c.Reserved(18)
}

// hertz returns the frequency of a channel, or 0 if the plan does not give it.
func (a ChannelAccess) hertz(ch Channel) int64 {
	step := [4]int64{2: 1250, 3: 3125}[a.Step&3]
	base := [8]int64{1: 100e6, 2: 330e6, 3: 400e6, 4: 750e6}[a.Base&7]
	if !a.Direct || step == 0 || base == 0 || ch.Number == 0 {
		return 0
	}
	return base + step*int64(ch.Number)
}

// PacketInfo describes a packet of user data (clause 6.5.19).
type PacketInfo struct {
	Confirmed, SelectiveRetry bool
	// LastBlock is one less than the number of blocks that follow.
	LastBlock uint8
	Pad       uint8
	// First marks the first packet of a message, and Circular a message whose
	// length is not known beforehand.
	First, Circular bool
	// Remaining counts down to the last packet. Short data has none.
	Remaining uint16
}

func (p *PacketInfo) layout(c *pdu.Codec, counted bool) {
	c.Bool("confirmed", &p.Confirmed)
	c.Reserved(1)
	c.Bool("selective_retry", &p.SelectiveRetry)
	c.Reserved(1)
	pdu.Uint(c, "block_count", 4, &p.LastBlock)
	pdu.Uint(c, "pad_octets", 5, &p.Pad)
	c.Bool("start_fragment", &p.First)
	c.Bool("circular", &p.Circular)
	if counted {
		pdu.Uint(c, "fragment_count", 9, &p.Remaining)
	} else {
		c.Reserved(1)
	}
}

// Response answers a packet (clauses 6.5.22 and 6.5.23).
type Response struct {
	Class, Type uint8
	Fragment    uint16
	// ErrorBlocks has a bit set for each block number to send again.
	ErrorBlocks uint16
}

func (r *Response) layout(c *pdu.Codec) {
	c.Reserved(2)
	pdu.Uint(c, "response_class", 2, &r.Class)
	pdu.Uint(c, "response_type", 3, &r.Type)
	pdu.Uint(c, "fragment_count", 9, &r.Fragment)
	pdu.Uint(c, "error_blocks", 16, &r.ErrorBlocks)
}

// layoutHex lists a number as text, as it is too long for JSON's.
func layoutHex(c *pdu.Codec, name string, width int, value *uint64) {
	pdu.Uint(c, "", width, value)
	if c.Describing() {
		c.Note(pdu.TextField(name, fec.Bits(nil).AppendUint(*value, (width+7)&^7).Hex()))
	}
}

// The digits of table 6.5-13, and those that follow its extension code.
const (
	dialDigits     = " 1234567890*#"
	extendedDigits = " ABCD"
	digitExtension = 15
)

// layoutDigits moves a dialled number that fills the rest of a message.
func layoutDigits(c *pdu.Codec, digits *string) {
	switch {
	case c.Describing():
		c.Note(pdu.TextField("digits", *digits))
	case c.Parsing():
		*digits = parseDigits(c)
	default:
		for _, digit := range *digits {
			code := strings.IndexRune(dialDigits, digit)
			if code < 0 {
				c.Const("digits", 4, digitExtension)
				code = strings.IndexRune(extendedDigits, digit)
			}
			if code < 1 {
				c.Fail("digits", pdu.ErrRange)
			}
			pdu.Uint(c, "digits", 4, &code)
		}
	}
}

func parseDigits(c *pdu.Codec) string {
	var digits []byte
	for table := dialDigits; len(c.Rest()) >= 4; {
		var code int
		pdu.Uint(c, "digits", 4, &code)
		switch {
		case code == 0:
			return string(digits)
		case code == digitExtension:
			table = extendedDigits
		case code >= len(table):
			c.Fail("digits", pdu.ErrMalformed)
		default:
			digits, table = append(digits, table[code]), dialDigits
		}
	}
	return string(digits)
}
