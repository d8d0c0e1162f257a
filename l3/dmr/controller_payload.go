package dmr

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
)

const (
	stActive   fsm.State = "Active"
	stCeasing  fsm.State = "Ceasing"
	stDraining fsm.State = "Draining"
	stClearing fsm.State = "Clearing"

	evHangtime fsm.Event = "hang time"
	evEnd      fsm.Event = "end"
	evQuiet    fsm.Event = "inbound idle"
	evDeaf     fsm.Event = "talker goes on"
	evDrained  fsm.Event = "all sent"
)

// sitePayloadTable is a call on its payload channels (6.6.2.3.1, 6.6.3.3.1). An
// event's input is why the call would end.
var sitePayloadTable = &fsm.Table[*call, string]{Name: "payload", Initial: stActive, Rows: []fsm.Row[*call, string]{
	{From: fsm.In(stActive), On: evHangtime, Do: func(c *call, _ string) { c.end(string(c.hangTimer()) + " expired") }},
	{From: fsm.In(stActive), On: evCallTimer, Do: func(c *call, _ string) { c.end(string(c.callTimer()) + " expired") }},
	{From: fsm.In(stActive), On: evEnd, If: (*call).hasTalker, To: stCeasing, Do: (*call).awaitSilence},
	{From: fsm.In(stActive), On: evEnd, To: stDraining, Do: (*call).drain},
	{From: fsm.In(stCeasing), On: evQuiet, To: stDraining, Do: (*call).drain},
	{From: fsm.In(stCeasing), On: evDeaf, To: stDraining, Do: (*call).drain},
	{From: fsm.In(stDraining), On: evDrained, To: stClearing, Do: (*call).clear},
	{From: fsm.In(stClearing), On: evDrained, To: stDone, Do: (*call).release},
}}

// call is a call that has its channels.
type call struct {
	Request
	// cell is the caller's site, and calledCell that of a called radio.
	cell, calledCell *cell
	number           int
	bearers          []*bearer
	machine          *fsm.Machine[*call, string]
	// talker is who spoke last, and packet the identification of the last datagram.
	talker Address
	packet l3.Optional[uint16]
	cause  string
}

func (c *Controller) startCall(t *transaction) {
	c.callCount++
	started := &call{Request: t.Request, cell: t.cell, calledCell: c.cellsOf(t.Target, false, t.cell)[0], number: c.callCount, talker: t.Source}
	started.machine = sitePayloadTable.New(started, t.cell.Observer, c.now)
	started.machine.Start(evCallTimer, t.cell.Parameters.of(started.callTimer()))
	c.calls = append(c.calls, started)
	for _, cell := range t.cells() {
		for _, b := range cell.freeBearers(t.Kind.duplex()) {
			b.call, b.lateEntryAt, started.bearers = started, c.now+lateEntrySeconds, append(started.bearers, b)
		}
		started.sendGrants(cell)
	}
	started.report(l3.Start)
}

// Clear ends the call that the request's target is in.
func (c *Controller) Clear(user *station.Request) {
	for _, call := range c.calls {
		if call.Kind.toGroup() == user.Group && call.Target == targetOf(user) || !user.Group && call.Source == targetOf(user) {
			call.end("cleared by the operator")
			user.Succeed()
			return
		}
	}
	user.Fail("there is no call")
}

func (c *call) callTimer() fsm.Event { return callTimerOf(c.Kind.packets(), c.Emergency) }

func (c *call) hangTimer() fsm.Event {
	if c.Kind.packets() {
		return tdHangtime
	}
	return tvHangtime
}

// hold restarts the hang time, to run from so many frames on.
func (c *call) hold(frames int) {
	c.machine.Start(evHangtime, c.cell.Parameters.of(c.hangTimer())+float64(frames)*frameSeconds)
}

func (c *call) reaches(cell *cell) bool {
	return slices.ContainsFunc(c.bearers, func(b *bearer) bool { return b.cell == cell })
}

var grantOpcodes = map[ServiceKind]Opcode{
	PrivateVoiceService: OpPrivateVoiceGrant, GroupVoiceService: OpGroupVoiceGrant, DuplexVoiceService: OpDuplexVoiceGrant,
	PrivateDataService: OpPrivateDataGrant, GroupDataService: OpGroupDataGrant, DuplexDataService: OpDuplexDataGrant,
}

// grantFor returns the grant of a bearer, or nil if nobody is sent there. A duplex
// call has its caller in slot 1, and the called party in slot 2.
func (c *call) grantFor(b *bearer) *Grant {
	g := &Grant{Opcode: grantOpcodes[c.Kind], Channel: b.Channel, Slot: b.Slot, Emergency: c.Emergency, Parties: c.Parties}
	switch {
	case c.Broadcast && c.Kind == GroupVoiceService:
		g.Opcode = OpBroadcastVoiceGrant
	case !c.Kind.duplex():
	case b.Slot == 1 && b.cell == c.cell:
		g.TargetIsCaller, g.Parties = true, Parties{Target: c.Source, Source: c.Target}
	case b.Slot == 1 || b.cell != c.calledCell:
		return nil
	}
	return g
}

// sendGrants follows 6.6.1.6.1. The hang time runs from the last of them.
func (c *call) sendGrants(at *cell) {
	c.machine.Stop(evHangtime)
	at.queue = slices.DeleteFunc(at.queue, func(o *outgoing) bool { return o.call == c })
	for range unansweredCopies {
		for _, b := range c.bearers {
			if g := c.grantFor(b); g != nil && b.cell == at {
				at.send(&outgoing{pdu: g, to: g.Target, group: c.Kind.toGroup(), call: c, sent: func() { c.hold(0) }})
			}
		}
	}
}

// report tells each site's observer of the call as that site carries it.
func (c *call) report(phase l3.Phase) {
	for i, b := range c.bearers {
		if i > 0 && b.cell == c.bearers[i-1].cell {
			continue
		}
		info := callBetween(c.Parties, c.Kind.toGroup(), l3.Voice)
		if c.Kind.packets() {
			info.Service = l3.Data
		}
		if info.Source = party(c.talker); !info.Group && c.talker == c.Target {
			info.Target = party(c.Source)
		}
		info.Channel, info.ChannelSlot, info.Emergency = l3.Some(b.Channel), b.Slot, c.Emergency
		b.cell.Observer.Event(&l3.Call{Number: c.number, Phase: phase, CallInfo: info, Cause: c.cause})
	}
}

func (c *call) advance(now float64) {
	c.machine.Advance(now)
	for _, b := range c.bearers {
		if b.talking && !b.busy() {
			c.endItem(b)
		}
	}
	if !c.hasTalker("") {
		c.machine.Fire(evQuiet, c.cause)
	}
	if !slices.ContainsFunc(c.bearers, func(b *bearer) bool { return len(b.queue) > 0 }) {
		c.machine.Fire(evDrained, c.cause)
	}
}

func (c *call) end(cause string) { c.machine.Fire(evEnd, cause) }

func (c *call) hasTalker(string) bool {
	return slices.ContainsFunc(c.bearers, func(b *bearer) bool { return b.talking })
}

// awaitSilence leaves time for the reverse channel to stop the talker (6.4.14.3).
func (c *call) awaitSilence(cause string) {
	const patience = 2
	c.cause = cause
	c.machine.StartInState(evDeaf, patience)
}

// drain lets what has come in go out, on every bearer, before any is cleared.
func (c *call) drain(cause string) {
	if cause != "" {
		c.cause = cause
	}
	for _, b := range c.bearers {
		c.endItem(b)
		b.cell.queue = slices.DeleteFunc(b.cell.queue, func(o *outgoing) bool { return o.call == c })
	}
}

// clear follows 6.6.2.3.1.6.
func (c *call) clear(string) {
	for _, b := range c.bearers {
		for range unansweredCopies {
			b.enqueue(carrying(&Clear{Parties: Parties{Target: gatewayEveryone, Source: gatewayStation}}))
		}
	}
}

func (c *call) release(string) {
	for _, b := range c.bearers {
		b.payloadState = payloadState{}
	}
	c.report(l3.End)
}
