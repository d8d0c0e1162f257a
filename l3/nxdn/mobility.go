package nxdn

import "github.com/trunkwave/trunkwave/mac/pdu"

// Registration is any message of clauses 6.4.2.1 to 6.4.2.7.
type Registration struct {
	Header
	Emergency bool
	// Visitor marks a radio from another system.
	Visitor bool
	// Home is the radio's own system. Group registration has none.
	Home        Location
	Unit, Group uint16
	Cause       Cause
	// VisitorUnit and VisitorGroup are lent to a visitor.
	VisitorUnit, VisitorGroup uint16
	// SubscriberType (clause 6.5.39) and Version are in REG_REQ.
	SubscriberType uint16
	Version        uint8
	// Sequence is in Type-D's REG_REQ, and the repeaters in its REG_RESP.
	Sequence                        uint16
	HomeRepeater, SecondaryRepeater uint8
	// Extended says whether the channel had room for Type-D's fields.
	Extended bool
}

// Layout implements [pdu.PDU].
func (m *Registration) Layout(c *pdu.Codec) {
	m.layoutType(c)
	c.Bool("emergency", &m.Emergency)
	c.Bool("visitor", &m.Visitor)
	if m.Type == GrpRegReq || m.Type == GrpRegResp {
		c.Reserved(6)
	} else {
		c.Reserved(locationOptionBits - 2)
		m.Home.layoutSystem(c, m.TypeD)
	}
	layoutID(c, "unit", &m.Unit, m.TypeD)
	if m.hasGroup() {
		layoutID(c, "group", &m.Group, m.TypeD)
	}
	switch m.Type {
	case RegReq:
		pdu.Uint(c, "subscriber_type", 16, &m.SubscriberType)
		pdu.Uint(c, "version", 8, &m.Version)
		if optional(c, &m.Extended, m.TypeD, 16) {
			pdu.Uint(c, "sequence", 16, &m.Sequence)
		}
	case RegResp:
		m.Cause.layout(c, mobilityCauses)
		if optional(c, &m.Extended, m.TypeD, 48) {
			c.Reserved(3)
			pdu.Uint(c, "home_repeater", 5, &m.HomeRepeater)
			c.Reserved(3)
			pdu.Uint(c, "secondary_repeater", 5, &m.SecondaryRepeater)
		}
		if m.Visitor && m.TypeD == m.Extended {
			pdu.Uint(c, "visitor_unit", 16, &m.VisitorUnit)
			pdu.Uint(c, "visitor_group", 16, &m.VisitorGroup)
		}
	case RegCResp:
		m.Cause.layout(c, mobilityCauses)
	case GrpRegResp:
		m.Cause.layout(c, mobilityCauses)
		if m.Visitor {
			pdu.Uint(c, "visitor_group", 16, &m.VisitorGroup)
		}
	}
}

func (m *Registration) hasGroup() bool {
	return m.Type != RegCReq && m.Type != RegCResp && m.Type != RegComm
}

// Authentication is an inquiry or its answer (clauses 6.4.2.8 and 6.4.2.9), or
// the short forms without parties that Type-D has for checking serial numbers.
type Authentication struct {
	Header
	Emergency, MultiSystem bool
	Source, Destination    uint16
	// Parameter is the challenge and Value the answer.
	Parameter uint16
	Value     uint64
	Other     OtherSystem
}

// Layout implements [pdu.PDU].
func (m *Authentication) Layout(c *pdu.Codec) {
	m.layoutType(c)
	if m.Type == AuthInqReq || m.Type == AuthInqResp {
		c.Bool("emergency", &m.Emergency)
		c.Bool("multi_system", &m.MultiSystem)
		c.Reserved(6)
		layoutID(c, "source", &m.Source, m.TypeD)
		layoutID(c, "destination", &m.Destination, m.TypeD)
	}
	if m.Type == AuthInqReq || m.Type == AuthParamInfo {
		pdu.Uint(c, "parameter", 16, &m.Parameter)
	} else {
		layoutHex(c, "value", 56, &m.Value)
	}
	m.Other.layout(c, m.MultiSystem, m.TypeD)
}
