package dmr

import "github.com/trunkwave/trunkwave/mac/pdu"

// Aloha is C_ALOHA, which invites random access (table 7.19).
type Aloha struct {
	FeatureSet FeatureSet
	// AlternateSlot says that the other slot is a TSCCAS. The edition followed
	// here reserves the bit, but real sites set it.
	AlternateSlot bool
	Synchronized  bool
	Version       uint8
	Offset        bool
	Connected     bool
	// Mask is how many low bits of Radio an address must match (6.2.1.1.1).
	Mask            uint8
	ServiceFunction uint8
	// Wait is NRand_Wait, a code of table 7.37.
	Wait uint8
	Access
	Radio Address
}

var (
	versionNames         = []string{"1.5.1", "1.6.1", "1.7.1 to 1.9.1"}                  // table 7.93
	serviceFunctionNames = []string{"all", "payload", "no payload", "registration"}      // table 7.36
	waitFrames           = [16]int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 24} // table 7.37
)

// Name implements [pdu.PDU].
func (*Aloha) Name() string { return "C_ALOHA" }

// Layout implements [pdu.PDU].
func (a *Aloha) Layout(c *pdu.Codec) {
	layoutHead(c, true, opAloha, &a.FeatureSet)
	c.Reserved(1)
	c.Bool("tsccas", &a.AlternateSlot)
	c.Bool("timeslot_sync", &a.Synchronized)
	named(c, "version", 3, &a.Version, versionNames)
	c.Bool("offset", &a.Offset)
	c.Bool("active_connection", &a.Connected)
	pdu.Uint(c, "mask", 5, &a.Mask)
	named(c, "service_function", 2, &a.ServiceFunction, serviceFunctionNames)
	pdu.Uint(c, "nrand_wait", 4, &a.Wait)
	c.Note(pdu.IntField("nrand_wait_frames", waitFrames[a.Wait&15]))
	a.layoutAccess(c)
	a.Radio.layout(c, "radio")
}

// Move is C_MOVE, which sends radios to another control channel (table 7.17).
type Move struct {
	Mask     uint8
	Register bool
	Backoff  uint8
	Channel  int
	Radio    Address
	Absolute Absolute
}

// Name implements [pdu.PDU].
func (*Move) Name() string { return "C_MOVE" }

// Layout implements [pdu.PDU].
func (m *Move) Layout(c *pdu.Codec) {
	layoutFixedHead(c, !m.Absolute.Present, opMove, featureStandard)
	c.Reserved(9)
	pdu.Uint(c, "mask", 5, &m.Mask)
	c.Reserved(5)
	c.Bool("reg", &m.Register)
	layoutBackoff(c, &m.Backoff)
	c.Reserved(4)
	pdu.Uint(c, "channel", 12, &m.Channel)
	m.Radio.layout(c, "radio")
	m.Absolute.layout(c, opMove, true)
}
