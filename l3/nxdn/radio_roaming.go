package nxdn

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
)

// The states of roaming. TS 1-F figure 6.1-1 calls the one in service idle or active.
const (
	suOff         fsm.State = "off"
	suRoaming     fsm.State = "roaming"
	suRegistering fsm.State = "registering"
	suInService   fsm.State = "in service"
	suClearing    fsm.State = "clearing"
)

// What happens in roaming.
const (
	onPowerOn    fsm.Event = "power on"
	onPowerOff   fsm.Event = "power off"
	onSiteChange fsm.Event = "site change"
	onSiteID     fsm.Event = "Site ID"
	onRegComm    fsm.Event = "REG_COMM"
	onDwell      fsm.Event = "Tr_site + 1 s"
	onHunt       fsm.Event = "hunt"
	onSilence    fsm.Event = "silent home"
)

// barredSeconds is how long a site that gave no service is passed over (TS 1-F clause 6.1.1).
const barredSeconds = 10

// roamer is a radio's choice of site.
type roamer struct {
	plan        SitePlan
	barredUntil map[Location]float64
	// resting is set while every site is barred, and lastFailure says why the latest is.
	resting     bool
	lastFailure string

	home, secondary uint8
	// onSecondary is set while the home repeater is silent, and secondaryHeard once
	// the other has shown itself.
	onSecondary, secondaryHeard bool
	attached                    []uint16
	restriction                 Restriction
	nextAccess                  float64

	// switches is what the user has done to the radio, and current the one in hand.
	switches []switching
	current  switching
}

type switching struct {
	event   fsm.Event
	request *station.Request
}

// roamingTable is TS 1-F clauses 6.1, 9 and 19.2.
var roamingTable = fsm.Table[*Radio, *Frame]{Name: "roaming", Initial: suOff, Rows: []fsm.Row[*Radio, *Frame]{
	{From: fsm.In(suOff), On: onPowerOn, If: (*Radio).multiSite, To: suRoaming, Do: (*Radio).hunt},
	{From: fsm.In(suOff), On: onPowerOn, To: suInService, Do: (*Radio).enterSingleSite},
	{From: fsm.In(suInService), On: onPowerOn, Do: (*Radio).finishSwitch},

	{From: fsm.In(suRoaming), On: onHunt, Do: (*Radio).hunt},
	{From: fsm.In(suRoaming), On: onDwell, Do: (*Radio).passOver},
	{From: fsm.In(suRoaming), On: onSiteChange, Do: (*Radio).passOver},
	{From: fsm.In(suRoaming), On: onSiteID, To: suRegistering, Do: (*Radio).register},
	{From: fsm.In(suInService), On: onRegComm, If: (*Radio).multiSite, To: suRegistering, Do: (*Radio).register},
	{From: fsm.In(suRegistering), On: onAccept, To: suInService, Do: (*Radio).enterService},
	{From: fsm.In(suRegistering, suInService), On: onRefuse, To: suRoaming, Do: (*Radio).passOver},

	{From: fsm.In(suInService), On: onSilence, If: (*Radio).active, Do: (*Radio).watchHome},
	{From: fsm.In(suInService), On: onSilence, If: (*Radio).hasOtherHome, Do: (*Radio).switchHome},
	{From: fsm.In(suInService), On: onSilence, If: (*Radio).multiSite, To: suRoaming, Do: (*Radio).passOver},
	{From: fsm.In(suInService), On: onSilence, Do: (*Radio).enterSingleSite},

	{From: fsm.In(suInService), On: onPowerOff, If: (*Radio).multiSite, To: suClearing, Do: (*Radio).clearRegistration},
	{From: fsm.In(suInService), On: onSiteChange, If: (*Radio).multiSite, To: suClearing, Do: (*Radio).clearRegistration},
	{From: fsm.In(suClearing), On: onDone, If: (*Radio).changesSite, To: suRoaming, Do: (*Radio).passOver},
	{From: fsm.In(suClearing), On: onDone, To: suOff, Do: (*Radio).powerDown},
	{On: onPowerOff, To: suOff, Do: (*Radio).powerDown},
	{On: onKill, To: suOff, Do: (*Radio).powerDown},
}}

// SwitchOn succeeds once the radio is in service. If no site takes it, it fails
// and the radio hunts on.
func (r *Radio) SwitchOn(request *station.Request) {
	if r.killed {
		request.Fail("killed")
		return
	}
	r.switches = append(r.switches, switching{onPowerOn, request})
}

// SwitchOff ends what the radio is doing, and clears its registration (TS 1-F clause 9.3).
func (r *Radio) SwitchOff(request *station.Request) { r.interrupt(switching{onPowerOff, request}) }

// ChangeSite clears the registration and hunts from the next site (TS 1-F clause 6.1).
func (r *Radio) ChangeSite(request *station.Request) {
	if !r.multiSite(nil) || r.roaming.In(suOff) {
		request.Fail(noService)
		return
	}
	r.interrupt(switching{onSiteChange, request})
}

func (r *Radio) interrupt(s switching) {
	if !r.roaming.In(suClearing) {
		r.dropJobs(cancelled)
		r.hangUp()
	}
	r.switches = append(r.switches, s)
}

func (r *Radio) serveSwitches() {
	for len(r.switches) > 0 && r.link.In(suIdle) && !r.roaming.In(suClearing) {
		r.current.request.Fail(cancelled)
		r.current = pop(&r.switches)
		r.roaming.Fire(r.current.event, nil)
	}
}

func (r *Radio) finishSwitch(*Frame) {
	r.current.request.Succeed()
	r.current = switching{}
}

func (r *Radio) powerDown(*Frame) {
	r.finishSwitch(nil)
	r.roaming.StopAll()
	clear(r.barredUntil)
	r.resting = false
	r.tune(0)
	if len(r.switches) == 0 {
		r.dropJobs("switched off")
	}
}

func (r *Radio) multiSite(*Frame) bool { return r.plan.multiSite() }

func (r *Radio) active(*Frame) bool { return !r.link.In(suIdle) }

func (r *Radio) changesSite(*Frame) bool { return r.current.event == onSiteChange }

// hunt starts with the site that the radio was last on (TS 1-F clause 6.1.1).
func (r *Radio) hunt(*Frame) {
	sites := r.config.Sites
	first, soonest := max(r.siteIndex(r.plan.Location), 0), r.now+barredSeconds
	for _, plan := range slices.Concat(sites[first:], sites[:first]) {
		if until := r.barredUntil[plan.Location]; until > r.now {
			soonest = min(soonest, until)
			continue
		}
		r.plan, r.resting, r.restriction, r.lastFailure, r.freeUntil = plan, false, Restriction{}, "", 0
		r.tune(r.base())
		r.roaming.StartInState(onDwell, r.config.TrSite+1)
		return
	}
	if r.lastFailure == "" {
		r.lastFailure = noService
	}
	r.current.request.Fail(r.lastFailure)
	r.current, r.resting = switching{}, true
	r.tune(0)
	// The added frame keeps rounding from waking it before the bar has run out.
	r.roaming.StartInState(onHunt, soonest-r.roaming.Now()+frameSeconds)
}

func (r *Radio) siteIndex(location Location) int {
	return slices.IndexFunc(r.config.Sites, func(p SitePlan) bool { return p.Location == location })
}

func (r *Radio) passOver(*Frame) {
	r.roaming.Stop(onDwell)
	r.barredUntil[r.plan.Location] = r.now + barredSeconds
	r.hunt(nil)
}

// refuseSite leaves a site that gives no service.
func (r *Radio) refuseSite(failure string) {
	r.lastFailure = failure
	r.roaming.Fire(onRefuse, nil)
}

func (r *Radio) enterSingleSite(*Frame) {
	r.home = r.plan.Home(r.config.ID)
	r.secondary = r.plan.Secondary[r.home]
	r.enterService(nil)
}

func (r *Radio) enterService(*Frame) {
	r.onSecondary = false
	r.tune(r.base())
	r.watchHome(nil)
	r.finishSwitch(nil)
}

// watchHome lets one beacon be missed.
func (r *Radio) watchHome(*Frame) {
	interval := r.config.TrIdle
	if r.multiSite(nil) {
		interval = r.config.TrSite
	}
	r.roaming.StartInState(onSilence, 2*interval+1)
}

func (r *Radio) hasOtherHome(*Frame) bool {
	return r.onSecondary && r.secondaryHeard || !r.onSecondary && r.secondary != 0
}

func (r *Radio) switchHome(*Frame) {
	r.onSecondary, r.secondaryHeard = !r.onSecondary, false
	r.observer.Note("waits on repeater %d", r.base())
	r.tune(r.base())
	r.watchHome(nil)
}

// hearSite takes what a frame says of the site, and of the radio's place in it.
func (r *Radio) hearSite(f *Frame) {
	info := &f.Info.Value
	if m, ok := f.Message.(*Broadcast); ok && m.Type == SrvInfo {
		r.restriction = m.Restriction
	}
	switch {
	case f.says(SiteID) && r.roaming.In(suRoaming) && uint16(info.Site) == r.plan.Location.Site:
		r.roaming.Fire(onSiteID, f)
	case !r.roaming.In(suInService):
	case r.restriction.Maintenance && !r.config.Priority && !r.active(nil): // TS 1-F clause 19.7.2.3
		r.refuseSite("maintenance")
	case f.says(RegistrationCommand) && info.ID == r.config.ID && !r.active(nil):
		r.roaming.Fire(onRegComm, f)
	case r.onSecondary && f.isBeacon() && (!f.says(IdleRepeater) || info.Other != r.home):
		// Only the added idle message says that the home is still out of order.
		r.secondaryHeard = true
	default:
		r.watchHome(nil)
	}
}
