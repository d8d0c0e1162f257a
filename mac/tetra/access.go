package tetra

import "github.com/trunkwave/trunkwave/mac/pdu"

// AccessParameters govern random access under one access code (table 21.66).
type AccessParameters struct {
	Immediate, WaitingTime, Transmissions uint8
	// LongFrames multiplies the base frame length by 4.
	LongFrames                   bool
	TimeslotPointer, MinPriority uint8
}

func (a *AccessParameters) layout(c *pdu.Codec) {
	pdu.Uint(c, "imm", 4, &a.Immediate)
	pdu.Uint(c, "wt", 4, &a.WaitingTime)
	pdu.Uint(c, "nu", 4, &a.Transmissions)
	c.Bool("frame_length_factor", &a.LongFrames)
	pdu.Uint(c, "timeslot_pointer", 4, &a.TimeslotPointer)
	pdu.Uint(c, "minimum_pdu_priority", 3, &a.MinPriority)
}

// AccessScope says to whom an [AccessDefine] applies.
type AccessScope uint8

// The values of the optional field flag in table 21.78.
const (
	ForAll AccessScope = iota
	ForSubscriberClasses
	ForGroup
)

// AccessDefine is the ACCESS-DEFINE PDU (table 21.78).
type AccessDefine struct {
	// Assigned is set if it applies to an assigned channel, not a common one.
	Assigned          bool
	AccessCode        uint8
	Parameters        AccessParameters
	Scope             AccessScope
	SubscriberClasses uint16
	GSSI              uint32
}

// Name returns "ACCESS-DEFINE".
func (*AccessDefine) Name() string { return "ACCESS-DEFINE" }

// Layout implements [pdu.PDU].
func (p *AccessDefine) Layout(c *pdu.Codec) {
	c.Const("MAC PDU type", 2, typeBroadcast)
	c.Const("broadcast type", 2, broadcastAccessDefine)
	c.Bool("assigned_channel", &p.Assigned)
	pdu.Uint(c, "access_code", 2, &p.AccessCode)
	p.Parameters.layout(c)
	pdu.Uint(c, "", 2, &p.Scope)
	switch p.Scope {
	case ForSubscriberClasses:
		pdu.Uint(c, "subscriber_class", 16, &p.SubscriberClasses)
	case ForGroup:
		pdu.Uint(c, "gssi", identityBits, &p.GSSI)
	}
	filler := 0b100
	pdu.Uint(c, "", 3, &filler)
}

// AccessAssign is the ACCESS-ASSIGN PDU of every downlink slot (tables 21.81 and
// 21.82).
type AccessAssign struct {
	// Frame18 is not on the air. The fields mean something else in that frame.
	Frame18                bool
	Header, Field1, Field2 uint8
}

// The headers of an ACCESS-ASSIGN that we tell apart.
const (
	headerCommon   = 0
	headerAssigned = 2
	headerMarkers  = 3
)

// Name returns "ACCESS-ASSIGN".
func (*AccessAssign) Name() string { return "ACCESS-ASSIGN" }

// Downlink is the use of the downlink slot, if the PDU tells it. In frame 18 it
// is that of the slot in the other frames.
func (p *AccessAssign) Downlink() (marker UsageMarker, told bool) {
	switch {
	case p.field1IsMarker():
		return UsageMarker(p.Field1), true
	case p.Frame18:
		return Unallocated, false
	}
	return CommonControl, true
}

// Uplink is the use of the uplink slot of the same number, unless that is open
// to random access.
func (p *AccessAssign) Uplink() (marker UsageMarker, told bool) {
	if p.Frame18 || p.Header != headerMarkers {
		return Unallocated, false
	}
	return UsageMarker(p.Field2), true
}

func (p *AccessAssign) field1IsMarker() bool {
	return p.Header == headerMarkers || !p.Frame18 && p.Header != headerCommon
}

// Layout implements [pdu.PDU].
func (p *AccessAssign) Layout(c *pdu.Codec) {
	pdu.Uint(c, "header", 2, &p.Header)
	secondField := "access_field_2"
	if p.field1IsMarker() {
		pdu.Uint(c, "downlink_usage_marker", usageMarkerBits, &p.Field1)
		secondField = "access_field"
	} else {
		accessField(c, "access_field_1", &p.Field1)
	}
	if _, told := p.Uplink(); told {
		pdu.Uint(c, "uplink_usage_marker", usageMarkerBits, &p.Field2)
	} else {
		accessField(c, secondField, &p.Field2)
	}
}

// accessField is table 21.85.
func accessField(c *pdu.Codec, name string, field *uint8) {
	pdu.Uint(c, "", 6, field)
	if c.Describing() {
		c.Note(pdu.GroupField(name, pdu.IntField("access_code", *field>>4), pdu.IntField("base_frame_length", *field&15)))
	}
}
