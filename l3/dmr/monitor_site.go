package dmr

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// network is a kind of trunked network.
type network uint8

const (
	untrunked network = iota
	tierIII
	capacityPlus
	connectPlus
	xpt
)

var networkNames = [...]string{
	tierIII: "Tier III", capacityPlus: "Capacity Plus", connectPlus: "Connect Plus", xpt: "Hytera XPT",
}

func (n network) narrowAddresses() bool { return n == capacityPlus || n == xpt }

// role is what a carrier is for.
type role string

const (
	controlRole role = "control"
	payloadRole role = "payload"
	mobileRole  role = "mobile"
	directRole  role = "direct"
)

// identity is what a trunked site calls itself. Tier III has its [SiteCode] as
// the site.
type identity struct {
	network   network
	net, site int
}

func (id identity) fields() pdu.Fields {
	switch id.network {
	case tierIII:
		return SiteCode(id.site).fields()
	case connectPlus:
		return pdu.Fields{pdu.IntField("net", id.net), pdu.IntField("site", id.site)}
	}
	return pdu.Fields{pdu.IntField("site", id.site)}
}

type neighbour struct {
	network network
	channel l3.Optional[int]
	hz      int64
}

// site is what a carrier has said about its site.
type site struct {
	colourCode belief[int]
	network    belief[network]
	identity   belief[identity]
	// maker is that of a Tier III site, which sends its own Alohas between the
	// standard's.
	maker belief[FeatureSet]
	role  belief[role]
	// repeater is set by the short LC of Tier II.
	repeater   belief[bool]
	keyed      belief[bool]
	neighbours beliefs[neighbour]
	channels   beliefs[int64]

	// These belong to the message in hand.
	weight weight
	// changed stays set until the change can be reported.
	changed bool
}

func learn[T comparable](s *site, b *belief[T], value T) {
	s.changed = b.observe(value, s.weight) || s.changed
}

// observe takes a message and its PDU, if any, and reports whether there is a
// change to report.
func (s *site) observe(msg *mac.Message, p pdu.PDU) bool {
	s.weight = weightOf(msg)
	if msg.Kind != mac.ShortLC && msg.ColourCode >= 0 {
		learn(s, &s.colourCode, msg.ColourCode)
	}
	if msg.Keyed {
		learn(s, &s.keyed, true)
	}
	switch msg.Link {
	case mac.Outbound:
		s.observeStandard(p)
		s.observeVendor(p)
	case mac.Inbound:
		learn(s, &s.role, mobileRole)
	case mac.Direct:
		learn(s, &s.role, directRole)
	}
	if !s.changed || !s.colourCode.Known {
		return false
	}
	s.changed = false
	return true
}

func (s *site) observeStandard(p pdu.PDU) {
	switch p := p.(type) {
	case *Aloha:
		s.identifyTierIII(p.System, p.FeatureSet)
		learn(s, &s.role, controlRole)
	case *SystemParameters:
		s.identifyTierIII(p.System, featureStandard)
		s.learnRole(!p.Payload)
	case *Broadcast:
		s.identifyTierIII(p.System, p.FeatureSet)
		s.learnChannel(&p.Absolute)
		if meaning := p.meaning(); meaning == AnnounceAdjacentSite || meaning == AnnounceVoteNow {
			channel, hz := p.Absolute.resolve(p.Adjacent.Channel)
			if p.Adjacent.Site != p.System {
				s.learnNeighbour(int(p.Adjacent.Site), neighbour{tierIII, channel, hz})
			}
		}
	case *Grant:
		s.learnChannel(&p.Absolute)
	case *Move:
		s.learnChannel(&p.Absolute)
	case *Clear:
		s.learnChannel(&p.Absolute)
	case *activityUpdate:
		if !s.network.Known {
			learn(s, &s.repeater, true)
		}
	}
}

func (s *site) observeVendor(p pdu.PDU) {
	switch p := p.(type) {
	case *capacityPlusStatus:
		s.learnNetwork(capacityPlus)
	case *capacityPlusRest:
		s.identify(identity{network: capacityPlus, site: int(p.site)})
	case *capacityPlusNeighbours:
		s.learnSites(capacityPlus, p.sites[:])
	case *connectPlusSite:
		s.identify(identity{connectPlus, p.network, p.site})
		s.learnRole(p.control)
	case *connectPlusNeighbours:
		s.learnSites(connectPlus, p.sites[:])
	case *connectPlusCall:
		s.learnNetwork(connectPlus)
	case *xptStatus, *xptChannel:
		s.learnNetwork(xpt)
	case *xptNeighbours:
		s.learnSites(xpt, p.sites[:])
	case *xptVoiceUser:
		if p.opcode == lcXPTHandshake {
			s.learnNetwork(xpt)
		}
	}
}

func (s *site) learnNetwork(n network) {
	if had := s.network.Known; s.network.observe(n, s.weight) {
		s.changed = true
		if had {
			s.forget()
		}
		if had && s.identity.Value.network != n {
			s.identity = belief[identity]{}
		}
	}
}

func (s *site) identify(id identity) {
	s.learnNetwork(id.network)
	if had := s.identity.Known; s.identity.observe(id, s.weight) {
		s.changed = true
		if had {
			s.forget()
		}
	}
}

// forget drops what was true of the site that had the frequency before.
func (s *site) forget() {
	s.maker, s.keyed, s.neighbours, s.channels = belief[FeatureSet]{}, belief[bool]{}, nil, nil
}

func (s *site) identifyTierIII(code SiteCode, maker FeatureSet) {
	s.identify(identity{network: tierIII, site: int(code)})
	if maker == featureHyteraTrunk {
		maker = featureHytera
	}
	if maker != featureStandard {
		learn(s, &s.maker, maker)
	}
}

func (s *site) learnRole(control bool) {
	if control {
		learn(s, &s.role, controlRole)
	} else {
		learn(s, &s.role, payloadRole)
	}
}

func (s *site) learnChannel(a *Absolute) {
	if channel, hz := a.resolve(AbsoluteChannel); channel.Known && hz > 0 {
		s.changed = s.channels.observe(channel.Value, hz, s.weight) || s.changed
	}
}

func (s *site) learnNeighbour(key int, n neighbour) {
	s.changed = s.neighbours.observe(key, n, s.weight) || s.changed
}

// learnSites takes a vendor's list of neighbours.
func (s *site) learnSites(n network, sites []uint8) {
	s.learnNetwork(n)
	for _, number := range sites {
		if number != 0 {
			s.learnNeighbour(int(number), neighbour{network: n})
		}
	}
}

func (s *site) capacityMax() bool {
	return s.network.Value == tierIII && s.maker.Value == featureMotorola
}

func (s *site) variant() string {
	switch {
	case s.capacityMax():
		return "Capacity Max"
	case s.network.Value == tierIII && s.maker.Value == featureHytera:
		return "Hytera Tier III"
	case !s.network.Known && s.repeater.Known:
		return "Tier II"
	}
	return networkNames[s.network.Value]
}

// callScope is the [l3.Activity] network of this carrier's calls. It is the site,
// because a call that spans sites has a channel on each. A Tier II repeater has
// only its colour code to tell it from others.
func (s *site) callScope() l3.Optional[int64] {
	id := s.identity.Value
	if !s.identity.Known {
		if s.network.Known || !s.repeater.Known || !s.colourCode.Known {
			return l3.Optional[int64]{}
		}
		id = identity{network: untrunked, site: s.colourCode.Value}
	}
	return l3.Some(int64(id.network)<<32 | int64(id.net)<<16 | int64(id.site))
}

func (s *site) event(t float64) *l3.System {
	event := &l3.System{
		Header:  l3.At(t, 0),
		ID:      pdu.Fields{pdu.IntField("colour_code", s.colourCode.Value)},
		Variant: s.variant(),
		Details: describe.AppendSet(nil, pdu.BoolField("ras", s.keyed.Known)),
	}
	if s.identity.Known {
		event.ID = append(event.ID, s.identity.Value.fields()...)
	}
	if s.role.Known {
		event.Details = append(event.Details, pdu.TextField("role", string(s.role.Value)))
	}
	for _, known := range s.neighbours {
		if known.Known {
			event.Neighbours = append(event.Neighbours, s.describeNeighbour(known.key, known.Value))
		}
	}
	for _, channel := range s.channels {
		if channel.Known {
			event.Channels = append(event.Channels, l3.Channel{Number: channel.key, FreqHz: channel.Value, Origin: l3.Announced})
		}
	}
	return event
}

func (s *site) describeNeighbour(key int, n neighbour) l3.Neighbour {
	described := l3.Neighbour{ID: pdu.Fields{pdu.IntField("site", key)}, Channel: n.channel, FreqHz: n.hz}
	if n.network == tierIII {
		described.ID = SiteCode(key).fields()
	}
	if n.hz == 0 && n.channel.Known {
		described.FreqHz = s.channels.get(n.channel.Value)
	}
	return described
}
