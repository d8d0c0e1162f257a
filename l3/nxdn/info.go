package nxdn

import (
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// InfoKind says what an [Info] tells.
type InfoKind uint8

// The kinds of SCCH message.
const (
	// GoTo sends a destination to a repeater or, inbound, names the repeater that
	// the radio is on (TS 1-F clause 8.2.2). It is INFO2 or INFO4, as are the next six.
	GoTo InfoKind = iota
	// EndOfTransmission frees the repeater (TS 1-F clause 7.3).
	EndOfTransmission
	// RegistrationCommand tells a radio to register (TS 1-F clause 18.4).
	RegistrationCommand
	// IdleRepeater is the beacon of a home repeater (TS 1-F clause 8.3.3).
	IdleRepeater
	// HaltRepeater precedes a station's Morse identity (TS 1-F clause 19.3).
	HaltRepeater
	// FreeRepeater says where to ask for a link (TS 1-F clause 8.4).
	FreeRepeater
	// SiteID names the site (TS 1-F clause 8.3.5).
	SiteID
	// Talker is INFO3, which names the source of a voice call.
	Talker
	// VectorLow is INFO3 holding the low 12 bits of an initialization vector.
	VectorLow
	// CallOptions is INFO1, with the options and cipher of a voice call.
	CallOptions
	// VectorHigh is INFO1 holding the high 11 bits of an initialization vector.
	VectorHigh
)

func (k InfoKind) String() string {
	return describe.Name(k, "go_to", "end", "registration_command", "idle", "halt", "free", "site_id",
		"source", "iv_low", "call_options", "iv_high")
}

// The numbers that stand in place of a unit or group in TS 1-F.
const (
	lastOrdinaryNumber = 2000 // clause 19.4: 60,000 in 30 prefixes
	siteIDNumber       = 2041 // clause 8.3.5
	phoneNumber        = 2042 // clause 18.13
	controllerNumber   = 2043 // in a real log, as the destination of a session
	freeNumber         = 2044 // clause 8.4
	haltNumber         = 2045 // clause 19.3
	idleNumber         = 2046 // clause 8.3.3
)

const (
	// maxRepeater is the highest number of a repeater (TS 1-F clause 19.4).
	maxRepeater = 30
	// noRepeater, in place of one, ends a transmission or marks a vector.
	noRepeater = 31
	maxSite    = 250
)

// Info is the 25 bits of one Type-D SCCH. Each stands alone.
type Info struct {
	Kind     InfoKind
	Outbound bool
	// Second makes INFO2 of what would be INFO4.
	Second bool
	// Area, 0 or 1, tells apart sites that share a frequency.
	Area uint8
	// Repeater is the one to go to, or a free one, or the sender.
	Repeater uint8
	// Other is the second repeater of CallOptions and of the idle, halt and free
	// messages.
	Other uint8
	// ID is the prefix and number of the destination, or of the Talker.
	ID     uint16
	ToUnit bool
	// SiteType is 1 for a wide, 2 a middling and 3 a narrow coverage.
	SiteType, Site uint8
	// Option is three flags, of which the first marks an emergency.
	Option     uint8
	Encryption Encryption
	Vector     uint16
}

const emergencyOption = 4

// position counts from 1, in the superframe of a voice call (TS 1-F clause 11.1).
func (m *Info) position() int {
	switch {
	case m.Kind == CallOptions || m.Kind == VectorHigh:
		return 1
	case m.Kind == Talker || m.Kind == VectorLow:
		return 3
	case m.Second:
		return 2
	}
	return 4
}

// Name returns INFO1 to INFO4.
func (m *Info) Name() string { return [...]string{"INFO1", "INFO2", "INFO3", "INFO4"}[m.position()-1] }

// Layout implements [pdu.PDU]. Parsing needs Outbound set.
func (m *Info) Layout(c *pdu.Codec) {
	if bits := c.Rest(); len(bits) >= 25 {
		m.classify(uint32(bits[:25].Uint()))
	}
	c.Note(pdu.TextField("message", m.Kind.String()))
	c.Const("structure", 2, uint64(4-m.position()))
	pdu.Uint(c, "area", 1, &m.Area)
	switch m.Kind {
	case GoTo, EndOfTransmission, RegistrationCommand:
		m.layoutDestination(c)
	case SiteID:
		pdu.Uint(c, "site_type", 2, &m.SiteType)
		pdu.Uint(c, "site", 8, &m.Site)
		layoutNumber(c, siteIDNumber)
	case IdleRepeater, HaltRepeater, FreeRepeater:
		pdu.Uint(c, "repeater_1", 5, &m.Repeater)
		pdu.Uint(c, "repeater_2", 5, &m.Other)
		layoutNumber(c, [...]uint64{idleNumber, haltNumber, freeNumber}[m.Kind-IdleRepeater])
	default:
		m.layoutVoice(c)
	}
	if c.Parsing() && !m.defined() {
		c.Fail("value", pdu.ErrMalformed)
	}
}

// classify finds the kind, which the layout states only in later fields.
func (m *Info) classify(word uint32) {
	position, repeater, prefix := 4-word>>23, word>>17&31, word>>12&31
	m.Second = position == 2
	switch number := word >> 1 & numberMask; {
	case position == 1 && word&1 == 0:
		m.Kind = CallOptions
	case position == 1:
		m.Kind = VectorHigh
	case position == 3 && prefix == noRepeater:
		m.Kind = VectorLow
	case position == 3:
		m.Kind = Talker
	case number == siteIDNumber:
		m.Kind = SiteID
	case number >= freeNumber && number <= idleNumber:
		m.Kind = FreeRepeater - InfoKind(number-freeNumber)
	case repeater == noRepeater:
		m.Kind = EndOfTransmission
	case repeater == 0 && word&1 == 1:
		m.Kind = RegistrationCommand
	}
}

func layoutNumber(c *pdu.Codec, number uint64) {
	c.Const("number", numberBits, number)
	c.Reserved(1)
}

func (m *Info) layoutDestination(c *pdu.Codec) {
	switch m.Kind {
	case EndOfTransmission:
		c.Const("repeater", 5, noRepeater)
	case RegistrationCommand:
		c.Const("repeater", 5, 0)
	default:
		pdu.Uint(c, "repeater", 5, &m.Repeater)
	}
	layoutID(c, "destination", &m.ID, true)
	c.Bool("to_unit", &m.ToUnit)
}

// layoutVoice covers INFO1 and INFO3.
func (m *Info) layoutVoice(c *pdu.Codec) {
	first, second := "repeater", ""
	if m.Outbound {
		first, second = "free_repeater_1", "free_repeater_2"
	}
	pdu.Uint(c, first, 5, &m.Repeater)
	switch m.Kind {
	case Talker:
		layoutID(c, "source", &m.ID, true)
		c.Reserved(1)
	case VectorLow:
		c.Const("prefix", 5, noRepeater)
		pdu.Uint(c, "iv", 12, &m.Vector)
	case CallOptions:
		pdu.Uint(c, second, 5, &m.Other)
		pdu.Uint(c, "option", 3, &m.Option)
		m.Encryption.layout(c)
		c.Const("vector", 1, 0)
	default:
		high, low := m.Vector>>6, m.Vector&63
		pdu.Uint(c, "", 5, &high)
		pdu.Uint(c, "option", 3, &m.Option)
		pdu.Enum(c, "cipher", 2, &m.Encryption.Cipher)
		pdu.Uint(c, "", 6, &low)
		c.Const("vector", 1, 1)
		m.Vector = high<<6 | low
		c.Note(pdu.IntField("iv", m.Vector))
	}
}

// defined rejects reserved values, which adds to the strength of a short CRC.
func (m *Info) defined() bool {
	number := m.ID & numberMask
	if number > lastOrdinaryNumber && number < siteIDNumber || m.ID>>numberBits == noRepeater {
		return false
	}
	switch m.Kind {
	case GoTo:
		return m.Repeater != 0
	case EndOfTransmission:
		return true
	case SiteID:
		return m.Outbound && m.SiteType != 0 && m.Site != 0 && m.Site <= maxSite
	case RegistrationCommand, IdleRepeater, HaltRepeater, FreeRepeater:
		return m.Outbound
	}
	return m.Repeater != noRepeater
}
