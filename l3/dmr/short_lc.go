package dmr

import "github.com/trunkwave/trunkwave/mac/pdu"

// The opcodes of short LC (table B.2), and those that vendors have taken.
const (
	shortNull               = 0
	shortActivity           = 1
	shortControlSystem      = 2
	shortPayloadSystem      = 3
	shortXPT                = 8
	shortConnectPlusPayload = 9
	shortConnectPlusControl = 10
	shortCapacityPlus       = 15
)

// layoutEitherOpcode is the opcode of a short LC that has two forms.
func layoutEitherOpcode(c *pdu.Codec, second *bool, firstOpcode, secondOpcode uint8) {
	if c.Parsing() {
		*second = ahead(c, 0, 4, firstOpcode) == secondOpcode
	}
	if *second {
		firstOpcode = secondOpcode
	}
	c.Const("slco", 4, uint64(firstOpcode))
}

// SystemParameters is the short LC that names the site of a Tier III carrier
// (tables 7.33 and 7.34).
type SystemParameters struct {
	// Payload is set when neither slot is a control channel.
	Payload bool
	System  SiteCode
	// Register belongs to a control channel. Composite marks a control channel
	// that is carrying payload.
	Register, Composite bool
	SlotCounter         int
}

// Name is C_SYS_Parms or P_SYS_Parms.
func (s *SystemParameters) Name() string {
	if s.Payload {
		return "P_SYS_Parms"
	}
	return "C_SYS_Parms"
}

// Layout implements [pdu.PDU].
func (s *SystemParameters) Layout(c *pdu.Codec) {
	layoutEitherOpcode(c, &s.Payload, shortControlSystem, shortPayloadSystem)
	s.System.layout(c)
	if s.Payload {
		c.Bool("composite", &s.Composite)
	} else {
		c.Bool("reg", &s.Register)
	}
	pdu.Uint(c, "slot_counter", 9, &s.SlotCounter)
}

// nullMessage fills the short LC of a carrier that has nothing to say (part 2).
type nullMessage struct{}

func (*nullMessage) Name() string { return "Nul_Msg" }

func (*nullMessage) Layout(c *pdu.Codec) {
	c.Const("slco", 4, shortNull)
	c.Reserved(24)
}

// activityUpdate says what a repeater's two slots carry, and gives the CRC-8 of
// each one's target (part 2).
type activityUpdate struct {
	activity, hash [2]uint8
}

var activityNames = []string{
	0: "idle", 2: "group CSBK", 3: "individual CSBK", 8: "group voice", 9: "individual voice",
	10: "individual data", 11: "group data", 12: "emergency group voice", 13: "emergency individual voice",
}

func (*activityUpdate) Name() string { return "Act_Updt" }

func (a *activityUpdate) Layout(c *pdu.Codec) {
	c.Const("slco", 4, shortActivity)
	named(c, "activity_1", 4, &a.activity[0], activityNames)
	named(c, "activity_2", 4, &a.activity[1], activityNames)
	pdu.Uint(c, "hash_1", 8, &a.hash[0])
	pdu.Uint(c, "hash_2", 8, &a.hash[1])
}
