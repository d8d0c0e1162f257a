package dmr

import (
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

const (
	// syncThreshold lets about one false sync a second through on noise. They cost
	// little, because only checked blocks count.
	syncThreshold = 0.75
	// promisingSync is worth the sequence detector before anything has made sense.
	promisingSync = 0.8
	// sureSync is a correlation that noise all but never reaches.
	sureSync = 0.87
	// slack is how many symbols from its expected place a burst is still looked for.
	slack = 3
	// A track coasts through this many slots without a sign of life.
	provenPatience, unprovenPatience = 32, 4
	maxTracks                        = 6
)

// Receiver finds bursts. From each sync that it meets it starts a track, which
// reads a burst in every slot of that sender, with or without sync, for as long as
// layer 2 finds sense in them.
type Receiver struct {
	demodulator *modem.FSK4Demodulator
	handle      func(*Burst) bool

	tracks []track
	// searched is the position up to which no unknown burst can start.
	searched float64
	symbols  modem.FSK4Symbols
	burst    Burst
	status   Status
}

// Status is what a receiver has measured.
type Status struct {
	Syncs int
	// ErrorHz, for IQ, and SNR, in decibels, follow the bursts that made sense.
	ErrorHz, SNR float64
}

// NewReceiver returns a receiver that calls handle with each burst in time order.
// handle reports whether the burst made sense, and must not keep it.
func NewReceiver(handle func(*Burst) bool) *Receiver {
	return &Receiver{demodulator: modulation.NewDemodulator(), handle: handle, searched: -slack}
}

// IQ takes samples at [Rate] from a channel filter.
func (r *Receiver) IQ(samples []complex64) {
	r.demodulator.IQ(samples)
	r.run()
}

// Audio takes discriminator audio at [Rate].
func (r *Receiver) Audio(samples []float32) {
	r.demodulator.Audio(samples)
	r.run()
}

// Bits takes hard bits, beginning on a symbol.
func (r *Receiver) Bits(bits fec.Bits) {
	r.demodulator.Bits(bits)
	r.run()
}

// Flush reads a burst that the end of the input has cut a little short.
func (r *Receiver) Flush() {
	r.demodulator.Flush(cachSymbols)
	r.run()
}

// Status returns the measurements so far.
func (r *Receiver) Status() Status { return r.status }

func (r *Receiver) run() {
	horizon := r.demodulator.End() - burstSymbols - slack
	for {
		next, limit := r.nextTrack(), horizon
		if next >= 0 {
			limit = min(limit, r.tracks[next].lock.At-slack)
		}
		if sync, found := r.search(r.searched, limit); found {
			r.open(sync)
			continue
		}
		r.searched = max(r.searched, limit)
		if next < 0 || r.tracks[next].lock.At > horizon {
			break
		}
		r.follow(next)
	}
	r.demodulator.Discard(min(r.searched, horizon) - 2*slotSymbols)
}

func (r *Receiver) nextTrack() int {
	next := -1
	for i, t := range r.tracks {
		if next < 0 || t.lock.At < r.tracks[next].lock.At {
			next = i
		}
	}
	return next
}

// search looks for a burst that starts between two positions.
func (r *Receiver) search(from, to float64) (modem.FSK4Sync, bool) {
	sync, found := r.demodulator.Search(syncPatterns, from+syncStart, to+syncStart, syncThreshold)
	sync.At -= syncStart
	return sync, found
}

func (r *Receiver) open(sync modem.FSK4Sync) {
	r.searched = max(r.searched, sync.At) + 1
	if len(r.tracks) == maxTracks {
		stalest := 0
		for i, t := range r.tracks {
			if t.patience < r.tracks[stalest].patience {
				stalest = i
			}
		}
		r.tracks = slices.Delete(r.tracks, stalest, stalest+1)
	}
	r.tracks = append(r.tracks, track{lock: sync.FSK4Lock, source: Source(sync.Pattern), patience: unprovenPatience})
	r.read(len(r.tracks)-1, true, modem.FSK4Lock{})
}

func (r *Receiver) follow(index int) {
	t := &r.tracks[index]
	r.searched = max(r.searched, t.lock.At+slack)
	sync, found := r.search(t.lock.At-slack, t.lock.At+slack)
	anew := found && (!t.proven || math.Abs(sync.Score) > sureSync && !t.agrees(sync))
	var expected modem.FSK4Lock
	if t.detected {
		expected = t.lock
	}
	if anew {
		t.lock, t.source = sync.FSK4Lock, Source(sync.Pattern)
	}
	r.read(index, anew, expected)
}

// read hands up a track's burst and moves the track on. anew says that its lock
// comes from this burst's sync alone, and expected is the sequence detector's, if any.
func (r *Receiver) read(index int, anew bool, expected modem.FSK4Lock) {
	t := &r.tracks[index]
	residual := r.demodulate(t, anew, expected)
	at := t.lock.At
	if math.Abs(r.burst.Match) > syncThreshold {
		r.status.Syncs++
	}
	sensible := r.handle(&r.burst)
	if sensible {
		r.measure(t, residual)
	}
	alive := sensible || math.Abs(r.burst.Match) > sureSync
	if alive && t.source != ReverseChannel {
		// Nothing else can start inside a real burst.
		r.searched = max(r.searched, at+slotSymbols-2*slack)
		if t.source == BaseStation {
			r.searched = max(r.searched, at+slotSymbols)
		}
	}
	t.advance(sensible, alive)
	kept := *t
	r.tracks = slices.Delete(r.tracks, index, index+1)
	r.tracks = slices.DeleteFunc(r.tracks, func(other track) bool {
		return alive && other.lock.At < at+burstSymbols && kept.source != ReverseChannel ||
			math.Abs(other.lock.At-at) < 2*slack
	})
	if kept.patience > 0 {
		r.tracks = append(r.tracks, kept)
	}
}

// demodulate fills the burst, and moves the track's lock towards what it shows.
func (r *Receiver) demodulate(t *track, anew bool, expected modem.FSK4Lock) (residual float64) {
	var slot [CACHBits + BurstBits]fec.Soft
	soft, lead, pattern := slot[CACHBits:], 0, syncPatterns[t.source]
	if t.source == BaseStation {
		soft, lead = slot[:], cachSymbols
	}
	fit, residual := r.fit(t, anew)
	detected := false
	if t.source != ReverseChannel && (t.proven || math.Abs(pattern.Score(r.symbols.Levels[syncStart:])) > promisingSync) {
		fit, detected = r.demodulator.Detect(soft, moved(fit, -lead), residual, moved(expected, -lead))
		fit = moved(fit, lead)
	}
	t.update(fit, residual, anew, detected)

	r.demodulator.Read(&r.symbols, lead+burstSymbols, moved(t.lock, -lead))
	if !detected {
		r.symbols.Soft(soft)
	}
	r.burst = Burst{
		Time: max(t.lock.At, 0) / SymbolRate, Source: t.source, Match: pattern.Score(r.symbols.Levels[lead+syncStart:]),
		CACH: [CACHBits]fec.Soft(slot[:]), Bits: [BurstBits]fec.Soft(slot[CACHBits:]),
	}
	return residual
}

func (r *Receiver) fit(t *track, anew bool) (lock modem.FSK4Lock, residual float64) {
	first, count := 0, burstSymbols
	if t.source == ReverseChannel {
		// Clause 6.4.1: twelve symbols either side of the sync.
		first, count = syncStart-12, 48
	}
	lock, residual = r.demodulator.Fit(&r.symbols, count, moved(t.lock, first))
	if anew {
		lock, residual = r.demodulator.Fit(&r.symbols, count, lock)
	}
	return moved(lock, -first), residual
}

func moved(lock modem.FSK4Lock, symbols int) modem.FSK4Lock {
	lock.At += float64(symbols)
	return lock
}

func (r *Receiver) measure(t *track, residual float64) {
	weight := 0.25
	if r.status.SNR == 0 {
		weight = 1
	}
	r.status.ErrorHz = t.lock.Centre
	r.status.SNR += weight * (modem.FSK4SNR(residual) - r.status.SNR)
}
