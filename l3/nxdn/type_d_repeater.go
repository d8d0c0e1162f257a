package nxdn

import (
	"math"
	"math/bits"

	"github.com/trunkwave/trunkwave/l3"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

// repeaterNews is what one Type-D frame tells the [Joiner].
type repeaterNews struct {
	l3.Header
	outbound bool
	// voice and data say that the frame carried those of a call.
	voice, data    bool
	info           l3.Optional[Info]
	calls          []CallControl
	broadcasts     []Broadcast
	repeaters      []Repeater
	alias, station string
}

// Kind returns "repeater".
func (*repeaterNews) Kind() string { return "repeater" }

// IsTraffic reports whether the carrier itself holds a call.
func (n *repeaterNews) IsTraffic() bool { return n.voice || n.data }

// proof ranks the ways to learn a repeater's number.
type proof uint8

const (
	// byRotation is from the order of its go-to messages.
	byRotation proof = iota
	// byBeacon is from its idle or halt message.
	byBeacon
	// byCall is from a go-to message for the call that it carries.
	byCall
)

// party is the destination of a link.
type party struct {
	id     uint16
	toUnit bool
}

// purpose is what a link is used for.
type purpose uint8

const (
	// pending is a link whose traffic has not begun (TS 1-F clause 7.2).
	pending purpose = iota
	// signalling is a registration, a status or the like, which is no call.
	signalling
	dataCall
	voiceCall
)

// link is the use of a repeater, as its own carrier shows it.
type link struct {
	target     l3.Optional[party]
	source     l3.Optional[uint16]
	purpose    purpose
	emergency  bool
	encryption Encryption
	alias      string
	// held is set while the repeater waits for an answer (TS 1-F clause 7.1).
	held bool
}

// involves reports whether a destination is either end of the link.
func (l *link) involves(p party) bool {
	return l.target == l3.Some(p) || l.target.Value.toUnit && p.toUnit && l.source == l3.Some(p.id)
}

func (l *link) talks(source uint16) {
	if source == 0 || l.source == l3.Some(source) {
		return
	}
	if l.target == l3.Some(party{source, true}) && l.source.Known { // the called radio answers
		l.target.Value.id = l.source.Value
	}
	if l.source.Known {
		l.encryption, l.alias = Encryption{}, ""
	}
	l.source = l3.Some(source)
}

// take follows a message of the repeater's own traffic.
func (l *link) take(p *CallControl) {
	if p.CallType == UnspecifiedCall { // the repeater's own TX_REL, TS 1-F clause 8.3.2
		return
	}
	target := party{p.Destination, !p.isGroup()}
	if l.target.Known && !l.involves(target) && l.purpose != pending && p.Type != VCall && p.Type != CallResp && p.Type != CallReq {
		return // simultaneous data may be for others, clause 2.2.6
	}
	if l.target.Known && !l.involves(target) {
		*l = link{}
	}
	use := signalling
	switch p.Type {
	case CallReq, CallResp, VCallReq:
		use = pending
	case VCall, VCallAssgn:
		use = voiceCall
	case DCallHeader:
		use = dataCall
	case TxRel, TxRelEx:
		l.held = true
		return
	case CallConnResp, DiscReq, Disc:
		return
	}
	if use != signalling || !l.target.Known {
		l.talks(p.Source)
		l.target, l.emergency = l3.Some(target), l.emergency || p.Emergency
	}
	if use >= dataCall {
		l.encryption, l.held = p.Encryption, false
	}
	l.purpose = max(l.purpose, use)
}

// identity is what a Type-D carrier has said of its site.
type identity struct {
	area   l3.Optional[uint8]
	site   l3.Optional[uint16]
	system l3.Optional[Location] // without its site
}

func differ[T comparable](a, b l3.Optional[T]) bool { return a.Known && b.Known && a != b }

func (i identity) contradicts(other identity) bool {
	return differ(i.area, other.area) || differ(i.site, other.site) || differ(i.system, other.system)
}

func (i identity) or(other identity) identity {
	return identity{i.area.Or(other.area), i.site.Or(other.site), i.system.Or(other.system)}
}

// repeater is one frequency of a Type-D site, downlink or uplink. It outlives its
// carrier, which is off the air between calls.
type repeater struct {
	// found is the header of its first frame, and heard the time of its latest.
	found    l3.Header
	heard    float64
	outbound bool
	identity identity
	site     *typeDSite

	number   uint8
	proof    proof
	rotation rotation
	// announced is its latest go-to message for each repeater.
	announced [maxRepeater + 1]announcement

	link link
	// reported is the link as it was last reported, with its channel and time.
	reported       link
	reportedNumber uint8
	reportedAt     float64
}

type announcement struct {
	target party
	heard  float64
	made   bool
}

func (a announcement) holds(now float64) bool { return a.made && now-a.heard < announcedSeconds }

// onAir is false for no repeater.
func (r *repeater) onAir(now float64) bool { return r != nil && now-r.heard < silentSeconds }

func (r *repeater) learn(number uint8, by proof) {
	if by >= r.proof && number >= 1 && number <= maxRepeater {
		r.number, r.proof = number, by
	}
}

// rotation finds a repeater's number on late entry. While it carries voice, at
// least one in three of its go-to messages is for that call (TS 1-F clause 8.4).
type rotation struct {
	// latest has a bit for the repeater of each message, one more than three so
	// that a new call may jump the queue.
	latest [4]uint32
	run    int
	time   float64
	// excluded has a bit for each repeater that was missing from such a run.
	excluded uint32
}

// add takes a go-to message and returns the repeaters that it may be, if the run
// is long enough to tell.
func (o *rotation) add(number uint8, now float64) (candidates uint32) {
	frame := phy.Rate4800.FrameSeconds()
	if math.Abs(now-o.time-2*frame) > frame/2 {
		o.run = 0
	}
	o.latest[o.run%len(o.latest)], o.time = 1<<number, now
	if o.run++; o.run < len(o.latest) {
		return 0
	}
	for _, bit := range o.latest {
		candidates |= bit
	}
	if candidates &^= o.excluded; candidates == 0 {
		*o = rotation{}
		return 0
	}
	o.excluded = ^candidates
	return candidates
}

// hearGoTo learns what it can of the repeater's own number and call, and reports
// whether the message is for that call.
func (r *repeater) hearGoTo(info *Info, news *repeaterNews) bool {
	target := party{info.ID, info.ToUnit}
	switch {
	case !r.outbound, r.link.involves(target):
		r.learn(info.Repeater, byCall)
	case news.voice && r.proof <= byRotation:
		candidates := r.rotation.add(info.Repeater, news.T) &^ r.site.numbersBesides(r)
		if bits.OnesCount32(candidates) == 1 {
			r.learn(uint8(bits.TrailingZeros32(candidates)), byRotation)
			if own := r.announced[r.number]; !r.link.target.Known && own.holds(news.T) {
				r.link.target = l3.Some(own.target)
			}
		}
	}
	if info.Repeater != r.number {
		return false
	}
	if r.link.target.Known && !r.link.involves(target) {
		r.link = link{}
	}
	r.link.target = r.link.target.Or(l3.Some(target))
	return true
}
