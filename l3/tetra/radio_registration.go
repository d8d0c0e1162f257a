package tetra

import (
	"math"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// This file holds a radio's registration and de-registration (16.4 and 16.6).

const (
	mmOff           fsm.State = "OFF"
	mmNoCell        fsm.State = "WAITING-FOR-CELL"
	mmRegistering   fsm.State = "REGISTERING"
	mmRetrying      fsm.State = "WAITING-TO-RETRY"
	mmInService     fsm.State = "IN-SERVICE"
	mmDeregistering fsm.State = "DEREGISTERING"

	switchOn     fsm.Event = "switch on"
	registerNow  fsm.Event = "TNMM-REGISTRATION"
	switchOff    fsm.Event = "TNMM-DEREGISTRATION"
	deregistered fsm.Event = "MLE-REPORT"
	mleLink      fsm.Event = "MLE-LINK"
	mleBreak     fsm.Event = "MLE-BREAK"
	retryDue     fsm.Event = "retry"
	t351         fsm.Event = "T351"
)

var (
	mmAsking = fsm.In(mmRegistering, mmRetrying)
	mmInCell = fsm.In(mmRegistering, mmRetrying, mmInService)
)

var mmTable = fsm.Table[*Radio, input]{Name: "MM", Initial: mmOff, Rows: []radioRow{
	{From: fsm.In(mmOff, mmDeregistering), On: switchOn, To: mmNoCell, Do: (*Radio).activate},
	{From: fsm.In(mmInService), On: switchOn, Do: func(_ *Radio, in input) { in.request.Succeed() }},
	{On: switchOn, Do: (*Radio).awaitRegistration},

	{From: fsm.In(mmNoCell), On: mleLink, If: (*Radio).inRegisteredArea, To: mmInService, Do: (*Radio).resume},
	{From: fsm.In(mmNoCell), On: mleLink, To: mmRegistering, Do: (*Radio).updateInNewArea},
	{From: fsm.In(mmInService), On: registerNow, To: mmRegistering, Do: (*Radio).updatePeriodically},
	{From: mmAsking, On: registerNow, Do: (*Radio).awaitRegistration},
	{On: registerNow, Do: func(_ *Radio, in input) { in.request.Fail(notInService) }},
	{From: mmInCell, On: "D-LOCATION UPDATE COMMAND", To: mmRegistering, Do: (*Radio).updateOnCommand},

	{From: mmInCell, On: "D-LOCATION UPDATE ACCEPT", To: mmInService, Do: (*Radio).accepted},
	{From: mmAsking, On: "D-LOCATION UPDATE REJECT", To: mmRetrying, Do: (*Radio).rejected},
	{From: fsm.In(mmRegistering), On: t351, If: (*Radio).inRegisteredArea, To: mmInService, Do: (*Radio).keepRegistration},
	{From: fsm.In(mmRegistering), On: transferFailed, If: (*Radio).inRegisteredArea, To: mmInService, Do: (*Radio).keepRegistration},
	{From: fsm.In(mmRegistering), On: t351, To: mmRetrying, Do: (*Radio).backOff},
	{From: fsm.In(mmRegistering), On: transferFailed, To: mmRetrying, Do: (*Radio).backOff},
	{From: fsm.In(mmRetrying), On: retryDue, To: mmRegistering, Do: (*Radio).demandUpdate},

	{From: fsm.In(mmInService), On: mleBreak, To: mmNoCell},
	{From: mmAsking, On: mleBreak, To: mmNoCell, Do: func(r *Radio, _ input) { r.registering.area = maybe[uint16]{} }},

	{From: fsm.In(mmInService), On: switchOff, To: mmDeregistering, Do: (*Radio).deregister},
	{On: switchOff, To: mmOff, Do: (*Radio).deactivate},
	{From: fsm.In(mmDeregistering), On: deregistered, To: mmOff, Do: (*Radio).deactivate},
}}

// registering is the state of a radio's registration.
type registering struct {
	// area is the location area in which it is registered.
	area maybe[uint16]
	// known is set once the network has accepted it since it was switched on.
	known      bool
	kind       updateType
	withGroups bool
	// demands counts those sent, and the others what went wrong since the last success.
	demands, unanswered, systemRejections int
	waiting                               []*station.Request
	leaving                               *station.Request
}

// conclude ends the requests that wait for a registration, with "" in success.
func (g *registering) conclude(failure string) {
	for _, request := range g.waiting {
		if failure == "" {
			request.Succeed()
		} else {
			request.Fail(failure)
		}
	}
	g.waiting = nil
}

// SwitchOn switches the radio on. The request succeeds once it has registered.
func (r *Radio) SwitchOn(request *station.Request) { r.mm.Fire(switchOn, input{request: request}) }

// SwitchOff de-registers and switches the radio off.
func (r *Radio) SwitchOff(request *station.Request) { r.mm.Fire(switchOff, input{request: request}) }

// Register makes a periodic location update.
func (r *Radio) Register(request *station.Request) { r.mm.Fire(registerNow, input{request: request}) }

func (r *Radio) inService() bool { return r.mm.In(mmInCell...) && r.inRegisteredArea(input{}) }

func (r *Radio) inRegisteredArea(input) bool { return r.registering.area == some(r.cells.la) }

func (r *Radio) awaitRegistration(in input) {
	r.registering.waiting = append(r.registering.waiting, in.request)
}

func (r *Radio) activate(in input) {
	r.deactivate(input{})
	r.awaitRegistration(in)
	r.mle.Fire(mleActivate, input{})
}

func (r *Radio) resume(input) {
	r.registering.conclude("")
	r.cc.Fire(mleResume, input{})
}

func (r *Radio) updateInNewArea(input) {
	g := &r.registering
	switch g.area, g.withGroups = (maybe[uint16]{}), true; {
	case !g.known:
		g.kind = itsiAttach
	case r.call != nil:
		g.kind = restorationUpdate
	default:
		g.kind = roamingUpdate
	}
	// Energy economy ends with the registered area (16.7.1).
	r.link.SetEconomy(0, 1, 1)
	r.demandUpdate(input{})
}

func (r *Radio) updatePeriodically(in input) {
	r.awaitRegistration(in)
	r.registering.kind, r.registering.withGroups = periodicUpdate, false
	r.demandUpdate(in)
}

func (r *Radio) updateOnCommand(in input) {
	g := &r.registering
	g.kind, g.withGroups = demandUpdate, in.body.(*dLocationUpdateCommand).reportGroups || !g.area.present
	r.demandUpdate(in)
}

func (r *Radio) demandUpdate(input) {
	// Voice without end-to-end encryption, on EN 300 392-2 V3.2.1 or later (table 16.31).
	class := classOfMS{abilities: 0b0001_1000_0000_0000, version: 0b011}
	g := &r.registering
	p := &uLocationUpdateDemand{kind: g.kind}
	if g.kind == itsiAttach {
		p.class = some(class)
	}
	if g.kind == demandUpdate {
		p.ssi, p.network = some(r.config.SSI), some(network{uint16(r.config.MCC), uint16(r.config.MNC)})
	}
	if r.saving.wanted != 0 {
		p.energyMode = some(uint8(r.saving.wanted))
	}
	if g.withGroups {
		if r.groups.attached = nil; len(r.groups.wanted) > 0 {
			p.options = withElement(mmUplinkElements, "group_identity_location_demand",
				&groupLocationDemand{detachAll: true, options: uplinkChanges(r.groups.wanted, false)})
		}
	}
	g.demands++
	demand := g.demands
	r.mm.StartInState(t351, r.config.Parameters.T351)
	r.send("U-LOCATION UPDATE DEMAND", p, mac.Outgoing{Done: ifLost(r.mm, func() bool { return g.demands == demand })})
}

func (r *Radio) accepted(in input) {
	p, g := in.body.(*dLocationUpdateAccept), &r.registering
	g.area, g.known, g.unanswered, g.systemRejections = some(r.cells.la), true, 0, 0
	groups, _ := find[groupLocationAccept](&p.options)
	r.takeGroups(&groups.answer.options)
	if p.energySaving.present {
		r.sleepAs(p.energySaving.value)
	}
	r.config.Observer.Note("registered in location area %d", r.cells.la)
	r.resume(in)
}

// rejected acts on the cause as in 16.4.1.1.
func (r *Radio) rejected(in input) {
	// The causes of table 16.81.
	const (
		itsiUnknown, illegalMS, migrationNotSupported              = 1, 2, 12
		networkFailure, congestion, elementError, consistencyError = 5, 6, 9, 10
	)
	cause, g, c := in.body.(*dLocationUpdateReject).cause, &r.registering, &r.cells
	g.area = maybe[uint16]{}
	r.config.Observer.Note("registration refused: %s", cause)
	g.conclude(cause.String())
	switch cause {
	case networkFailure, congestion, elementError, consistencyError:
		r.mm.StartInState(retryDue, r.config.Parameters.T351*(0.5+r.config.Rand.Float64()))
		return
	case itsiUnknown, illegalMS, migrationNotSupported:
		until, cells := r.now+r.config.Parameters.T351, []int64{c.serving.hz}
		if g.systemRejections++; g.systemRejections >= r.config.Parameters.N351 {
			until, cells = math.Inf(1), append(cells, r.config.CarriersHz...)
		}
		c.bar(cells, until)
	default:
		c.barredLAs = append(c.barredLAs, c.la)
	}
	// Late enough for the rejection to have been acknowledged.
	r.mle.StartInState(mleReject, 0.3)
}

func (c *selection) bar(cells []int64, until float64) {
	if c.barredUntil == nil {
		c.barredUntil = map[int64]float64{}
	}
	for _, hz := range cells {
		c.barredUntil[hz] = until
	}
}

const noAnswer = "no answer"

// keepRegistration follows an update without answer, after which the one before holds
// (16.4).
func (r *Radio) keepRegistration(input) {
	if r.registering.withGroups {
		r.groups.attached = append(r.groups.attached[:0], r.groups.wanted...)
	}
	r.registering.conclude(noAnswer)
}

func (r *Radio) backOff(input) {
	const reportAfter, longestSeconds = 4, 16
	g := &r.registering
	if g.unanswered++; g.unanswered == reportAfter {
		g.conclude(noAnswer)
	}
	r.mm.StartInState(retryDue, min(math.Exp2(float64(g.unanswered-1)), longestSeconds)*r.config.Rand.Float64())
}

func (r *Radio) deregister(in input) {
	r.cc.Fire(channelLost, input{cause: switchedOff})
	r.link.Quit()
	r.registering.leaving = in.request
	r.send("U-ITSI DETACH", &uITSIDetach{}, mac.Outgoing{Done: func(bool) { r.mm.Fire(deregistered, input{}) }})
}

func (r *Radio) deactivate(in input) {
	g := &r.registering
	r.cc.Fire(channelLost, input{cause: switchedOff})
	r.mle.Fire(mleDeactivate, input{})
	r.link.SetEconomy(0, 1, 1)
	g.conclude(switchedOff)
	g.leaving.Succeed()
	in.request.Succeed()
	*g, r.groups.attached, r.left = registering{demands: g.demands}, nil, dummyCall
}
