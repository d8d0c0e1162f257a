package dmr

import (
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/l3/station"
)

// MaxGroups is the length of a subscription list (6.4.4.1.13.2).
const MaxGroups = 7

// registration is a radio's standing with its network (6.4).
type registration struct {
	// held says that the network has accepted the radio in area.
	held   bool
	area   int
	denied []denial
	// massAt, if not 0, is when to register again, within a window that ends at massUntil.
	massAt, massUntil float64
	// foundAt and servedAt are when the radio last had a site, and service there.
	foundAt, servedAt         float64
	switchingOn, switchingOff *station.Request
}

type denial struct {
	area  int
	until float64
}

// areaOf returns SYS_AREA (6.4.1.2).
func (r *Radio) areaOf(code SiteCode) int {
	if r.config.AreaBits == 0 {
		return code.Site()
	}
	return code.Site() >> max(modelSiteBits[code.Model()]-r.config.AreaBits, 0)
}

func (r *Radio) deniedIn(area int) bool {
	return slices.ContainsFunc(r.registration.denied, func(d denial) bool { return d.area == area && r.now < d.until })
}

func (r *Radio) inService() bool {
	g := &r.registration
	return r.acquisition.In(stConfirmed) && (!r.control.Register || g.held && g.area == r.areaOf(r.control.System))
}

// SwitchOn succeeds when the radio is in service.
func (r *Radio) SwitchOn(user *station.Request) {
	switch {
	case r.killed:
		user.Fail("the radio is killed")
	case r.registration.switchingOff != nil:
		r.finishSwitchingOff(radioInput{})
		r.SwitchOn(user)
	case r.acquisition.In(stOff):
		r.registration = registration{switchingOn: user, foundAt: r.now} // 6.4.4.1.9, table 6.8
		r.acquisition.Fire(evStarted, radioInput{})
	default:
		user.Fail("the radio is already on")
	}
}

// SwitchOff de-registers if it can within T_dereg (6.4.6).
func (r *Radio) SwitchOff(user *station.Request) {
	if r.acquisition.In(stOff) || r.registration.switchingOff != nil {
		user.Fail("the radio is off")
		return
	}
	r.abandonJobs("switched off")
	r.registration.switchingOff = user
	r.access.Start(tDereg, r.timer(tDereg))
	if r.payload.Fire(evHangUp, radioInput{}); !r.registration.held {
		r.finishSwitchingOff(radioInput{})
		return
	}
	r.enqueue(&job{Request: Request{Service: Service{Kind: RegistrationService}}, concluded: func(*Ack) { r.finishSwitchingOff(radioInput{}) }})
}

func (r *Radio) finishSwitchingOff(radioInput) {
	user := r.registration.switchingOff
	r.stop("switched off")
	user.Succeed()
}

func (r *Radio) abandonJobs(cause string) {
	for _, j := range r.withdrawJobs(func(*job) bool { return true }) {
		j.user.Fail(cause)
	}
}

func (r *Radio) stop(cause string) {
	r.abandonJobs(cause)
	r.registration.switchingOn.Fail(cause)
	r.registration, r.sleep, r.outbox, r.session.cause = registration{}, sleep{}, nil, cause
	r.access.StopAll()
	for _, m := range [...]*radioMachine{r.acquisition, r.called, r.payload} {
		m.Fire(evStopped, radioInput{})
	}
}

// keepRegistered registers when the radio must (6.4.3, 6.4.5.1), and gives up on
// what has waited too long for service.
func (r *Radio) keepRegistered() {
	g := &r.registration
	if r.acquisition.In(stOff) || g.switchingOff != nil {
		return
	}
	if !r.acquisition.In(stHunting) {
		g.foundAt = r.now
	}
	if r.inService() || r.acquisition.In(stOnPayload) {
		g.switchingOn.Succeed()
		g.servedAt, g.switchingOn = r.now, nil
	} else {
		r.giveUpWithoutService()
	}
	massDue := g.massAt != 0 && r.now >= g.massAt && r.atRest(radioInput{})
	registering := len(r.attempt.jobs) > 0 && r.attempt.jobs[0].Kind == RegistrationService
	if r.acquisition.In(stConfirmed) && !registering && (massDue || !r.inService()) {
		g.massAt = 0
		r.enqueueFirst(r.newRegistration(r.groups, nil))
	}
}

func (r *Radio) giveUpWithoutService() {
	g, since := &r.registration, r.now-r.timer(tRandTC)
	if g.foundAt < since {
		g.switchingOn.Fail("no service")
		g.switchingOn = nil
	}
	for _, j := range r.withdrawJobs(func(j *job) bool { return j.user != nil && max(j.queuedAt, g.servedAt) < since }) {
		j.user.Fail("no service")
	}
}

// newRegistration follows table 6.9 and 6.4.4.1.13.
func (r *Radio) newRegistration(groups []Address, user *station.Request) *job {
	j := &job{user: user, Request: Request{Service: Service{Kind: RegistrationService, Register: true, PowerSave: r.config.PowerSave}}}
	switch {
	case len(groups) > 1:
		j.upload = UDT{UDTHeader: UDTHeader{Format: UDTAddresses}, Addresses: groups}.inbound(r.to(gatewayAttach), false)
		j.TargetContents, j.Target, j.ShortDataBlocks, j.PowerSave = targetIsList, gatewayAttach, j.upload.appended(), 0
	case len(groups) == 1:
		j.TargetContents, j.Target = targetIsGroup, groups[0]
	case user != nil:
		j.TargetContents = targetIsGroup
	}
	j.concluded = func(ack *Ack) {
		if ack != nil {
			r.concludeRegistration(j, groups, ack)
		}
	}
	return j
}

func (r *Radio) concludeRegistration(j *job, groups []Address, ack *Ack) {
	const deniedListLength = 8 // table 6.8
	g, area := &r.registration, r.areaOf(r.control.System)
	if ack.Reason == reasonRegistrationDenied {
		until := math.Inf(1)
		if lifetime := r.timer(tDenReg); lifetime > 0 {
			until = r.now + lifetime
		}
		g.denied = append(g.denied[max(len(g.denied)+1-deniedListLength, 0):], denial{area, until})
	}
	if ack.Reason.refuses() {
		j.user.Fail(ack.Reason.String())
		g.switchingOn.Fail(ack.Reason.String())
		g.switchingOn = nil
		r.acquisition.Fire(evLeave, radioInput{})
		return
	}
	g.held, g.area, r.groups, r.sleep.request = true, area, nil, 0
	if ack.Reason == reasonRegistered && ack.Response != 0 {
		r.sleep.request, r.sleep.offset = j.PowerSave, ack.Response
	}
	for i, group := range groups {
		if ack.Reason == reasonRegistered || ack.Response>>(MaxGroups-1-i)&1 == 1 { // table 6.10
			r.groups = append(r.groups, group)
		} else {
			r.note("group %d is refused", group)
		}
	}
	if len(r.groups) < len(groups) {
		j.user.Fail("group refused")
	} else {
		j.user.Succeed()
	}
}

// Attach adds the request's group to the radio's subscription.
func (r *Radio) Attach(user *station.Request) { r.changeGroup(user, true) }

// Detach removes the request's group from the radio's subscription.
func (r *Radio) Detach(user *station.Request) { r.changeGroup(user, false) }

func (r *Radio) changeGroup(user *station.Request, attach bool) {
	if !r.usable(user) {
		return
	}
	groups := r.groups
	for _, j := range r.attempt.jobs {
		if j.Kind == RegistrationService {
			groups = j.subscription()
		}
	}
	groups = slices.DeleteFunc(slices.Clone(groups), func(group Address) bool { return group == targetOf(user) })
	if attach {
		groups = append(groups, targetOf(user))
	}
	if len(groups) > MaxGroups || len(groups) > 1 && r.config.PowerSave != 0 {
		user.Fail("too many groups")
		return
	}
	r.enqueue(r.newRegistration(groups, user))
}

// subscription returns the groups that a registration asks for.
func (j *job) subscription() []Address {
	if j.upload != nil {
		return j.upload.Addresses
	}
	if j.TargetContents == targetIsGroup && j.Target != addressNull {
		return []Address{j.Target}
	}
	return nil
}

func targetOf(user *station.Request) Address { return Address(user.Target.Value) }

// scheduleMassRegistration follows 6.4.5.1.
func (r *Radio) scheduleMassRegistration(m MassRegistration) {
	g, window := &r.registration, windowSeconds[m.Window]
	switch {
	case !matchesMask(r.config.ID, m.Radio, m.Mask):
	case m.Window == 0:
		g.massAt, g.massUntil = 0, 0
	case r.now >= g.massUntil:
		g.massAt, g.massUntil = r.now+window*r.config.Rand.Float64(), r.now+window
	}
}
