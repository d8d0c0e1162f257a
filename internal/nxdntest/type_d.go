package nxdntest

import (
	"github.com/trunkwave/trunkwave/l3/nxdn"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Link is one use of a Type-D repeater.
type Link struct {
	Repeater            uint8
	Source, Destination uint16
	Type                nxdn.CallType
	Emergency           bool
	Encryption          nxdn.Encryption
}

// GoTo returns the message that announces the link.
func (l Link) GoTo() *nxdn.Info {
	return &nxdn.Info{Repeater: l.Repeater, ID: l.Destination, ToUnit: l.Type > nxdn.ConferenceCall}
}

// Message returns a message between the link's parties.
func (l Link) Message(kind nxdn.Type) *nxdn.CallControl {
	return &nxdn.CallControl{
		Header: nxdn.Header{Type: kind, TypeD: true}, CallType: l.Type, Source: l.Source, Destination: l.Destination,
		Emergency: l.Emergency, Encryption: l.Encryption,
	}
}

// Beacon appends the Site ID frames of a site that has a code, and then the idle
// message (clauses 8.3.3 and 8.3.5).
func (s *Script) Beacon(repeater uint8, site nxdn.Location, neighbours ...nxdn.Location) *Script {
	for i := 0; i < 4 && site.Site != 0; i++ {
		broadcast := &nxdn.Broadcast{Header: nxdn.Header{Type: nxdn.SrvInfo, TypeD: true}, Location: site, Services: 0xA800}
		if i%2 == 1 {
			broadcast.Type = nxdn.AdjSiteInfo
			for _, location := range neighbours {
				broadcast.Neighbours = append(broadcast.Neighbours, nxdn.Neighbour{Location: location})
			}
		}
		s.Add(mac.SingleShort, mac.Frame{
			Slow:   s.Encode(&nxdn.Info{Kind: nxdn.SiteID, SiteType: 1, Site: uint8(site.Site)}),
			Halves: [2]fec.Bits{s.Encode(broadcast)},
		})
	}
	idle := &nxdn.Info{Kind: nxdn.IdleRepeater, Repeater: repeater, Other: repeater}
	return s.Single(idle, Idle()).Single(idle, Link{Type: nxdn.UnspecifiedCall}.Message(nxdn.TxRel))
}

// Connect appends the answer to a request for a link (clause 7.2).
func (s *Script) Connect(l Link) *Script {
	for range 4 {
		s.Single(l.GoTo(), l.Message(nxdn.CallResp))
	}
	return s
}

// Talk appends superframes of voice whose go-to messages take turns with those of
// other links (clause 8.4).
func (s *Script) Talk(l Link, superframes int, others ...Link) *Script {
	turns := append([]Link{l}, others...)
	if len(others) > 2 {
		turns = nil
		for i := range others {
			turns = append(turns, l, others[2*i%len(others)], others[(2*i+1)%len(others)])
		}
	}
	options := &nxdn.Info{Kind: nxdn.CallOptions, Repeater: 9, Other: 10, Encryption: l.Encryption}
	if l.Emergency {
		options.Option = 4
	}
	for i := range superframes {
		second := turns[2*i%len(turns)].GoTo()
		second.Second = true
		s.Superframe(options, second, &nxdn.Info{Kind: nxdn.Talker, Repeater: 9, ID: l.Source}, turns[(2*i+1)%len(turns)].GoTo())
	}
	return s
}

// Announce appends the frames of a home repeater that carries nothing itself
// (clause 8.5.1).
func (s *Script) Announce(l Link, frames int) *Script {
	for range frames / 2 {
		s.Single(l.GoTo(), Idle()).Single(&nxdn.Info{Kind: nxdn.FreeRepeater, Repeater: 9, Other: 10}, Idle())
	}
	return s
}

// Release appends the last frame of a link (clause 8.3.2).
func (s *Script) Release(l Link) *Script {
	end := l.GoTo()
	end.Kind = nxdn.EndOfTransmission
	return s.Single(end, l.Message(nxdn.TxRel))
}

// Call appends a whole voice call.
func (s *Script) Call(l Link, superframes int, others ...Link) *Script {
	return s.Connect(l).Single(l.GoTo(), l.Message(nxdn.VCall)).Talk(l, superframes, others...).Release(l)
}
