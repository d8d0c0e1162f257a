package mpt1327

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// The timers of appendix 1, in seconds.
const (
	timerTN = 7  // a radio leaves a silent traffic channel
	timerTT = 60 // the longest item of speech
	timerTW = 60 // the longest wait for a call to be set up
)

// setUp is what the signalling before a GTC has said of its call.
type setUp struct {
	// caller is the full address of an interprefix caller.
	caller                Address
	emergency, individual bool
}

func (m *Monitor) followSetUp(message pdu.PDU) {
	switch p := message.(type) {
	case *AHY:
		s, _ := m.setUps.Take(p.Parties, m.now)
		s.emergency = s.emergency || p.Emergency
		// Only a single radio can be asked to answer.
		s.individual = s.individual || !p.ToCaller
		if p.Supplement.Caller.Ident().IsUser() {
			s.caller = p.Supplement.Caller
		}
		m.setUps.Put(p.Parties, s, m.now+timerTW)
	case *AHYX:
		m.setUps.Delete(p.Parties)
	case *Ack:
		if p.FromRadio {
			return
		}
		s, _ := m.setUps.Take(p.Parties, m.now)
		if p.Kind == ACKI || p.Kind == ACKQ || p.Kind == ACKE {
			s.emergency = s.emergency || p.Kind == ACKE
			m.setUps.Put(p.Parties, s, m.now+timerTW)
		}
	}
}

func (m *Monitor) followCall(message pdu.PDU, traffic bool) {
	switch p := message.(type) {
	case *GTC:
		m.grant(p, traffic)
	case *MAINT:
		if traffic {
			m.channel, m.downlink = l3.Some(p.Channel), m.downlink || p.Operation >= ClearOthers
			m.out.Emit(&sighting{Header: m.at(), kind: maintained, channel: m.channel, downlink: m.downlink,
				source: p.Address, operation: p.Operation})
		}
	case *CLEAR:
		m.channel, m.downlink = l3.Some(p.Channel), true
		m.out.Emit(&sighting{Header: m.at(), kind: cleared, channel: m.channel})
	case *GTT:
		m.dataLink(p)
	case *Close:
		if p.Address.Ident().IsUser() {
			m.out.Emit(&l3.Activity{Header: m.at(), Stage: l3.Released, Reference: dataReference(p.Address),
				Cause: describe.Name(p.Type, "abandoned", "complete")})
		}
	}
}

// party is the address of one end of a GTC, or 0 where the GTC only stands in for
// it (clause 5.4).
func party(prefix uint8, i Ident) Address {
	if i == IPFIXI || i == TSCI || i == INCI {
		return 0
	}
	return NewAddress(prefix, i)
}

func (m *Monitor) grant(p *GTC, traffic bool) {
	s := &sighting{Header: m.at(), kind: granted, system: m.sites.system(), channel: l3.Some(p.Channel),
		source: party(p.Prefix, p.Caller), target: party(p.Prefix, p.Called), data: p.Data}
	s.setUp, s.fresh = m.setUps.Take(p.Parties, m.now)
	switch {
	case p.Channel == 0 || s.source == 0 && s.target == 0:
		return // channel 0 is no channel (clause 5.5.4.3)
	case p.Caller == INCI:
		s.kind = included
	case traffic:
		s.kind = redirected
	case s.source == 0:
		s.source = s.setUp.caller
	}
	m.out.Emit(s)
}

// dataReference keeps a radio's standard data apart from a joiner's calls.
func dataReference(a Address) l3.Optional[int64] { return l3.Some(-int64(a)) }

// dataLink reports a radio's link to a data channel as a call. The two ends of a
// standard data call have separate links, and nothing on the air joins them.
func (m *Monitor) dataLink(p *GTT) {
	if !p.Address.Ident().IsUser() {
		return
	}
	source, target := p.Address, Address(0)
	if p.Recipient {
		source, target = target, source
	}
	group, _ := m.network.Fleets.isGroup(target)
	m.out.Emit(&l3.Activity{Header: m.at(), Stage: l3.Granted, Network: m.sites.system(), Reference: dataReference(p.Address),
		Hold: timerTW, CallInfo: l3.CallInfo{Source: identity(source), Target: identity(target), Group: group, Service: l3.Data,
			Channel: l3.Some(p.Channel), ChannelHz: m.network.Plan.downlink(p.Channel),
			Details: append(m.network.parties(source, target), pdu.IntField("trans", p.Transaction))}})
}

// Carrier says that the carrier was on the air at a time. A traffic channel may
// show nothing else of its call for a minute. A few times a second is enough.
func (m *Monitor) Carrier(at float64) {
	const pause = 0.5 // longer than a control channel's lost codewords
	if at > m.controlAt+pause {
		m.out.Emit(&sighting{Header: l3.At(at, 0), kind: keyed, channel: m.channel, downlink: m.downlink})
	}
}
