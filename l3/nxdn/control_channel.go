package nxdn

import (
	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// ControlChannel is an outbound RCCH of Type-C that only broadcasts.
type ControlChannel struct {
	RAN      uint8
	Location Location
	// Number is the channel's own, from 1.
	Number     uint16
	Neighbours []Neighbour

	frames int
}

// controlStructure makes a superframe of one BCCH and eight CCCH (clause 6.5.35).
var controlStructure = Structure{Broadcast: 1, Groups: 1, Paging: 2, Multipurpose: 2, Iterations: 2}

// System describes the site as a monitor should find it.
func (c *ControlChannel) System() *l3.System {
	return &l3.System{Variant: mac.TypeC.String(), ID: append(pdu.Fields{pdu.IntField("ran", c.RAN)}, c.Location.id(false)...)}
}

// Next returns the next frame, and the message in it. Random access is never permitted.
func (c *ControlChannel) Next() (mac.Frame, pdu.PDU, error) {
	const perMessage = 3 // neighbours, figure 6.4-56
	s := controlStructure
	length := int(s.Broadcast + s.Groups*(s.Paging+s.Multipurpose)*s.Iterations)
	superframe, place := c.frames/length, c.frames%length
	c.frames++

	neighbours := c.Neighbours[:min(len(c.Neighbours), maxNeighbours)]
	frame := mac.Frame{LICH: mac.RCCH | mac.NormalControl | mac.Outbound, RAN: c.RAN, Collision: mac.Collision{Idle: true}}
	m := &Broadcast{
		Header: Header{Type: SrvInfo}, Location: c.Location, Structure: s, AdjacentSites: uint8(len(neighbours)),
		Control: [2]Channel{{Number: c.Number}}, Change: ControlChange{Current: true},
	}
	if len(neighbours) > 0 {
		m.Services = multiSiteService
	}
	var message pdu.PDU = m
	switch {
	case place == 0:
		m.Type, frame.Structure = SiteInfo, mac.SuperframeHead
	case place == 3:
		m.Type = CCHInfo
	case place == 7 && len(neighbours) > 0:
		from := superframe % ((len(neighbours) + perMessage - 1) / perMessage) * perMessage
		m.Type, m.Neighbours = AdjSiteInfo, neighbours[from:min(from+perMessage, len(neighbours))]
	case place%2 == 0:
		message = &Plain{Header: Header{Type: Idle}}
	}
	var err error
	frame.Whole, err = pdu.Encode(message)
	return frame, message, err
}
