package nxdn

import (
	"math"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

// sender is the transmission in hand: frames, then talk, then closing.
type sender struct {
	frames, closing []Frame
	talk            *talkspurt
	// sendAt is the start of the next frame, once the first has its time.
	sendAt    l3.Optional[float64]
	notBefore float64
	// afterwards is what the link does when all is sent.
	afterwards fsm.Event
}

// Transmission is a frame that a radio transmits.
type Transmission struct {
	Frame
	// Repeater is the one that it goes to: on its uplink or, with TalkAround, its downlink.
	Repeater   Repeater
	TalkAround bool
	// Last marks the end of the transmission.
	Last bool
}

// Next returns the frame that starts in the 40 ms from the time earliest, if there
// is one. Call it once for each 40 ms.
func (r *Radio) Next(earliest float64) (Transmission, bool) {
	if r.proceed(); len(r.frames) == 0 && r.talk == nil {
		return Transmission{}, false
	}
	r.sendAt = r.sendAt.Or(l3.Some(r.startTime(earliest)))
	if r.sendAt.Value >= earliest+frameSeconds/2 {
		return Transmission{}, false
	}
	s := Transmission{Frame: r.nextFrame(), Repeater: r.tuned, TalkAround: r.job != nil && r.job.talkAround}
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
	earliest = max(earliest, r.notBefore, r.listensFrom+2*phy.Rate4800.LeadSeconds())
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
