package tetra

import (
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// callID identifies a call in a cell (table 14.36).
type callID uint16

const (
	callIDBits        = 14
	dummyCall  callID = 0
)

// callHeader starts the PDUs that belong to a call.
type callHeader struct{ id callID }

func (h *callHeader) identifier(c *pdu.Codec) { pdu.Uint(c, "call_identifier", callIDBits, &h.id) }

func (h *callHeader) callIdentifier() callID { return h.id }

// emergencyPriority is the highest call priority (table 14.46).
const emergencyPriority = 15

// circuitMode is table 14.52.
type circuitMode uint8

const speech circuitMode = 0

func (m circuitMode) String() string {
	return describe.Name(m, "TCH/S", "TCH/7.2", "TCH/4.8 N=1", "TCH/4.8 N=4", "TCH/4.8 N=8",
		"TCH/2.4 N=1", "TCH/2.4 N=4", "TCH/2.4 N=8")
}

// communication is table 14.54.
type communication uint8

const pointToPoint communication = 0

func (t communication) String() string {
	return describe.Name(t, "point-to-point", "point-to-multipoint", "point-to-multipoint acknowledged", "broadcast")
}

// basicService is table 14.35.
type basicService struct {
	mode circuitMode
	// encrypted is end to end, whatever the air interface does.
	encrypted     bool
	communication communication
	// variety is the speech service, or the slots per frame less one.
	variety uint8
}

func (s *basicService) layout(c *pdu.Codec) {
	pdu.Enum(c, "circuit_mode_type", 3, &s.mode)
	c.Bool("encryption_flag", &s.encrypted)
	pdu.Enum(c, "communication_type", 2, &s.communication)
	if s.mode == speech {
		pdu.Uint(c, "speech_service", 2, &s.variety)
	} else {
		pdu.Uint(c, "slots_per_frame", 2, &s.variety)
	}
}

// modification is table 14.64.
type modification struct {
	duplex  bool
	service basicService
}

func (m *modification) layout(c *pdu.Codec) {
	c.Group("modify", func() {
		c.Bool("duplex", &m.duplex)
		m.service.layout(c)
	})
}

// callMode is the hook method and the choice of simplex or duplex (tables 14.62
// and 14.77).
type callMode struct{ hook, duplex bool }

func (m *callMode) layout(c *pdu.Codec) {
	c.Bool("hook_signalling", &m.hook)
	c.Bool("duplex", &m.duplex)
}

// grant is table 14.80.
type grant uint8

const (
	grantedToYou     grant = 0b00
	grantedToAnother grant = 0b11
)

func (g grant) String() string {
	return describe.Name(g, "granted", "not granted", "queued", "granted to another user")
}

// floor is who may talk, and who may ask to (tables 14.80 and 14.81).
type floor struct {
	grant             grant
	requestsForbidden bool
}

func (f *floor) layout(c *pdu.Codec) {
	pdu.Enum(c, "transmission_grant", 2, &f.grant)
	requestPermission(c, &f.requestsForbidden)
}

func requestPermission(c *pdu.Codec, forbidden *bool) {
	c.Bool("transmission_request_forbidden", forbidden)
}

// notification is table 14.65, of type 2 wherever it occurs.
func notification(c *pdu.Codec, indicator *maybe[uint8]) {
	maybeUint(c, "notification_indicator", 6, indicator)
}

// callStatus is table 14.47.
type callStatus uint8

func (s callStatus) String() string {
	return describe.Name(s, "proceeding", "queued", "subscriber paged", "continue", "hang time expired")
}

func (s *callStatus) layout(c *pdu.Codec) { pdu.Enum(c, "call_status", 3, s) }

// disconnectCause is table 14.55.
type disconnectCause uint8

func (d disconnectCause) String() string {
	return describe.Name(d, "unknown", "user requested", "called party busy", "called party not reachable",
		"called party does not support encryption", "congestion", "traffic case not allowed",
		"incompatible traffic case", "service not available", "pre-empted", "invalid call identifier",
		"rejected by called party", "no idle CC entity", "timer expired", "network requested",
		"acknowledged service not completed", "unknown TETRA identity", "supplementary service",
		"unknown external subscriber", "call restoration of other user failed",
		"called party requires encryption", "concurrent set-up not supported",
		"called party under the same DM gateway", "non-owner requested")
}

// The types of a party's address (table 14.39).
const (
	bySNA = 0b00
	bySSI = 0b01
	byTSI = 0b10
)

// party is an address and its type.
type party struct {
	kind        uint8
	shortNumber uint8
	ssi         uint32
	network     network
}

// partyRole holds the names of a party's fields.
type partyRole struct{ kind, shortNumber, ssi, extension string }

// A short number is reserved in the roles that give it no name (tables 14.43 and
// 14.82).
var (
	calledParty       = partyRole{"called_party_type", "called_party_sna", "called_party_ssi", "called_party_extension"}
	otherParty        = partyRole{"other_party_type", "other_party_sna", "other_party_ssi", "other_party_extension"}
	callingParty      = partyRole{"calling_party_type", "", "calling_party_ssi", "calling_party_extension"}
	transmittingParty = partyRole{"transmitting_party_type", "", "transmitting_party_ssi", "transmitting_party_extension"}
)

func (p *party) as(c *pdu.Codec, role *partyRole) {
	pdu.Uint(c, role.kind, 2, &p.kind)
	p.address(c, role)
}

func (p *party) address(c *pdu.Codec, role *partyRole) {
	if p.kind == bySNA && role.shortNumber != "" {
		pdu.Uint(c, role.shortNumber, 8, &p.shortNumber)
	}
	if p.hasSSI() {
		pdu.Uint(c, role.ssi, ssiBits, &p.ssi)
	}
	if p.kind == byTSI {
		p.network.named(c, role.extension)
	}
}

func (p *party) hasSSI() bool { return p.kind == bySSI || p.kind == byTSI }

// cmceElements is 14.8.48.
var cmceElements = &elementKinds{
	0b0001: {"dtmf", blank[dtmf]},
	0b0010: {"external_subscriber_number", blank[externalNumber]},
	0b0011: {name: "facility"},
	0b0100: {"poll_response_addresses", blank[pollAddresses]},
	0b0101: {"temporary_address", blank[temporaryAddress]},
	0b0110: {name: "dm_ms_address"},
	0b1111: {name: "proprietary"},
}

// dtmf is table 14.56.
type dtmf struct {
	// kind is absent in the first edition, which sends whole digits only (14.8.19b).
	kind   maybe[uint8]
	digits string
}

func (d *dtmf) layout(c *pdu.Codec) {
	if c.Parsing() {
		d.kind.present = len(c.Rest())%digitBits != 0
	}
	if d.kind.present {
		pdu.Uint(c, "dtmf_type", 3, &d.kind.value)
	}
	if toneStart := d.kind.value == 0; toneStart {
		digits(c, "dtmf_digits", dtmfDigits, len(c.Rest())/digitBits, &d.digits)
	}
}

// externalNumber is 14.8.20.
type externalNumber struct{ digits string }

func (n *externalNumber) layout(c *pdu.Codec) {
	digits(c, "external_subscriber_number", externalDigits, len(c.Rest())/digitBits, &n.digits)
}

// pollAddresses is table 14.69.
type pollAddresses struct{ members []party }

func (p *pollAddresses) layout(c *pdu.Codec) {
	count := len(c.Rest()) / (mccBits + mncBits + ssiBits)
	pdu.List(c, "poll_response_addresses", count, &p.members, func(c *pdu.Codec, member *party) {
		member.network.layout(c)
		pdu.Uint(c, "ssi", ssiBits, &member.ssi)
	})
}

// temporaryAddress is 14.8.41 where it is of type 3.
type temporaryAddress struct{ ssi uint32 }

func (t *temporaryAddress) layout(c *pdu.Codec) { pdu.Uint(c, "temporary_address", ssiBits, &t.ssi) }
