package nxdn

import (
	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
)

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
	const haltSeconds = 10
	r.vacant, r.haltedUntil = f.isBeacon() || f.says(EndOfTransmission), 0
	if f.says(HaltRepeater) {
		r.haltedUntil = r.now + haltSeconds
	}
	if free, named := f.freeRepeaters(); named {
		r.free, r.freeUntil = free, r.now+freshSeconds
	}
}

// freshSeconds is how long the word of a free repeater holds. A repeater that is
// silent for as long is idle (TS 1-F clause 13.3.1).
const freshSeconds = 4.25 * frameSeconds

func (r *Radio) seemsIdle() bool {
	return r.vacant || r.now-max(r.heardAt, r.listensFrom) > freshSeconds
}

// freeRepeater returns where to ask for a link, or 0.
func (r *Radio) freeRepeater() uint8 {
	switch {
	case r.now < r.haltedUntil:
		return 0
	case r.seemsIdle():
		return r.tuned.Number
	case r.now >= r.freeUntil:
		return 0
	case r.free[1] != 0 && r.job.contended:
		return r.plan.repeater(r.free[r.rand.IntN(2)]).Number
	}
	return r.plan.repeater(r.free[0]).Number
}
