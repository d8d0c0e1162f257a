package tetrapol

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
)

// The states of a terminal's service (5.3).
const (
	switchedOff  fsm.State = "off"
	selecting    fsm.State = "cell selection"
	unregistered fsm.State = "not allowed to register"
	negotiating  fsm.State = "TTI negotiation"
	registering  fsm.State = "registration"
	attaching    fsm.State = "attach"
	registered   fsm.State = "registered"
	switchingOff fsm.State = "detach"
	barred       fsm.State = "barred"
	directMode   fsm.State = "direct mode"
)

const (
	switchOn, switchOff, poweredDown fsm.Event = "switch on", "switch off", "powered down"
	inService, reselect, cellLost    fsm.Event = "in service", "select a cell", "cell lost"
	bar, goDirect                    fsm.Event = "bar", "no emergency service"

	// silentCellSeconds covers two BCH blocks, and hysteresisDB keeps a terminal from
	// moving to and fro. Cell selection is in a part that was not available.
	silentCellSeconds, hysteresisDB = 4.5, 6
)

// registration is what a terminal keeps of its standing with the network.
type registration struct {
	cell *tsdu.SystemInfo
	// registeredIn is the cell in which it has a TTI, or nil, and lastActive when it
	// last showed itself there (5.3.4.2).
	registeredIn *tsdu.SystemInfo
	lastActive   float64
	sequence     int
	// avoided is a cell, counted from 1, that has turned it away.
	avoided                         int
	attached, forced                bool
	trafficDisabled, accessDisabled bool
	powerRequest                    *station.Request
}

var (
	camped = fsm.In(unregistered, negotiating, registering, attaching, registered)
	seeing = fsm.In(selecting, unregistered)
)

var serviceTable = radioTable{Name: "service", Initial: switchedOff, Rows: slices.Concat([]radioRow{
	{From: fsm.In(switchedOff), On: switchOn, If: (*Radio).isKilled, Do: (*Radio).staysDead},
	{From: fsm.In(switchedOff, switchingOff), On: switchOn, To: selecting, Do: (*Radio).selectCell},
	{From: fsm.In(registered), On: switchOn, Do: (*Radio).enterService},
	{From: fsm.In(barred, directMode), On: switchOn, Do: (*Radio).staysDead},
	{From: seeing, On: on(tsdu.DSystemInfo), If: (*Radio).mustAttach, To: attaching, Do: (*Radio).attach},
	{From: seeing, On: on(tsdu.DSystemInfo), If: (*Radio).holdsTTI, To: registered, Do: (*Radio).resume},
	{From: seeing, On: on(tsdu.DSystemInfo), If: (*Radio).mayRegister, To: negotiating, Do: (*Radio).register},
	{From: fsm.In(selecting), On: on(tsdu.DSystemInfo), To: unregistered, Do: (*Radio).turnedAway},
	{From: fsm.In(registered, unregistered), On: on(tsdu.DSystemInfo), If: (*Radio).hearsBetter, To: selecting, Do: (*Radio).selectCell},
	{From: fsm.In(unregistered), On: on(tsdu.DForcedRegistration), Do: (*Radio).force},
	{From: fsm.In(negotiating), On: on(tsdu.DTTIAssignment), To: registering, Do: (*Radio).takeTTI},
	{From: fsm.In(registering, attaching), On: inService, To: registered, Do: (*Radio).enterService},
	{From: fsm.In(registered), On: "T730", Do: (*Radio).reportActivity},
	{From: fsm.In(registered), On: switchOff, If: (*Radio).mustDetach, To: switchingOff, Do: (*Radio).detach},
	{On: switchOff, To: switchedOff, Do: (*Radio).powerDown},
	{From: fsm.In(switchingOff), On: poweredDown, To: switchedOff, Do: (*Radio).powerDown},
	{From: camped, On: bar, To: barred, Do: (*Radio).leaveCell},
	{From: camped, On: goDirect, To: directMode, Do: (*Radio).leaveCell},
}, rowsOn(radioRow{From: append(fsm.In(selecting), camped...), To: selecting, Do: (*Radio).selectCell}, cellLost, reselect))}

// SwitchOn succeeds once the terminal is in service.
func (r *Radio) SwitchOn(request *station.Request) {
	r.power(request)
	r.service.Fire(switchOn, nil)
}

// SwitchOff detaches first, where the cell wants that (5.2.7).
func (r *Radio) SwitchOff(request *station.Request) {
	r.power(request)
	r.service.Fire(switchOff, nil)
}

func (r *Radio) power(request *station.Request) {
	r.powerRequest.Fail("overtaken")
	r.powerRequest = request
}

func (r *Radio) powerFailed(cause string) {
	r.powerRequest.Fail(cause)
	r.powerRequest = nil
}

func (r *Radio) isKilled(tsdu.TSDU) bool { return r.accessDisabled }
func (r *Radio) staysDead(tsdu.TSDU)     { r.powerFailed("not in service") }
func (r *Radio) turnedAway(tsdu.TSDU)    { r.powerFailed("registration class too low") }

// bestCell returns the strongest in range, or -1.
func (r *Radio) bestCell() (best int, bestLevel float64) {
	const shunnedDB = 200
	best = -1
	for cell := range r.config.Cells {
		level, inRange := r.config.Level(cell)
		if cell+1 == r.avoided {
			level -= shunnedDB
		}
		if inRange && (best < 0 || level > bestLevel) {
			best, bestLevel = cell, level
		}
	}
	return best, bestLevel
}

func (r *Radio) hearsBetter(tsdu.TSDU) bool {
	_, best := r.bestCell()
	level, _ := r.config.Level(r.tuning.Cell)
	return best >= level+hysteresisDB && r.transaction.In(idle) && r.voice.In(standby) && !r.control.Busy()
}

// abandon ends whatever was under way on the cell.
func (r *Radio) abandon(cause string) {
	r.voice.Fire(leave, nil)
	r.endCall(cause)
	r.dropTransaction(cause)
	r.control.Clear()
}

func (r *Radio) selectCell(tsdu.TSDU) {
	r.abandon("cell lost")
	best, _ := r.bestCell()
	r.tuning = Tuning{Cell: best}
	r.service.Start(cellLost, silentCellSeconds)
}

func (r *Radio) leaveCell(tsdu.TSDU) {
	r.abandon("not in service")
	r.dropWaiting("not in service")
	r.tuning = Tuning{Cell: -1}
	r.service.StopAll()
}

func (r *Radio) powerDown(tsdu.TSDU) {
	r.leaveCell(nil)
	if r.cell != nil && !r.cell.Attach {
		r.registeredIn = nil // the cell will learn of its return only by a registration
	}
	r.attached, r.forced, r.avoided = false, false, 0
	r.powerRequest.Succeed()
	r.powerRequest = nil
}

// holdsTTI applies 5.3.1.1 and table 3.
func (r *Radio) holdsTTI(t tsdu.TSDU) bool {
	return r.registeredIn != nil && sameCell(r.registeredIn, t.(*tsdu.SystemInfo)) && r.now-r.lastActive < r.config.Parameters["T731"]
}

func (r *Radio) mustAttach(t tsdu.TSDU) bool {
	return r.holdsTTI(t) && !r.attached && t.(*tsdu.SystemInfo).Attach
}

func (r *Radio) mustDetach(tsdu.TSDU) bool { return r.cell.Attach }

func (r *Radio) mayRegister(t tsdu.TSDU) bool {
	return r.forced || t.(*tsdu.SystemInfo).RegistrationClass <= r.config.Class
}

func (r *Radio) force(t tsdu.TSDU) {
	r.forced = r.forced || t.(*tsdu.ForcedRegistration).Terminal == tsdu.RFSI(r.config.ID)
}

func (r *Radio) camp(t tsdu.TSDU) {
	r.cell = t.(*tsdu.SystemInfo)
	r.tuning.UplinkCode = uint8(r.cell.UplinkScrambling)
}

func (r *Radio) resume(t tsdu.TSDU) {
	r.camp(t)
	r.enterService(nil)
}

func (r *Radio) enterService(tsdu.TSDU) {
	r.attached = true
	r.service.Start("T730", max(0, r.lastActive+r.config.Parameters["T730"]-r.now))
	r.powerRequest.Succeed()
	r.powerRequest = nil
}

// active notes a transaction that succeeded (5.3.4.2).
func (r *Radio) active() {
	r.lastActive = r.now
	r.service.Start("T730", r.config.Parameters["T730"])
}

// startAgain gives up the TTI and looks for a cell.
func (r *Radio) startAgain() {
	r.registeredIn = nil
	r.service.Fire(reselect, nil)
}

func (r *Radio) attach(t tsdu.TSDU) {
	r.camp(t)
	r.control.SendShort(tsdu.Named{TSDU: &tsdu.Typed{Code: tsdu.UAttach}}, func(delivered bool) {
		if delivered {
			r.service.Fire(inService, nil)
		} else if r.service.In(attaching) {
			r.startAgain() // 5.2.6.4
		}
	})
}

func (r *Radio) detach(tsdu.TSDU) {
	r.abandon("switched off")
	r.dropWaiting("switched off")
	r.control.SendShort(tsdu.Named{TSDU: &tsdu.Typed{Code: tsdu.UDetach}}, func(bool) { r.service.Fire(poweredDown, nil) })
}

// register asks for a TTI under a random identity, with the registration queued
// behind that (5.3.2.1).
func (r *Radio) register(t tsdu.TSDU) {
	r.camp(t)
	r.registeredIn = nil
	r.sequence = (r.sequence + 1) & 0xffff
	r.control.Rename(mac.Address(firstRTI+r.config.Rand.IntN(rtis)), r.now)
	r.control.Clear()
	r.begin(&procedure{
		application: registrationApplication, guard: "T702", done: r.registrationAnswered,
		first: &tsdu.RegistrationRequest{
			Terminal: tsdu.RFSI(r.config.ID), System: r.cell.Network<<4 | r.cell.Version,
			Serial: serialOf(r.config.ID), Sequence: r.sequence,
		},
		failed: func(tsdu.TSDU) {
			if r.service.In(negotiating, registering) {
				r.startAgain() // 5.3.2.2, 5.3.3.3
			}
		},
	})
}

func (r *Radio) takeTTI(t tsdu.TSDU) {
	assignment := t.(*tsdu.Typed)
	if assignment.Cause != tsdu.Normal {
		r.avoided = r.tuning.Cell + 1
		r.startAgain()
		return
	}
	r.control.Rename(mac.Address(assignment.Value), r.now)
}

func (r *Radio) registrationAnswered(t tsdu.TSDU) {
	own := tsdu.RFSI(r.config.ID)
	nak, refused := t.(*tsdu.RegistrationNak)
	// Each of these waits for X_EMPTY to go.
	switch ack, accepted := t.(*tsdu.RegistrationAck); {
	case accepted && ack.Terminal == own:
		r.registeredIn, r.forced, r.avoided = r.cell, false, 0
		r.service.Fire(inService, nil)
	case refused && nak.Terminal == own && nak.Cause != tsdu.Congestion:
		r.powerFailed(nak.Cause.String())
		r.service.StartInState(bar, lastWordSeconds)
	default: // 5.3.3.1, 5.3.3.3
		r.avoided = r.tuning.Cell + 1
		r.service.StartInState(reselect, lastWordSeconds)
	}
}

func (r *Radio) reportActivity(tsdu.TSDU) {
	r.enqueue(&procedure{
		application: registrationApplication, first: &tsdu.Typed{Code: tsdu.ULocationActivity}, guard: "T702",
		failed: func(t tsdu.TSDU) {
			if t != nil && t.Op() == tsdu.DRefusal { // 5.3.4.5
				r.startAgain()
			} else {
				r.service.Start("T730", silentCellSeconds)
			}
		},
	})
}
