package tetrapol

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
)

const (
	// activationHold outlasts a few lost repeats of an activation, whose period
	// (D774) is not public.
	activationHold = 6
	// trafficHold outlasts a fade: a channel in a call sends speech or says that it
	// is free.
	trafficHold = 3
	// trafficPeriod spares the tracker a sighting for every frame.
	trafficPeriod = 0.19
)

// traffic is what a traffic channel has carried under its present scrambling code.
type traffic struct {
	inCall   bool
	stage    l3.Stage
	reported float64
}

func (m *Monitor) sighting(now float64, stage l3.Stage, info l3.CallInfo) *sighting {
	return &sighting{Activity: l3.Activity{Header: l3.At(now, 0), Stage: stage, CallInfo: info}, coding: m.coding}
}

func keyFields(key tsdu.Key) pdu.Fields {
	if !key.Encrypted() {
		return nil
	}
	return pdu.Fields{pdu.IntField("key_type", key.Type), pdu.IntField("key_index", key.Index)}
}

// followGroups follows activations (5.5.9, 5.7.12) and what a traffic channel says.
func (m *Monitor) followGroups(message *mac.Message, t tsdu.TSDU) {
	now := message.Time
	switch t := t.(type) {
	case *tsdu.GroupActivation:
		m.activation(now, t)
	case *tsdu.TalkingParty:
		if talker := identity(t.Talker); talker.Known {
			m.inCall(now, l3.Traffic, l3.CallInfo{Source: talker})
		}
	case *tsdu.TalkerAlias:
		m.inCall(now, l3.Continued, l3.CallInfo{Alias: describe.Text(t.Alias[:])})
	case *tsdu.Caused:
		// An idle channel says so until its next call has been granted (5.5.13).
		ends := t.Code == tsdu.DGroupIdle || t.Code == tsdu.DGroupEnd
		if ends && m.traffic.inCall {
			s := m.sighting(now, l3.Released, l3.CallInfo{})
			s.Cause, m.traffic = t.Cause.String(), traffic{}
			m.out.Emit(s)
		}
	}
	switch op := t.Op(); {
	case op == tsdu.DECHActivation:
		// Its layout is not public, so all that is known is that the channel is active.
		s := m.sighting(now, l3.Granted, l3.CallInfo{Group: true, Service: l3.Voice, Emergency: true})
		s.Hold = activationHold
		m.out.Emit(s)
	case op&^0xff == tsdu.Voice:
		m.inCall(now, l3.Continued, l3.CallInfo{})
	}
}

func (m *Monitor) activation(now float64, t *tsdu.GroupActivation) {
	priority := m.cell.priority(t.Coverage, t.Group)
	s := m.sighting(now, l3.Granted, l3.CallInfo{
		Target: l3.Some(int64(t.Group)), Group: true, Service: l3.Voice, Channel: l3.Some(t.Channel),
		Encrypted: t.Key.Encrypted(), Emergency: priority == tsdu.Crisis || priority == tsdu.Emergency,
		Details: append(keyFields(t.Key), pdu.IntField("coverage", t.Coverage)),
	})
	if priority != 0 {
		s.Details = append(s.Details, pdu.TextField("priority", priority.String()))
	}
	if t.HasTTI {
		s.Details = append(s.Details, pdu.IntField("tti", t.TTI))
	}
	s.Hold, s.assignment = activationHold, t.Assignment
	m.out.Emit(s)
}

// inCall reports that this carrier holds a call.
func (m *Monitor) inCall(now float64, stage l3.Stage, info l3.CallInfo) {
	last := m.traffic
	if last.inCall && last.stage == stage && now-last.reported < trafficPeriod && !info.Source.Known && info.Alias == "" {
		return
	}
	m.traffic = traffic{inCall: true, stage: stage, reported: now}
	s := m.sighting(now, stage, info)
	s.Hold, s.Uplink = trafficHold, !m.isDownlink()
	m.out.Emit(s)
}
