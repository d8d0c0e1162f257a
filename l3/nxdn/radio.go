package nxdn

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

// RadioConfig is what a Type-D subscriber unit is programmed with.
type RadioConfig struct {
	Parameters
	ID  uint16
	ESN uint64
	// Groups are those that it listens to. It registers with the first.
	Groups []uint16
	// PriorityGroups, highest first, draw it away from other group calls (TS 1-F clause 19.5).
	PriorityGroups []uint16
	// Priority exempts it from restrictions (TS 1-F clause 19.7.1).
	Priority bool
	// System is its own, and Sites are those that it hunts, in order. There is at least one.
	System Location
	Sites  []SitePlan
	// Keys are the scrambler's, by their key ID.
	Keys [64]mac.ScramblerKey
	// HeadDelay is how many HEAD_DLY go before a message (TS 1-F clause 13.3).
	HeadDelay int
	// Status answers an inquiry until the radio has sent another.
	Status Status
}

// Radio is a Type-D subscriber unit. It is half duplex.
type Radio struct {
	config   RadioConfig
	observer station.Observer
	rand     *rand.Rand
	now      float64
	roaming  *fsm.Machine[*Radio, *Frame]
	link     *fsm.Machine[*Radio, *Frame]

	tuner
	sender
	roamer
	linker
	callee
}

// tuner is where a radio listens, and what it knows of free repeaters.
type tuner struct {
	tuned Repeater
	// listensFrom is when it last tuned or stopped sending. heardAt is when it had
	// the latest frame since it tuned, and frameAt that frame's start.
	listensFrom, heardAt float64
	frameAt              l3.Optional[float64]
	// vacant says that the latest frame showed the repeater to be free.
	vacant      bool
	haltedUntil float64
	free        [2]uint8
	freeUntil   float64
}

// sender is the transmission in hand: frames, then talk, then closing.
type sender struct {
	frames, closing []Frame
	talk            *talkspurt
	// sendAt is the start of the next frame, once the first has its time.
	sendAt l3.Optional[float64]
	// afterwards is what the link does when all is sent.
	afterwards fsm.Event
}

// NewRadio returns a radio at the time 0, switched off.
func NewRadio(config RadioConfig, observer station.Observer, rng *rand.Rand) *Radio {
	config.Groups, config.Sites = slices.Clone(config.Groups), slices.Clone(config.Sites)
	r := &Radio{config: config, observer: observer, rand: rng}
	r.roaming, r.link = roamingTable.New(r, observer, 0), linkTable.New(r, observer, 0)
	r.plan, r.barredUntil = config.Sites[0], map[Location]float64{}
	return r
}

// Advance moves time on. Call it before the radio hears or is asked anything at that time.
func (r *Radio) Advance(now float64) {
	r.now = now
	r.link.Advance(now)
	r.roaming.Advance(now)
	r.proceed()
}

// proceed starts whatever waits for the link to be idle.
func (r *Radio) proceed() {
	r.serveSwitches()
	r.serveJobs()
}

// ListensTo returns the downlink on which the radio would hear a frame that starts
// at the time t, in hertz, or 0.
func (r *Radio) ListensTo(t float64) uint32 {
	if t < r.listensFrom || r.sendAt.Known {
		return 0
	}
	return r.tuned.Downlink
}

// Hear takes a frame from the downlink that the radio listens to, with its level.
func (r *Radio) Hear(f *Frame, dBm float64) {
	// TS 1-F clause 6.1.2 leaves the threshold of roaming to the maker.
	const weakestDBm = -113
	if f.Info.Known && f.Info.Value.Area != r.plan.Area { // TS 1-F clause 4.2.2
		return
	}
	r.heardAt, r.frameAt = r.now, l3.Some(f.Time)
	r.noteFreeRepeaters(f)
	if dBm >= weakestDBm {
		r.hearSite(f)
	}
	r.hearLink(f)
}

func (r *Radio) tune(number uint8) {
	if to := r.plan.repeater(number); to != r.tuned {
		r.tuner = tuner{tuned: to, listensFrom: max(r.now, r.listensFrom), free: r.free, freeUntil: r.freeUntil}
	}
}

// isBeacon reports whether a frame is one that only an idle repeater sends.
func (f *Frame) isBeacon() bool { return f.says(IdleRepeater) || f.format == mac.SingleShort }

// freeRepeaters returns those that a frame names, and whether it is one that does.
func (f *Frame) freeRepeaters() (free [2]uint8, named bool) {
	info := f.Info.Value
	return [2]uint8{info.Repeater, info.Other}, info.Outbound && (f.says(FreeRepeater) || f.says(CallOptions) || f.says(Talker))
}

func (r *Radio) noteFreeRepeaters(f *Frame) {
	// TS 1-F clause 19.3 leaves the length of a halt to the maker.
	const haltSeconds, freshSeconds = 10, 4 * frameSeconds
	r.vacant, r.haltedUntil = f.isBeacon() || f.says(EndOfTransmission), 0
	if f.says(HaltRepeater) {
		r.haltedUntil = r.now + haltSeconds
	}
	if free, named := f.freeRepeaters(); named {
		r.free, r.freeUntil = free, r.now+freshSeconds
	}
}

// freeRepeater returns where to ask for a link, or 0. A repeater that is silent is
// idle (TS 1-F clause 13.3.1).
func (r *Radio) freeRepeater() uint8 {
	const silenceSeconds = 4.25 * frameSeconds
	switch {
	case r.now < r.haltedUntil:
		return 0
	case r.vacant, r.now-max(r.heardAt, r.listensFrom) > silenceSeconds:
		return r.tuned.Number
	case r.now >= r.freeUntil:
		return 0
	case r.free[1] != 0 && r.job.contended:
		return r.plan.repeater(r.free[r.rand.IntN(2)]).Number
	}
	return r.plan.repeater(r.free[0]).Number
}

// Sending is a frame that a radio transmits.
type Sending struct {
	Frame
	// Repeater is the one that it goes to: on its uplink or, with TalkAround, its downlink.
	Repeater   Repeater
	TalkAround bool
	// Last marks the end of the transmission.
	Last bool
}

// Next returns the frame that starts in the 40 ms from the time earliest, if there
// is one. Call it once for each 40 ms.
func (r *Radio) Next(earliest float64) (Sending, bool) {
	if r.proceed(); len(r.frames) == 0 && r.talk == nil {
		return Sending{}, false
	}
	r.sendAt = r.sendAt.Or(l3.Some(r.startTime(earliest)))
	if r.sendAt.Value >= earliest+frameSeconds/2 {
		return Sending{}, false
	}
	s := Sending{Frame: r.nextFrame(), Repeater: r.tuned, TalkAround: r.job != nil && r.job.talkAround}
	s.Time, s.Last = r.sendAt.Value, len(r.frames) == 0 && r.talk == nil
	if r.sendAt.Value += frameSeconds; s.Last {
		r.listensFrom, r.sendAt = r.sendAt.Value, l3.Optional[float64]{}
		r.link.Fire(r.afterwards, nil)
	}
	return s, true
}

// startTime is random for a request, and otherwise half a frame off the downlink
// (TS 1-F clauses 8.3.1 and 8.3.4).
func (r *Radio) startTime(earliest float64) float64 {
	earliest = max(earliest, r.listensFrom+2*phy.Rate4800.LeadSeconds())
	if !r.frameAt.Known || r.link.In(suRequesting) {
		return earliest + r.rand.Float64()*frameSeconds/2
	}
	offset := r.frameAt.Value + frameSeconds/2
	return offset + math.Ceil((earliest-offset)/frameSeconds)*frameSeconds
}

func (r *Radio) nextFrame() (f Frame) {
	if len(r.frames) == 0 && r.talk.over() {
		r.frames, r.talk = r.closing, nil
	}
	if len(r.frames) > 0 {
		f = pop(&r.frames)
	} else {
		f = r.talk.next()
	}
	info := f.Info.Or(l3.Some(Info{ID: r.target.id, ToUnit: r.target.toUnit})).Value
	info.Area, info.Repeater = r.plan.Area, r.tuned.Number
	f.Info = l3.Some(info)
	return f
}

// address returns a message from the radio to a request's target.
func (r *Radio) address(request *station.Request) *CallControl {
	m := r.linkTo(IndividualCall, uint16(request.Target.Value))
	if m.Emergency = request.Emergency; request.Broadcast {
		m.CallType = BroadcastCall
	} else if request.Group {
		m.CallType = ConferenceCall
	}
	return m
}

func (r *Radio) linkTo(kind CallType, destination uint16) *CallControl {
	multiSite := r.plan.multiSite()
	return &CallControl{
		CallType: kind, MultiSystem: multiSite, Source: r.config.ID, Destination: destination,
		Other: OtherSystem{Present: multiSite, Location: r.config.System.system()},
	}
}

// cipher returns the element and the key for a key ID, or for 0 those of no cipher.
func (r *Radio) cipher(keyID uint8) (Encryption, mac.ScramblerKey) {
	if key := r.key(Encryption{scramble, keyID}); key != 0 {
		return Encryption{scramble, keyID}, key
	}
	return Encryption{}, 0
}

// key returns 0 if the radio has none.
func (r *Radio) key(e Encryption) mac.ScramblerKey {
	if e.Cipher != scramble || e.KeyID == 0 || int(e.KeyID) >= len(r.config.Keys) {
		return 0
	}
	return r.config.Keys[e.KeyID]
}
