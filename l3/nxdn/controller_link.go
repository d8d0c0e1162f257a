package nxdn

import (
	"fmt"
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
)

// The states of a repeater.
const (
	trIdle      fsm.State = "idle"
	trQueued    fsm.State = "queued"
	trRefusing  fsm.State = "refusing"
	trLinked    fsm.State = "linked"
	trRepeating fsm.State = "repeating"
	trHolding   fsm.State = "hold time"
	trSession   fsm.State = "session"
	trPhone     fsm.State = "phone call"
	trReleasing fsm.State = "releasing"
	trHalted    fsm.State = "halted"
)

// What happens to a repeater.
const (
	onCallReq  fsm.Event = "CALL_REQ"
	onAccept   fsm.Event = "accepted"
	onRefuse   fsm.Event = "refused"
	onSeize    fsm.Event = "seized"
	onTraffic  fsm.Event = "traffic"
	onVCallReq fsm.Event = "VCALL_REQ"
	onTxRel    fsm.Event = "TX_REL"
	onEOT      fsm.Event = "EOT"
	onDiscReq  fsm.Event = "DISC_REQ"
	onDial     fsm.Event = "call from the PSTN"
	onOrder    fsm.Event = "order"
	onOnHook   fsm.Event = "the phone hangs up"
	onClose    fsm.Event = "closed"
	onSent     fsm.Event = "sent"
	onFault    fsm.Event = "fault"
	onHalt     fsm.Event = "halt"
	onResume   fsm.Event = "resume"
	onTrHold   fsm.Event = "Tr_hold"
	onTrTch    fsm.Event = "Tr_tch"
)

// trunk is one repeater, as its controller runs it.
type trunk struct {
	*Controller
	number  uint8
	machine *fsm.Machine[*trunk, *Frame]
	failed  bool

	// link is the request that it serves, and serial its number.
	link   *CallControl
	serial int
	// refusal is why the request is refused or queued.
	refusal Cause
	// legs are the repeaters that carry the link, at this site and at others.
	legs []*trunk
	// out is the frames that wait to be sent.
	out []Frame

	relay
	downlink
	session session
}

var (
	carrying  = fsm.In(trLinked, trRepeating, trHolding)
	linkedUp  = fsm.In(trLinked, trRepeating, trHolding, trSession, trPhone)
	requested = append(fsm.In(trQueued, trRefusing), linkedUp...)
)

// trunkRows is TS 1-F clauses 8.2.2 and 8.3, and the controller's actions in
// clauses 11 and 13 to 15.
var trunkRows = []fsm.Row[*trunk, *Frame]{
	{From: fsm.In(trIdle), On: onCallReq, To: trQueued, Do: (*trunk).admit},
	{From: fsm.In(trLinked, trRefusing), On: onCallReq, If: (*trunk).asksAgain, Do: (*trunk).awaitTraffic},
	{From: fsm.In(trQueued), On: onAccept, To: trLinked, Do: (*trunk).awaitTraffic},
	{From: fsm.In(trQueued, trLinked), On: onRefuse, To: trRefusing, Do: (*trunk).awaitTraffic},
	{From: fsm.In(trIdle), On: onSeize, To: trLinked, Do: (*trunk).awaitTraffic},

	{From: fsm.In(trLinked, trSession), On: onTraffic, If: (*trunk).isSession, To: trSession, Do: (*trunk).serveSession},
	{From: fsm.In(trLinked, trPhone), On: onVCallReq, If: (*trunk).isPhoneCall, To: trPhone, Do: (*trunk).dialOut},
	{From: fsm.In(trLinked), On: onDial, To: trPhone},
	{From: fsm.In(trLinked), On: onOrder, To: trSession},
	{From: carrying, On: onVCallReq, To: trHolding, Do: (*trunk).assign},
	{From: carrying, On: onTraffic, If: (*trunk).isRepeated, To: trRepeating, Do: (*trunk).repeat},
	{From: fsm.In(trLinked, trRepeating), On: onTxRel, If: (*trunk).isRepeated, To: trHolding, Do: (*trunk).hold},

	{From: linkedUp, On: onDiscReq, To: trReleasing, Do: disconnect(disconnectedByUser)},
	{From: fsm.In(trPhone), On: onOnHook, To: trReleasing, Do: disconnect(disconnectedByPhone)},
	{From: linkedUp, On: onTrTch, If: (*trunk).wasAssigned, To: trReleasing, Do: disconnect(controllerTimer)},
	{From: linkedUp, On: onTrHold, If: (*trunk).wasAssigned, To: trReleasing, Do: disconnect(controllerTimer)},
	{From: requested, On: onEOT, To: trReleasing, Do: (*trunk).release},
	{From: requested, On: onTrHold, To: trReleasing, Do: (*trunk).release},
	{From: requested, On: onTrTch, To: trReleasing, Do: (*trunk).release},
	{From: requested, On: onClose, To: trReleasing, Do: (*trunk).release},
	{From: requested, On: onFault, To: trReleasing, Do: (*trunk).release},
	{From: fsm.In(trReleasing), On: onSent, To: trIdle},

	{From: fsm.In(trIdle), On: onHalt, To: trHalted, Do: (*trunk).announceHalt},
	{From: fsm.In(trHalted), On: onResume, To: trIdle, Do: (*trunk).announceIdle},
}

func newTrunk(c *Controller, number uint8) *trunk {
	t := &trunk{Controller: c, number: number}
	table := fsm.Table[*trunk, *Frame]{Name: fmt.Sprint("repeater ", number), Initial: trIdle, Rows: trunkRows}
	t.machine = table.New(t, c.observer, 0)
	t.session.start(t)
	return t
}

func (t *trunk) free() bool { return t.machine.In(trIdle) && !t.failed }

func (t *trunk) isSession(*Frame) bool { return t.link.CallType == SessionCall }

func (t *trunk) isPhoneCall(*Frame) bool { return t.link.CallType >= InterconnectCall }

func (t *trunk) isRepeated(*Frame) bool { return !t.isSession(nil) && !t.isPhoneCall(nil) }

func (t *trunk) asksAgain(f *Frame) bool { return f.call().Source == t.link.Source }

// hear takes only frames for its area and its number (TS 1-F clause 8.1).
func (t *trunk) hear(f *Frame) {
	if info := f.Info.Value; f.Info.Known && (info.Area != t.config.Area || info.Kind != EndOfTransmission && info.Repeater != t.number) {
		return
	}
	if f.kind() == CallReq {
		if f.Info.Known && f.call().MultiSystem == t.config.multiSite() { // TS 1-F clause 4.2.1
			t.machine.Fire(onCallReq, f)
		}
		return
	}
	if !t.machine.In(requested...) || !t.belongs(f) {
		return
	}
	event := onTraffic
	switch {
	case f.says(EndOfTransmission):
		event = onEOT
	case f.kind() == DiscReq:
		event = onDiscReq
	case f.kind() == VCallReq:
		event = onVCallReq
	case f.kind() == TxRel:
		event = onTxRel
	}
	for _, leg := range t.legs {
		leg.machine.Fire(event, f)
	}
}

// belongs keeps out a radio that has missed the end of an earlier link.
func (t *trunk) belongs(f *Frame) bool {
	if m := f.call(); m != nil {
		return t.involves(m.Source)
	}
	if m, ok := f.Message.(*Authentication); ok {
		return t.involves(m.Source)
	}
	return !f.says(EndOfTransmission) || t.link.target() == f.Info.Value.target() || t.involves(f.Info.Value.ID)
}

func (t *trunk) involves(unit uint16) bool {
	return t.link.Source == unit || t.link.target() == party{unit, true}
}

func (t *trunk) take(link *CallControl) {
	t.links++
	t.link, t.serial, t.legs, t.relay = link, t.links, []*trunk{t}, relay{}
	t.out, t.turns = nil, 0
	t.interruptBeacon()
	t.machine.Start(onTrTch, t.config.TrTch)
}

// seize takes a free repeater for a link that no radio asked for there.
func (t *trunk) seize(link *CallControl) {
	t.take(link)
	t.machine.Fire(onSeize, nil)
}

func (t *trunk) admit(f *Frame) {
	request := f.call()
	for _, other := range t.trunks {
		// The radio never heard that it had this link.
		if other != t && other.machine.In(trQueued, trLinked) && other.link.Source == request.Source {
			other.close()
		}
	}
	t.take(request)
	t.connect()
}

func (t *trunk) close() {
	for _, leg := range t.legs {
		leg.machine.Fire(onClose, nil)
	}
}

// connect answers a request, or leaves it in the queue until each site that has
// its destination also has a free repeater.
func (t *trunk) connect() {
	if t.refusal = t.validate(); t.refusal != 0 {
		t.machine.Fire(onRefuse, nil)
		return
	}
	legs := []*trunk{t}
	for _, site := range t.sites {
		if site != t.Controller && site.serves(t.link.target()) {
			legs = append(legs, site.freeTrunk(t.link.Destination))
		}
	}
	if slices.Contains(legs, nil) {
		t.refusal = queuedForChannel
		return
	}
	for _, leg := range legs[1:] {
		leg.seize(t.link)
	}
	for _, leg := range legs {
		leg.legs = legs
	}
	t.machine.Fire(onAccept, nil)
}

// validate returns why a link is refused, or 0 (TS 1-F clauses 8.2.2, 19.4 and 19.7.2.1).
func (t *trunk) validate() Cause {
	link, target, multiSite := t.link, t.link.target(), t.config.multiSite()
	switch {
	case multiSite && link.Other.Location != t.config.Location.system():
		return notRegistered
	case !link.Emergency && !slices.Contains(t.config.PriorityUnits, link.Source) && t.restriction.bars(link.Source, t.isSession(nil)):
		return callerBarred
	case t.isSession(nil):
		return 0
	case slices.Contains(t.config.BarredUnits, link.Source):
		return callerBarred
	case multiSite && !t.serves(party{link.Source, true}):
		return notRegistered
	case t.isPhoneCall(nil) && !t.config.Phone:
		return serviceUnavailable
	case t.isPhoneCall(nil):
		return 0
	case !target.toUnit && slices.Contains(t.config.BarredGroups, target.id):
		return groupBarred
	case !target.toUnit && t.engaged(target):
		return groupBusy
	case !target.toUnit:
		return 0
	case slices.Contains(t.config.BarredUnits, target.id):
		return calledBarred
	case multiSite && !slices.ContainsFunc(t.sites, func(site *Controller) bool { return site.serves(target) }):
		return calledNotRegistered
	case t.engaged(target):
		return calledBusy
	}
	return 0
}

// engaged reports whether a radio or a group has a link anywhere in the system.
func (c *Controller) engaged(p party) bool {
	for _, site := range c.sites {
		for _, t := range site.trunks {
			if t.machine.In(linkedUp...) && (t.link.target() == p || p.toUnit && t.link.Source == p.id) {
				return true
			}
		}
	}
	return false
}

func (t *trunk) awaitTraffic(*Frame) {
	t.machine.StartInState(onTrHold, float64(len(t.out))*frameSeconds+t.config.TrHoldLost)
}

// release repeats the radio's TX_REL, or sends the repeater's own (TS 1-F clause 8.3.2).
func (t *trunk) release(f *Frame) {
	last := repeaterRelease()
	if f != nil && f.kind() == TxRel {
		last = f.call()
	}
	t.finish(last, releasedCause)
}

func disconnect(cause Cause) func(*trunk, *Frame) {
	return func(t *trunk, _ *Frame) {
		disc := t.link.as(Disc)
		disc.Cause = cause
		t.out = append(t.out, frameOf(disc))
		t.finish(repeaterRelease(), disconnectCauses.of(cause))
	}
}

func (t *trunk) finish(last *CallControl, cause string) {
	t.out = append(t.out, lastFrameOf(last, t.link.target()))
	t.machine.StopAll()
	t.session.machine.Fire(onClose, nil)
	t.endCall(cause)
	others := slices.DeleteFunc(slices.Clone(t.legs), func(leg *trunk) bool { return leg == t })
	for _, leg := range others {
		leg.legs = others
	}
}
