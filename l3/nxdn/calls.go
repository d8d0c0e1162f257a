package nxdn

import (
	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
)

// How long a call outlives each kind of sighting, in seconds.
const (
	trafficHold = 2
	// grantHold bridges the gaps between an assignment's duplicates.
	grantHold = 4
	// hangHold covers a trunked channel held for the next talker, whose end DISC
	// usually marks sooner.
	hangHold = 3
	// refreshSeconds is how often unchanged traffic is worth reporting.
	refreshSeconds = 0.3
)

// Why calls end, where no message gives a cause.
const (
	releasedCause = "released"
	idleCause     = "repeater idle"
)

// The ranges of [l3.Activity.Network]. A Type-C site's carriers share a RAN
// (table 6.3-4), a conventional carrier stands alone, and Type-D sites are
// numbered as they are found.
const (
	typeCNetworks int64 = iota << 32
	conventionalNetworks
	typeDNetworks
)

// heardCall is the transmission on a conventional or Type-C carrier.
type heardCall struct {
	info l3.CallInfo
	// reported is when it last was, and open whether it has yet to be released.
	reported float64
	open     bool
}

// followCall turns a conventional or Type-C message into activity.
func (m *Monitor) followCall(p *CallControl) {
	switch p.Type {
	case VCall:
		m.reportTraffic(p, l3.Voice)
	case DCallHeader:
		m.reportTraffic(p, l3.Data)
	case VCallAssgn, VCallAssgnDup:
		m.reportGrant(p, l3.Voice)
	case DCallAssgn, DCallAssgnDup:
		m.reportGrant(p, l3.Data)
	case TxRel, TxRelEx:
		if m.frame.Variant == mac.Conventional {
			m.endCall(p, l3.Released, releasedCause)
		} else {
			m.endCall(p, l3.Continued, releasedCause)
		}
	case Disc:
		m.endCall(p, l3.Released, disconnectCauses.of(p.Cause))
	}
}

// parties leaves out a null source (table 6.5-2). A null group is that of a call
// to everyone on a conventional channel.
func parties(p *CallControl, service l3.Service) l3.CallInfo {
	info := l3.CallInfo{Target: l3.Some(int64(p.Destination)), Group: p.isGroup(), Service: service, Emergency: p.Emergency}
	if p.Source != 0 {
		info.Source = l3.Some(int64(p.Source))
	}
	return info
}

func (m *Monitor) emitActivity(stage l3.Stage, info l3.CallInfo, hold float64, cause string) {
	activity := &l3.Activity{Header: m.at, Stage: stage, CallInfo: info, Uplink: !m.frame.LICH.IsOutbound(), Hold: hold, Cause: cause}
	if m.frame.Variant == mac.Conventional {
		activity.Network = l3.Some(conventionalNetworks)
	} else if ran := m.site.now.ran; ran.Known {
		activity.Network = l3.Some(typeCNetworks + int64(ran.Value))
	}
	m.out.Emit(activity)
}

func (m *Monitor) reportTraffic(p *CallControl, service l3.Service) {
	if p.CallType == UnspecifiedCall { // only TX_REL may have it, table 6.5-8
		return
	}
	info := parties(p, service)
	info.Encrypted, info.Details = p.Encryption.Cipher != 0, p.Encryption.details()
	if m.call.open && info.Source != m.call.info.Source {
		m.alias = aliasParts{}
	}
	m.call = heardCall{info: info, reported: m.at.T, open: true}
	m.reportSite()
	m.emitActivity(l3.Traffic, info, trafficHold, "")
}

func (m *Monitor) reportGrant(p *CallControl, service l3.Service) {
	if p.Channel.Number == 0 {
		return
	}
	info := parties(p, service)
	info.Channel, info.ChannelHz = l3.Some(int(p.Channel.Number)), m.parser.access.hertz(p.Channel)
	m.emitActivity(l3.Granted, info, grantHold, "")
}

// continueCall keeps a call alive while its SACCH is lost or carries other things.
func (m *Monitor) continueCall() {
	if idle := m.at.T - m.call.reported; m.call.open && idle >= refreshSeconds && idle < trafficHold {
		m.call.reported = m.at.T
		m.emitActivity(l3.Continued, m.call.info, trafficHold, "")
	}
}

func (m *Monitor) nameTalker(alias string) {
	if m.call.open && m.at.T-m.call.reported < trafficHold {
		m.call.info.Alias = alias
		m.emitActivity(l3.Continued, m.call.info, trafficHold, "")
	}
}

func (m *Monitor) endCall(p *CallControl, stage l3.Stage, cause string) {
	// On a control channel, a group call's DISC goes to one radio (table 6.4-8).
	if m.frame.LICH.RFChannel() == mac.RCCH && (p.isGroup() || p.CallType == UnspecifiedCall) {
		return
	}
	var info l3.CallInfo
	if p.CallType != UnspecifiedCall {
		info = parties(p, "")
		if info.Group { // the source of a release need not be who talked last
			info.Source = l3.Optional[int64]{}
		}
	}
	m.call.open, m.alias = false, aliasParts{}
	m.emitActivity(stage, info, hangHold, cause)
}
