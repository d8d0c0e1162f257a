package dmr

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
)

const (
	stOff       fsm.State = "Off"
	stHunting   fsm.State = "Hunting"
	stConfirmed fsm.State = "Confirmed"
	stVoting    fsm.State = "Voting"
	stOnPayload fsm.State = "On payload channel"

	evStarted fsm.Event = "switched on"
	evAloha   fsm.Event = "C_ALOHA"
	evMove    fsm.Event = "C_MOVE"
	evVoteNow fsm.Event = "Vote_Now"
	evSignal  fsm.Event = "signal"
	evLeave   fsm.Event = "no service"
	evReturn  fsm.Event = "call over"
	evDwell   fsm.Event = "no TSCC"
)

// acquisitionTable finds and keeps a control channel (6.3, annex D).
var acquisitionTable = &radioTable{Name: "acquisition", Initial: stOff, Rows: []radioRow{
	{From: fsm.In(stOff), On: evStarted, To: stHunting, Do: (*Radio).resume},
	{From: fsm.In(stHunting), On: evAloha, If: (*Radio).mayAcquire, To: stConfirmed, Do: (*Radio).confirm},
	{From: fsm.In(stHunting), On: evAloha, Do: (*Radio).tryNextChannel},
	{From: fsm.In(stHunting), On: evDwell, Do: (*Radio).tryNextChannel},

	// 6.3.3.1.
	{From: fsm.In(stConfirmed), On: evSignal, If: (*Radio).tooWeak, To: stHunting, Do: (*Radio).huntAnew},
	{From: fsm.In(stConfirmed), On: evSignal, Do: (*Radio).expectSignal},
	{From: fsm.In(stConfirmed), On: tNosig, To: stHunting, Do: (*Radio).huntAnew},
	{From: fsm.In(stConfirmed), On: evAloha, If: (*Radio).systemChanged, To: stHunting, Do: (*Radio).resume},
	{From: fsm.In(stConfirmed), On: evAloha, Do: (*Radio).noteAloha},
	{From: fsm.In(stConfirmed), On: evMove, If: (*Radio).moveApplies, To: stHunting, Do: (*Radio).followMove},
	{From: fsm.In(stConfirmed), On: evLeave, To: stHunting, Do: (*Radio).continueHunt},

	// 6.7.1.3.
	{From: fsm.In(stConfirmed), On: evVoteNow, If: (*Radio).atRest, To: stVoting, Do: (*Radio).sample},
	{From: fsm.In(stVoting), On: evAloha, If: (*Radio).isBetter, To: stConfirmed, Do: (*Radio).confirm},
	{From: fsm.In(stVoting), On: voteBlk, To: stConfirmed, Do: (*Radio).expectSignal},

	{From: fsm.In(stConfirmed), On: evGrant, To: stOnPayload, Do: (*Radio).leaveControl},
	{From: fsm.In(stOnPayload), On: evReturn, To: stHunting, Do: (*Radio).resume},
	{On: evStopped, To: stOff},
}}

// hunt is the progress of a search for a control channel.
type hunt struct {
	short []int
	// channel is the one being tried, if it reaches least, and candidates are the rest.
	channel    int
	least      float64
	candidates []candidate
}

type candidate struct {
	channel int
	least   float64
}

// controlChannel is what a radio knows of the TSCC that it last confirmed.
type controlChannel struct {
	Tuning
	Aloha
	colourCode int
	level      float64
	callTimers CallTimers
	// strangers counts the Alohas in a row that had another system code.
	strangers int
}

// huntDwell, in seconds, is long enough for an Aloha on a busy channel.
const huntDwell = 0.5

func (r *Radio) try(c candidate, seconds float64) {
	r.hunt.channel, r.hunt.least = c.channel, c.least
	r.acquisition.StartInState(evDwell, seconds)
}

// tryNextChannel goes round the short list for a strong signal, again for any, and
// then through all channels (D.1.2.3, D.1.2.4).
func (r *Radio) tryNextChannel(radioInput) {
	h := &r.hunt
	if len(h.candidates) == 0 {
		for _, stage := range []struct {
			channels []int
			least    fsm.Event
		}{{h.short, lUpper}, {h.short, lLower}, {r.config.Channels, lLower}} {
			start := r.config.Rand.IntN(max(len(stage.channels), 1))
			for _, channel := range slices.Concat(stage.channels[start:], stage.channels[:start]) {
				h.candidates = append(h.candidates, candidate{channel, r.timer(stage.least)})
			}
		}
	}
	next := h.candidates[0]
	h.candidates = h.candidates[1:]
	r.try(next, huntDwell)
}

func (r *Radio) continueHunt(in radioInput) {
	r.leaveControl(in)
	r.tryNextChannel(in)
}

func (r *Radio) huntAnew(in radioInput) {
	r.hunt.candidates = nil
	r.continueHunt(in)
}

// tryFirst begins with one channel (D.1.1, D.1.2.2).
func (r *Radio) tryFirst(channel int, in radioInput) {
	if channel == channelNull {
		r.huntAnew(in)
		return
	}
	r.leaveControl(in)
	r.hunt.candidates = nil
	r.try(candidate{channel, r.timer(lSquelch)}, 2*huntDwell)
}

func (r *Radio) resume(in radioInput) { r.tryFirst(r.control.Channel, in) }

func (r *Radio) moveApplies(in radioInput) bool {
	move := in.PDU.(*Move)
	return matchesMask(r.config.ID, move.Radio, move.Mask)
}

func (r *Radio) followMove(in radioInput) { r.tryFirst(in.PDU.(*Move).Channel, in) }

func (r *Radio) leaveControl(in radioInput) {
	r.outbox = nil
	r.access.Fire(evInterrupt, in)
}

// mayAcquire is the authorization of 6.3.2.2.2 and 6.3.2.2.3, and the confirmation
// of 6.3.2.3.
func (r *Radio) mayAcquire(in radioInput) bool {
	aloha, own := in.PDU.(*Aloha), r.config.Network
	return aloha.System.Model() == own.Model() && aloha.System.Net() == own.Net() && aloha.Categories&r.config.Category != 0 &&
		!r.deniedIn(r.areaOf(aloha.System)) && in.Level >= r.hunt.least && in.Slot != 0 && in.ColourCode >= 0
}

func (r *Radio) confirm(in radioInput) {
	aloha := in.PDU.(*Aloha)
	if r.control.Channel != r.hunt.channel || r.control.System != aloha.System {
		r.control, r.sleep.synchronized = controlChannel{}, false
		r.registration.massAt, r.registration.massUntil = 0, 0 // 6.4.5.1
		r.note("on channel %d of site %d", r.hunt.channel, aloha.System.Site())
	}
	r.control.Tuning, r.control.colourCode = Tuning{r.hunt.channel, in.Slot}, in.ColourCode
	r.control.Aloha, r.control.level, r.control.strangers = *aloha, in.Level, 0
	r.stayAwake()
	r.expectSignal(in)
}

func (r *Radio) expectSignal(radioInput) {
	r.acquisition.StartInState(tNosig, r.timer(tNosig)+r.sleep.period())
}

// atRest reports whether nothing is under way.
func (r *Radio) atRest(radioInput) bool {
	return r.access.In(stIdle) && r.called.In(stIdle) && len(r.outbox) == 0
}

func (r *Radio) tooWeak(in radioInput) bool { return in.Level < r.timer(lSquelch) && r.atRest(in) }

func (r *Radio) systemChanged(in radioInput) bool {
	return !r.control.sameSystem(in.PDU.(*Aloha)) && r.control.strangers+1 >= r.config.Parameters.count(nSysErr)
}

func (c *controlChannel) sameSystem(aloha *Aloha) bool {
	return aloha.System == c.System && aloha.Categories == c.Categories
}

func (r *Radio) noteAloha(in radioInput) {
	if aloha := in.PDU.(*Aloha); r.control.sameSystem(aloha) {
		r.control.Aloha, r.control.level, r.control.strangers = *aloha, in.Level, 0
	} else {
		r.control.strangers++
	}
}

func (r *Radio) sample(in radioInput) {
	r.hunt.channel, r.hunt.least = in.PDU.(*Broadcast).Adjacent.Channel, r.timer(lLower)
	r.acquisition.StartInState(voteBlk, r.timer(voteBlk)*frameSeconds)
}

func (r *Radio) isBetter(in radioInput) bool {
	const marginDB = 6
	return r.mayAcquire(in) && in.Level >= r.control.level+marginDB
}

// receiveBroadcast follows 6.7.1.
func (r *Radio) receiveBroadcast(b *Broadcast, in radioInput) {
	r.control.Backoff = b.Backoff
	switch b.meaning() {
	case AnnounceControlChannels:
		for _, c := range b.ControlChannels {
			r.hunt.listChannel(c.Channel, !c.Withdraw)
		}
	case AnnounceCallTimers:
		r.control.callTimers = b.CallTimers
	case AnnounceVoteNow:
		r.acquisition.Fire(evVoteNow, in)
	case AnnounceLocalTime:
		r.note("the time is %02d:%02d:%02d", b.LocalTime.Hour, b.LocalTime.Minute, b.LocalTime.Second)
	case AnnounceMassRegistration:
		r.scheduleMassRegistration(b.MassRegistration)
	case AnnounceAdjacentSite:
		r.hunt.listChannel(b.Adjacent.Channel, true)
	}
}

func (h *hunt) listChannel(channel int, wanted bool) {
	if at := slices.Index(h.short, channel); at >= 0 && !wanted {
		h.short = slices.Delete(h.short, at, at+1)
	} else if at < 0 && wanted && realChannel(channel).Known {
		h.short = append(h.short, channel)
	}
}
