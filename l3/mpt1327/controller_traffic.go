package mpt1327

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

const (
	granting fsm.State = "granting"
	active   fsm.State = "active"
	clearing fsm.State = "clearing"

	grantSent    fsm.Event = "GTC sent"
	reminderDue  fsm.Event = "repeat GTC"
	disconnected fsm.Event = "Disconnect"
	preEmpted    fsm.Event = "emergency"
	operatorEnds fsm.Event = "operator"
	channelFails fsm.Event = "channel failed"
	radiosBack   fsm.Event = "radios back"
)

var underWay = fsm.In(granting, active)

// callTable keeps a traffic channel from its GTC to its CLEAR (clause 9.1.2).
var callTable = fsm.Table[*trafficCall, pdu.PDU]{Name: "call", Initial: granting, Rows: []fsm.Row[*trafficCall, pdu.PDU]{
	{From: fsm.In(granting), On: grantSent, To: active, Do: (*trafficCall).open},
	{From: fsm.In(granting), On: reminderDue},
	{From: fsm.In(active), On: reminderDue, Do: (*trafficCall).remind},
	{From: fsm.In(active), On: carrierSeen, Do: (*trafficCall).noteActivity},
	{From: underWay, On: disconnected, To: clearing, Do: clearingFor("disconnect")},
	{From: fsm.In(active), On: preEmpted, If: (*trafficCall).mayPreEmpt, To: clearing, Do: clearingFor("pre-empted")},
	{From: fsm.In(active), On: operatorEnds, To: clearing, Do: clearingFor("operator")},
	{From: fsm.In(active), On: channelFails, To: clearing, Do: clearingFor("channel failed")},
	{From: fsm.In(active), On: expiryTN, To: clearing, Do: clearingFor("inactivity")},
	{From: fsm.In(active), On: expiryTSCLIM, To: clearing, Do: clearingFor("time limit")},
	{From: fsm.In(clearing), On: radiosBack, To: finished},
}}

const (
	grantCopies, clearCopies = 2, 4
	// A GTC is repeated after reminderSeconds, until the caller is heard. For a group
	// it goes on every lateEntrySeconds.
	reminderSeconds, lateEntrySeconds = 0.7, 3
	// returnSeconds lets the CLEARs go out, and the radios confirm the control channel.
	returnSeconds = 1.2
	// pauseSeconds without a carrier show that nobody is talking.
	pauseSeconds = 0.2
	// limitGrace leaves it to the radios to end a call at its time limit.
	limitGrace = 2
)

// trafficCall is a call that has a channel.
type trafficCall struct {
	*fsm.Machine[*trafficCall, pdu.PDU]
	c *Controller
	demand
	number, channel int
	info            l3.CallInfo
	target          Address
	// grants are the idents of its GTCs, two for an interprefix call.
	grants []Parties
	// units will say when they hang up. groups and lines are the other parties.
	units, groups []Address
	lines         int
	reported      bool
	heardAt       l3.Optional[float64]
	// letters are its own GTCs, and joinLetters those of Includes.
	letters, joinLetters withdrawal
}

func (c *Controller) startCall(j *job) {
	c.callCount++
	call := &trafficCall{c: c, demand: j.demand, number: c.callCount, channel: c.freeChannel(), target: j.to.Address,
		grants: slices.Compact([]Parties{j.calledParties(), j.parties}), units: []Address{j.caller()}}
	call.Machine = callTable.New(call, c.out, c.now)
	call.join(j)
	call.info = l3.CallInfo{Source: identity(j.caller()), Target: identity(call.target), Group: len(call.groups) > 0,
		Service: l3.Voice, Channel: l3.Some(call.channel), Emergency: j.emergency}
	if j.data {
		call.info.Service = l3.Data
	}
	c.calls = append(c.calls, call)
	left := grantCopies * len(call.grants)
	for range grantCopies {
		call.postGrants(func(float64) {
			if change(&call.reported, true) {
				call.report(l3.Start, "")
			}
			if left--; left == 0 {
				call.Fire(grantSent, nil)
			}
		})
	}
}

func (t *trafficCall) join(j *job) {
	switch to := j.to.Address; {
	case t.engages(to):
	case j.isUnit():
		t.units = append(t.units, to)
	case t.c.isGroup(to):
		t.groups = append(t.groups, to)
	default:
		t.lines++
	}
}

func (t *trafficCall) engages(a Address) bool {
	return slices.Contains(t.units, a) || slices.Contains(t.groups, a)
}

func (t *trafficCall) report(phase l3.Phase, cause string) {
	t.c.out.Event(&l3.Call{Number: t.number, Phase: phase, CallInfo: t.info, Cause: cause})
}

func (t *trafficCall) grantFor(p Parties) Transmission {
	to := p.called()
	if !p.Called.IsUser() && p.Called != ALLI {
		to = p.caller()
	}
	return Transmission{PDU: &GTC{Parties: p, Data: t.data, Channel: t.channel}, Copies: 1, To: to, Group: t.c.isGroup(to), Routine: t.In(active)}
}

func (t *trafficCall) postGrants(onSent func(float64)) {
	for _, p := range t.grants {
		t.c.control.post(letter{Transmission: t.grantFor(p), urgent: t.emergency, owner: &t.letters, onSent: onSent})
	}
}

func (t *trafficCall) send(message Transmission) {
	if !t.In(finished) {
		t.c.sendTraffic(t.channel, message)
	}
}

func (t *trafficCall) maintain(operation Operation) {
	t.send(Transmission{PDU: &MAINT{Address: t.target, Channel: t.channel, Operation: operation, Site: t.c.config.System.siteLabel()}, Copies: 1})
}

func (t *trafficCall) isBroadcast() bool { return t.info.Group && t.routing.Flag1 }

// open clears any radio that missed the end of the channel's last call, where one
// address labels all who belong (clause 9.1.2.5).
func (t *trafficCall) open(pdu.PDU) {
	if len(t.grants) == 1 {
		t.maintain(ClearOthers)
	}
	if t.isBroadcast() {
		t.maintain(DisableTransmission)
	}
	t.StartInState(expiryTN, t.c.config.TN)
	t.StartInState(reminderDue, reminderSeconds)
	if seconds, limited := t.c.config.Maintenance.limitSeconds(); limited && !t.emergency {
		t.StartInState(expiryTSCLIM, float64(seconds)+limitGrace)
	}
}

func (t *trafficCall) remind(pdu.PDU) {
	if t.channel == t.c.control.number {
		return
	}
	t.c.control.withdraw(&t.letters)
	t.postGrants(func(float64) {
		if t.isBroadcast() {
			t.maintain(DisableTransmission)
		}
	})
	if !t.heardAt.Known {
		t.StartInState(reminderDue, 2*reminderSeconds)
	} else if t.info.Group {
		t.StartInState(reminderDue, lateEntrySeconds)
	}
}

// InTraffic reports whether a channel is to be on the air and to repeat its uplink.
func (c *Controller) InTraffic(channel int) bool {
	call := c.callOn(channel)
	return call != nil && (call.In(active) || call.In(granting) && channel != c.control.number)
}

// Carrier says that a channel's uplink has a carrier.
func (c *Controller) Carrier(channel int) {
	if call := c.callOn(channel); call != nil {
		call.Fire(carrierSeen, nil)
	}
}

func (t *trafficCall) noteActivity(pdu.PDU) {
	t.heardAt = l3.Some(t.Now())
	t.StartInState(expiryTN, t.c.config.TN)
}

// mayPreEmpt waits for a pause: a radio that is talking would not hear the CLEAR.
func (t *trafficCall) mayPreEmpt(pdu.PDU) bool {
	return !t.emergency && t.heardAt.Known && t.Now() > t.heardAt.Value+pauseSeconds
}

func (t *trafficCall) hear(m Reception) {
	if !t.In(underWay...) || m.truncated {
		return
	}
	t.Fire(carrierSeen, nil)
	including := t.c.findJob(func(j *job) bool { return j.joining == t })
	switch p := m.PDU.(type) {
	case *MAINT:
		t.hearMaintenance(p, m.Start)
	case *RQS:
		j := t.c.newJob(p)
		j.joining = t
		t.c.admit(j)
	case *RQX:
		t.send(Transmission{PDU: &Ack{Parties: p.Parties, Qualifier: true}, Copies: 1, To: p.caller()})
		if including != nil && including.parties == p.Parties {
			including.Fire(cancelled, nil)
		}
	default:
		if including != nil && including.In(addressing) {
			including.hearAnswer(p)
		}
	}
}

// hearMaintenance repeats what a talker says, and a Disconnect that ends the call
// (clauses 9.1.2.6 and 11.1.9).
func (t *trafficCall) hearMaintenance(p *MAINT, start float64) {
	relay := Transmission{PDU: p, Copies: 1, Routine: true, Relayed: l3.Some(start)}
	switch i := slices.Index(t.units, p.Address); {
	case p.Channel != t.channel:
	case p.Operation <= Periodic:
		t.send(relay)
		t.noteTalker(p.Address)
	case p.Operation != Disconnect || i < 0:
	case len(t.units) > 1 && len(t.units)+t.lines+len(t.groups) > 2:
		t.units = slices.Delete(t.units, i, i+1)
	default:
		t.send(relay)
		t.Fire(disconnected, nil)
	}
}

func (t *trafficCall) noteTalker(talker Address) {
	if source := identity(talker); source != t.info.Source && !t.c.isGroup(talker) && t.reported {
		if source == t.info.Target {
			t.info.Target = t.info.Source
		}
		t.info.Source = source
		t.report(l3.Update, "")
	}
}

// add sends an included party to the call.
func (t *trafficCall) add(j *job) {
	if t.join(j); j.to.Address.Ident().isTelephone() {
		return
	}
	grant := t.grantFor(j.calledParties())
	grant.Copies, grant.Routine = grantCopies+1, false
	t.c.control.post(letter{Transmission: grant, owner: &t.joinLetters})
}

func clearingFor(cause string) func(*trafficCall, pdu.PDU) {
	return func(t *trafficCall, _ pdu.PDU) {
		c := t.c
		c.control.withdraw(&t.letters)
		c.control.withdraw(&t.joinLetters)
		if j := c.findJob(func(j *job) bool { return j.joining == t }); j != nil {
			j.Fire(cancelled, nil)
		}
		t.send(Transmission{PDU: &CLEAR{Channel: t.channel, Control: c.control.number, Site: c.config.System.siteLabel()}, Copies: clearCopies})
		t.report(l3.End, cause)
		t.StartInState(radiosBack, returnSeconds)
	}
}
