package dmr

import "github.com/trunkwave/trunkwave/mac/pdu"

// Grant is any of the channel grants (tables 7.9 to 7.15 and 7.29).
type Grant struct {
	Opcode     Opcode
	FeatureSet FeatureSet
	// OnPayload is not sent. It says that the PDU is on a payload channel, which
	// changes its name.
	OnPayload bool
	Channel   int
	// Slot is 1 or 2.
	Slot int
	// LateEntry belongs to group voice grants, and HighRate to data grants.
	LateEntry, HighRate bool
	Emergency           bool
	// Offset selects offset timing. A duplex grant has TargetIsCaller instead.
	Offset, TargetIsCaller bool
	Parties
	Absolute Absolute
}

type grantKind struct {
	name                string
	group, data, duplex bool
}

// Table B.1.
var grantKinds = map[Opcode]grantKind{
	OpPrivateVoiceGrant:     {name: "PV_GRANT"},
	OpGroupVoiceGrant:       {name: "TV_GRANT", group: true},
	OpBroadcastVoiceGrant:   {name: "BTV_GRANT", group: true},
	OpPrivateDataGrant:      {name: "PD_GRANT", data: true},
	OpGroupDataGrant:        {name: "TD_GRANT", group: true, data: true},
	OpDuplexVoiceGrant:      {name: "PV_GRANT_DX", duplex: true},
	OpDuplexDataGrant:       {name: "PD_GRANT_DX", data: true, duplex: true},
	OpPrivateMultiDataGrant: {name: "PD_GRANT_MI", data: true},
	OpGroupMultiDataGrant:   {name: "TD_GRANT_MI", group: true, data: true},
}

// Name is that of the opcode, or P_GRANT on a payload channel.
func (g *Grant) Name() string {
	if kind, ok := grantKinds[g.Opcode]; ok && !g.OnPayload {
		return kind.name
	}
	return "P_GRANT"
}

// Layout implements [pdu.PDU].
func (g *Grant) Layout(c *pdu.Codec) {
	layoutOpcodeRange(c, !g.Absolute.Present, &g.Opcode, OpPrivateVoiceGrant, OpGroupMultiDataGrant, &g.FeatureSet)
	kind := grantKinds[g.Opcode]
	if g.OnPayload {
		c.Note(pdu.TextField("grant", kind.name))
	}
	pdu.Uint(c, "channel", 12, &g.Channel)
	counted(c, "slot", 1, &g.Slot)
	switch {
	case kind.data:
		c.Bool("hi_rate", &g.HighRate)
	case kind.group:
		c.Bool("late_entry", &g.LateEntry)
	default:
		c.Reserved(1)
	}
	c.Bool("emergency", &g.Emergency)
	if kind.duplex {
		c.Bool("target_is_caller", &g.TargetIsCaller)
	} else {
		c.Bool("offset", &g.Offset)
	}
	g.layoutParties(c)
	g.Absolute.layout(c, g.Opcode, true)
}
