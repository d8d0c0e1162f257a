package dmr

import "github.com/trunkwave/trunkwave/mac/pdu"

// Motorola's Connect Plus has a control channel on slot 1, with PDUs of its own.

const (
	opConnectPlusNeighbours  Opcode = 1
	opConnectPlusVoiceGrant  Opcode = 3
	opConnectPlusDataGrant   Opcode = 6
	opConnectPlusTerminate   Opcode = 12
	opConnectPlusRegister    Opcode = 17
	opConnectPlusRegistered  Opcode = 18
	opConnectPlusAffiliation Opcode = 24
)

// connectPlusNeighbours lists adjacent sites, with 0 for none.
type connectPlusNeighbours struct {
	sites [5]uint8
	spare uint32
}

func (*connectPlusNeighbours) Name() string { return "CON_PLUS_NEIGHBOURS" }

func (n *connectPlusNeighbours) Layout(c *pdu.Codec) {
	layoutFixedHead(c, true, opConnectPlusNeighbours, featureConnectPlus)
	layoutEach(c, "sites", len(n.sites), func(c *pdu.Codec, i int) { pdu.Uint(c, "site", 8, &n.sites[i]) })
	pdu.Uint(c, "spare", 24, &n.spare)
}

// connectPlusCall is any of the PDUs that name a radio or a call. They are made
// of the same elements.
type connectPlusCall struct {
	opcode Opcode
	Parties
	channel, slot int
	callType      uint8
	// spare is the rest of the block, whose meaning is not known.
	spare uint64
}

// The last octet of a voice grant.
const (
	connectPlusGroupCall   = 2
	connectPlusPrivateCall = 3
)

var (
	connectPlusCallTypeNames = []string{connectPlusGroupCall: "group", connectPlusPrivateCall: "private"}
	connectPlusNames         = map[Opcode]string{
		opConnectPlusVoiceGrant: "CON_PLUS_VOICE_GRANT", opConnectPlusDataGrant: "CON_PLUS_DATA_GRANT",
		opConnectPlusTerminate: "CON_PLUS_TERMINATE", opConnectPlusRegister: "CON_PLUS_REGISTRATION_REQUEST",
		opConnectPlusRegistered: "CON_PLUS_REGISTRATION_RESPONSE", opConnectPlusAffiliation: "CON_PLUS_AFFILIATION",
	}
)

func (p *connectPlusCall) Name() string { return connectPlusNames[p.opcode] }

func (p *connectPlusCall) Layout(c *pdu.Codec) {
	layoutOpcodeRange(c, true, &p.opcode, opConnectPlusVoiceGrant, opConnectPlusAffiliation, new(featureConnectPlus))
	if p.opcode != opConnectPlusDataGrant && p.opcode != opConnectPlusTerminate {
		p.Source.layout(c, "source")
	}
	p.Target.layout(c, "target")
	if p.opcode == opConnectPlusVoiceGrant || p.opcode == opConnectPlusDataGrant {
		pdu.Uint(c, "channel", 4, &p.channel)
		counted(c, "slot", 1, &p.slot)
	}
	if p.opcode == opConnectPlusVoiceGrant {
		pdu.Uint(c, "spare", 3, &p.spare)
		named(c, "call_type", 8, &p.callType, connectPlusCallTypeNames)
	} else {
		pdu.Uint(c, "spare", blockBits-c.Used(), &p.spare)
	}
}

// connectPlusSite is the short LC that names the site of a carrier.
type connectPlusSite struct {
	control       bool
	network, site int
	spare         uint8
}

func (s *connectPlusSite) Name() string {
	if s.control {
		return "CON_PLUS_CONTROL_CHANNEL"
	}
	return "CON_PLUS_TRAFFIC_CHANNEL"
}

func (s *connectPlusSite) Layout(c *pdu.Codec) {
	layoutEitherOpcode(c, &s.control, shortConnectPlusPayload, shortConnectPlusControl)
	pdu.Uint(c, "net", 12, &s.network)
	pdu.Uint(c, "site", 8, &s.site)
	pdu.Uint(c, "spare", 4, &s.spare)
}
