package mpt1327

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
)

// The states of control channel acquisition. Those that sample a channel are the
// sequences of MPT 1343 clause 9.3.3, and each is entered by an event of its name.
const (
	off               fsm.State = "off"
	resuming          fsm.State = "resuming"
	singleChannel     fsm.State = "single channel hunt"
	preferentialHunt  fsm.State = "preferential hunt"
	normalHunt        fsm.State = "normal hunt"
	comprehensiveHunt fsm.State = "comprehensive hunt"
	fallBackHunt      fsm.State = "fall-back hunt"
	finalChecking     fsm.State = "final checking"
	awaitingAloha     fsm.State = "awaiting Aloha"
	confirmed         fsm.State = "confirmed"
	inTraffic         fsm.State = "traffic"

	switchedOff   fsm.Event = "switch-off"
	sampleOver    fsm.Event = "nothing found"
	codeVerified  fsm.Event = "SYS verified"
	channelPassed fsm.Event = "checks passed"
	normalAloha   fsm.Event = "normal Aloha"
	sentToTraffic fsm.Event = "GTC"
	errorSample   fsm.Event = "error sample"
	expiryTS      fsm.Event = "TS"
)

// The thresholds of MPT 1343 clause 9.3.2, in dBm. The maker chooses L.0, and L.2
// from -88 to -106.
const levelL0, levelL2 = -116, -97

// retuneSeconds is how long a channel without a signal takes (clause 6.2.1.3).
const retuneSeconds = 0.035

var sampling = fsm.In(resuming, singleChannel, preferentialHunt, normalHunt, comprehensiveHunt, fallBackHunt)

var huntTable = fsm.Table[*hunt, Reception]{Name: "control channel", Initial: off, Rows: []fsm.Row[*hunt, Reception]{
	{On: fsm.Event(resuming), To: resuming, Do: (*hunt).sample},
	{On: fsm.Event(singleChannel), To: singleChannel, Do: (*hunt).sample},
	{On: fsm.Event(preferentialHunt), To: preferentialHunt, Do: (*hunt).sample},
	{On: fsm.Event(normalHunt), To: normalHunt, Do: (*hunt).sample},
	{On: fsm.Event(comprehensiveHunt), To: comprehensiveHunt, Do: (*hunt).sample},
	{On: fsm.Event(fallBackHunt), To: fallBackHunt, Do: (*hunt).sample},
	{On: sampleOver, Do: func(h *hunt, _ Reception) { h.next() }},
	{From: fsm.In(fallBackHunt), On: codeVerified, To: confirmed, Do: (*hunt).confirm},
	{From: sampling, On: codeVerified, If: (*hunt).weak, To: finalChecking, Do: (*hunt).startChecking},
	{From: sampling, On: codeVerified, Do: func(h *hunt, m Reception) { h.Fire(channelPassed, m) }},
	{From: fsm.In(finalChecking), On: errorSample, Do: (*hunt).checkBeforeUse},
	{On: channelPassed, If: func(h *hunt, _ Reception) bool { return h.shunsALHF }, To: awaitingAloha, Do: (*hunt).awaitAloha},
	{On: channelPassed, To: confirmed, Do: (*hunt).confirm},
	{From: fsm.In(awaitingAloha, confirmed), On: normalAloha, To: confirmed, Do: (*hunt).leaveFallBack},
	{From: fsm.In(confirmed), On: errorSample, Do: (*hunt).checkInUse},
	{From: fsm.In(confirmed), On: expiryTS, Do: func(h *hunt, _ Reception) { h.leave("no system code for TS") }},
	{On: sentToTraffic, To: inTraffic},
	{On: switchedOff, To: off, Do: func(h *hunt, _ Reception) {
		h.tuned, h.shunsALHF, h.fallBack, h.learnt = 0, false, false, learntChannels{}
	}},
}}

// hunt finds a control channel and keeps watch on it (MPT 1343 clauses 9 and 13).
type hunt struct {
	*fsm.Machine[*hunt, Reception]
	radio *Radio

	// plan is the channels still to try, and current the one in hand.
	plan    []candidate
	current candidate
	// tuned is 0 while the channel is too weak to be worth listening to.
	tuned int
	level float64
	// system is the code being verified, or verified, which agreeing codewords have had.
	system   SystemCode
	agreeing int

	// lastChannel and lastSystem are those that were last confirmed.
	lastChannel int
	lastSystem  SystemCode
	learnt      learntChannels
	// shunsALHF is set by an ALHF, and fallBack too in a radio that has that mode.
	shunsALHF, fallBack bool
	watch
}

type candidate struct {
	stage      fsm.State
	channel    int
	leastLevel float64
}

// learntChannels is what broadcasts have added to and taken from the hunts.
type learntChannels struct{ announced, withdrawn, adjacent []int }

func newHunt(r *Radio) *hunt {
	h := &hunt{radio: r}
	h.Machine = huntTable.New(h, r.out, 0)
	return h
}

func (h *hunt) switchOn() {
	if h.lastChannel == 0 {
		h.begin()
	} else {
		h.begin(candidate{stage: singleChannel, channel: h.lastChannel})
	}
}

// goTo seeks the control channel that a MOVE or a CLEAR names, or with 0 the last
// one (MPT 1343 clauses 9.3.3.2 and 13.5).
func (h *hunt) goTo(channel int) {
	switch own := h.radio.config.FallBackChannel; {
	case h.fallBack && (channel == 0 || channel == own):
		h.begin(candidate{stage: fallBackHunt, channel: own})
	case channel == 0 || channel == h.lastChannel:
		h.begin(candidate{stage: resuming, channel: h.lastChannel})
	default:
		h.fallBack = false
		h.begin(candidate{stage: singleChannel, channel: channel})
	}
}

// leave gives up a control channel (MPT 1343 clause 9.4.1).
func (h *hunt) leave(reason string) {
	h.radio.out.Note("leaves channel %d: %s", h.tuned, reason)
	h.begin()
}

func (h *hunt) begin(first ...candidate) {
	h.plan = append(first, h.sequences()...)
	h.next()
}

// sequences lists the stages of a whole hunt, each in a random order.
func (h *hunt) sequences() (plan []candidate) {
	config := &h.radio.config
	stage := func(name fsm.State, leastLevel float64, lists ...[]int) {
		channels := slices.Compact(slices.Sorted(slices.Values(slices.Concat(lists...))))
		for _, i := range h.radio.rng.Perm(len(channels)) {
			if name == comprehensiveHunt || !slices.Contains(h.learnt.withdrawn, channels[i]) {
				plan = append(plan, candidate{name, channels[i], leastLevel})
			}
		}
	}
	if h.radio.registration.holdsAny() {
		stage(preferentialHunt, levelL0, config.ControlChannels, h.learnt.announced, h.learnt.adjacent)
	}
	for _, level := range [...]float64{levelL2, levelL0} {
		stage(normalHunt, level, config.ControlChannels, h.learnt.announced)
	}
	for _, level := range [...]float64{levelL2, levelL0} {
		stage(comprehensiveHunt, level, config.AllChannels, config.ControlChannels)
	}
	if h.fallBack {
		plan = append(plan, candidate{stage: fallBackHunt, channel: config.FallBackChannel})
	}
	return plan
}

func (h *hunt) next() {
	if len(h.plan) == 0 {
		if len(h.radio.registration.denied) > 0 {
			h.radio.reportService("denied")
		}
		h.plan = h.sequences()
	}
	// A radio that has no channels at all goes on finding nothing.
	if h.current = (candidate{stage: normalHunt, leastLevel: levelL0}); len(h.plan) > 0 {
		h.current, h.plan = h.plan[0], h.plan[1:]
	}
	h.Fire(fsm.Event(h.current.stage), Reception{})
}

// dwell allows for some lost codewords (MPT 1343 clause 9.3.4.1).
func (h *hunt) dwell() float64 { return float64(h.radio.config.NV+3) * slotSeconds }

func (h *hunt) sample(Reception) {
	h.radio.registration.Fire(abandoned, Reception{})
	level, present := h.radio.air.Level(h.current.channel)
	h.tuned, h.level, h.agreeing = h.current.channel, level, 0
	switch {
	case h.In(fallBackHunt):
		h.StartInState(sampleOver, h.radio.config.TF) // it may be in use for a call
	case h.In(resuming, singleChannel):
		h.StartInState(sampleOver, 2*h.dwell()) // it may have yet to start
	case present && level >= h.current.leastLevel:
		h.StartInState(sampleOver, h.dwell())
	default:
		h.tuned = 0
		h.StartInState(sampleOver, retuneSeconds)
	}
}

// verify takes a system code on a channel that is being sampled (MPT 1343 clauses
// 9.3.4.2 and 13.3).
func (h *hunt) verify(code SystemCode) {
	if code != h.system {
		h.system, h.agreeing = code, 0
	}
	h.agreeing++
	switch {
	case h.In(fallBackHunt):
		if code == h.radio.config.Home {
			h.Fire(codeVerified, Reception{})
		}
	case h.agreeing < h.radio.config.NV:
	case h.acceptable(code):
		h.level, _ = h.radio.air.Level(h.tuned)
		h.Fire(codeVerified, Reception{})
	default:
		h.next()
	}
}

func (h *hunt) acceptable(code SystemCode) bool {
	r, config := h.radio, &h.radio.config
	area := code.leading(config.LA)
	authorised := len(config.Zones)+len(config.Areas) == 0 ||
		slices.Contains(config.Zones, code.leading(config.LZ)) || slices.Contains(config.Areas, area)
	return authorised && code.National() == config.Home.National() && code.Operator() == config.Home.Operator() &&
		code.admits(config.Category) && !slices.Contains(r.registration.denied, area) &&
		(!h.In(preferentialHunt) || r.registration.holds(area)) &&
		(!r.waiting() || code.sameSite(h.lastSystem)) // MPT 1343 clause 9.4.2
}

func (h *hunt) weak(Reception) bool { return h.level < levelL2 && !h.In(resuming) }

func (h *hunt) awaitAloha(Reception) { h.StartInState(sampleOver, h.dwell()) }

func (h *hunt) confirm(Reception) {
	if !h.system.sameSite(h.lastSystem) {
		h.radio.traffic.forgetBroadcasts()
	}
	h.lastChannel, h.lastSystem, h.watch = h.tuned, h.system, watch{}
	h.radio.invitation = newInvitation()
	h.restartTS()
	h.startSample(h.radio.config.NC2)
}

// enterFallBack acts on an ALHF in normal operation (MPT 1343 clause 13.3).
func (h *hunt) enterFallBack() {
	const cause = "fall-back mode"
	h.radio.registration.markTemporary()
	h.radio.transaction.abandon(cause)
	h.radio.incoming.Fire(abandoned, Reception{})
	h.shunsALHF, h.fallBack = true, h.radio.config.FallBackChannel != 0
	h.leave(cause)
}

func (h *hunt) leaveFallBack(m Reception) {
	h.shunsALHF, h.fallBack = false, false
	h.radio.out.Note("normal operation")
	h.radio.transaction.abandon("end of fall-back mode")
	h.confirm(m)
}

// learn takes the channels that a broadcast names (MPT 1343 clause 9.2.2).
func (h *hunt) learn(b *BCAST) {
	note := func(list *[]int, listed bool) {
		if *list = slices.DeleteFunc(*list, func(channel int) bool { return channel == b.Channel }); listed {
			*list = append(*list, b.Channel)
		}
	}
	switch b.Topic {
	case AnnounceControl, WithdrawControl:
		note(&h.learnt.announced, b.Topic == AnnounceControl)
		note(&h.learnt.withdrawn, b.Topic == WithdrawControl)
	case AdjacentSite, VoteNow:
		note(&h.learnt.adjacent, true)
	}
}
