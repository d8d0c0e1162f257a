package tetra

import (
	"cmp"
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/phy/modem"
)

// Verdict is what channel decoding makes of a burst.
type Verdict uint8

const (
	// Rejected means that nothing in it passed a check.
	Rejected Verdict = iota
	// Isolated is a real burst that says nothing of when the next will come.
	Isolated
	// Periodic is a real burst with others to follow, a slot apart.
	Periodic
)

const (
	// coastSlots is how long slots are taken on trust after the last good one: a
	// multiframe, in which even a carrier full of traffic sends a BSCH, and a half.
	coastSlots = 108
	// searchStep is how many positions are searched at a time.
	searchStep = SlotBits
	// trainingGap is less than the bits between the training sequences of any two
	// bursts.
	trainingGap = 200
	// slotGuard is the symbols at either end of a slot that some bursts leave empty.
	slotGuard = normalUplinkAt / 2
	// ahead and behind bound the bits that are read around a training sequence.
	ahead  = SlotBits - syncTrainingAt + 2*modem.DQPSKReach
	behind = normalTrainingAt + 2*modem.DQPSKReach

	// Lag bounds how many seconds before the end of the input a burst that is yet to
	// be delivered may start.
	Lag = float64(behind+2*searchStep+ahead) / Rate
)

// Framer cuts a stream of IQ or of bits into bursts.
//
// It takes a slot where the last good one predicts it, whether or not a training
// sequence shows there, so a fade costs no more than its own bursts. Whatever
// yields no good burst is searched for training sequences, which finds a first
// burst, an uplink's, and the next one after a slip.
type Framer struct {
	deliver   func(*Burst) Verdict
	modem     modem.DQPSK
	bits      bitWindow
	input     medium
	equalizer equalizer

	// unsearched is the first position at which a training sequence may yet start.
	unsearched int64
	// next is the predicted burst, while coast is above zero.
	next   modem.DQPSKBurst
	coast  int
	period float64

	matches []modem.DQPSKMatch
	burst   Burst
}

// NewFramer returns a framer that hands bursts to deliver, which may keep only a
// [Burst.Clone]. It takes either IQ or bits in its life.
func NewFramer(deliver func(*Burst) Verdict) *Framer {
	f := &Framer{deliver: deliver, period: SlotBits}
	f.input, f.equalizer = &f.modem, equalizer{modem: &f.modem, credit: firstCredit}
	f.burst.equalizer = &f.equalizer
	return f
}

// writeStep bounds the window however large the pieces of input are.
const writeStep = 16 * SlotBits

// IQ takes samples at [Rate], at any level, up to 5 kHz off frequency.
func (f *Framer) IQ(samples []complex64) {
	for piece := range slices.Chunk(samples, writeStep) {
		f.modem.Write(piece)
		f.advance(f.input.End())
	}
}

// Bits takes hard bits, one in each byte.
func (f *Framer) Bits(bits []uint8) {
	f.input, f.burst.equalizer = &f.bits, nil
	for piece := range slices.Chunk(bits, writeStep) {
		f.bits.write(piece)
		f.advance(f.input.End())
	}
}

// Flush delivers the bursts that the end of the input has cut short.
func (f *Framer) Flush() { f.advance(f.input.End() + searchStep + ahead) }

// Now is how many seconds of input the framer has taken.
func (f *Framer) Now() float64 { return float64(f.input.End()) / Rate }

// ErrorHz is the frequency of the latest good bursts.
func (f *Framer) ErrorHz() float64 {
	return f.next.Frequency / (2 * math.Pi) * Rate / modem.DQPSKSamplesPerSymbol
}

// SNR is the Es/N0 of the latest good bursts in decibels, or 0 for bits.
func (f *Framer) SNR() float64 {
	if f.next.SNR <= 0 {
		return 0
	}
	return 10 * math.Log10(f.next.SNR)
}

// advance works in steps that depend on the signal alone, for as long as each has
// all of its input before end.
func (f *Framer) advance(end int64) {
	for {
		if f.coast > 0 {
			middle := int64(f.next.Position) + SlotBits/2
			if middle+searchStep/2+ahead > end {
				break
			}
			if !f.track() {
				f.search(middle + searchStep/2)
			}
		} else {
			if f.unsearched+searchStep+ahead > end {
				break
			}
			f.search(f.unsearched + searchStep)
		}
	}
	f.input.Discard(f.unsearched - behind)
}

// track takes the predicted slot and reports whether a burst was there.
func (f *Framer) track() bool {
	const timingGain, periodGain, maxClockError = 0.2, 0.01, 500e-6
	predicted := f.next.Position
	measured, verdict := f.offer(f.next, f.slot(f.next, true))
	f.next.Position += f.period
	if f.coast--; verdict != Rejected {
		f.coast = coastSlots
	} else if !f.burst.Seen {
		return false
	}
	late := measured.Position - predicted
	// The equalizer's taps reach furthest when they lie around the strongest path.
	if f.burst.rescued && f.equalizer.found.Position != predicted {
		f.next.Position += f.equalizer.found.Position - predicted
		late = 0
	}
	f.next.Position += timingGain * late
	f.period = max(SlotBits*(1-maxClockError), min(SlotBits*(1+maxClockError), f.period+periodGain*late))
	f.follow(measured, 0.25)
	f.unsearched = int64(measured.Position) + normalTrainingAt + trainingGap
	return true
}

func (f *Framer) follow(measured modem.DQPSKBurst, gain float64) {
	f.next.Frequency += gain * (measured.Frequency - f.next.Frequency)
	f.next.SNR += gain * (measured.SNR - f.next.SNR)
}

// search tries the training sequences that start before a position. It stops at a
// burst that predicts the next.
func (f *Framer) search(before int64) {
	if before <= f.unsearched {
		return
	}
	f.matches = f.input.Search(f.matches[:0], searchedPatterns, f.unsearched, int(before-f.unsearched), f.next.Frequency)
	slices.SortStableFunc(f.matches, func(a, b modem.DQPSKMatch) int { return cmp.Compare(a.Position, b.Position) })
	for _, match := range f.matches {
		if match.Position+1 < float64(f.unsearched) {
			continue
		}
		measured, verdict := f.try(match)
		if verdict == Rejected {
			continue
		}
		f.unsearched = int64(match.Position) + trainingGap
		f.follow(measured, 1)
		if verdict == Periodic {
			if f.coast == 0 {
				f.equalizer.credit = max(f.equalizer.credit, lockCredit)
			}
			f.next.Position, f.coast = measured.Position+f.period, coastSlots
			return
		}
	}
	f.unsearched = max(f.unsearched, before)
}

func (f *Framer) try(match modem.DQPSKMatch) (modem.DQPSKBurst, Verdict) {
	training := searched[match.Pattern]
	if training == OneChannel {
		if measured, verdict := f.subslot(match); verdict != Rejected {
			return measured, verdict
		}
	}
	b := &f.burst
	guess := modem.DQPSKBurst{Position: match.Position - float64(trainingAt[training]), Frequency: match.Frequency}
	measured := f.slot(guess, false)
	if b.equalizer.hears(guess, training) && !b.Seen {
		b.Training, b.Rival, b.Seen = training, NoTraining, true
	}
	if !b.Seen {
		return measured, Rejected
	}
	return f.offer(guess, measured)
}

// slot demodulates the burst in hand.
func (f *Framer) slot(guess modem.DQPSKBurst, tracked bool) modem.DQPSKBurst {
	b := &f.burst
	measured := f.input.Demodulate(b.soft[:], guess, slotGuard, tracked)
	b.Time, b.Tracked = measured.Position/Rate, tracked
	b.classify()
	return measured
}

// offer delivers the burst in hand, and returns the best measure of it. The equalizer
// starts from the guess, since echoes mislead the demodulator's own measure.
func (f *Framer) offer(guess, measured modem.DQPSKBurst) (modem.DQPSKBurst, Verdict) {
	b, e := &f.burst, &f.equalizer
	b.asked, b.rescued, b.equalizedAs, e.guess = false, false, NoTraining, guess
	verdict := f.deliver(b)
	// Echoes may have hidden which training sequence it has.
	if as := b.equalizedAs; verdict == Rejected && as != NoTraining && as != b.Training && as != b.Rival {
		b.Training, b.Rival, b.Seen = as, NoTraining, false
		verdict = f.deliver(b)
	}
	if b.rescued = b.rescued && verdict != Rejected; b.rescued {
		e.credit = min(e.credit+rescueGain, mostCredit)
		if measured.Frequency = e.found.Frequency; !b.Tracked {
			measured.Position = e.found.Position
		}
	}
	return measured, verdict
}

// subslot tries a match of normal training sequence 1 as the middle of the
// extended one.
func (f *Framer) subslot(match modem.DQPSKMatch) (modem.DQPSKBurst, Verdict) {
	const lead = 4
	b := &f.burst
	guess := modem.DQPSKBurst{Position: match.Position - lead - extendedTrainingAt, Frequency: match.Frequency}
	measured := f.input.Demodulate(b.soft[:controlUplinkBits], guess, 0, false)
	if b.evidenceOf(trainings[Extended], extendedTrainingAt) < seenEvidence && !b.equalizer.hears(guess, Extended) {
		return measured, Rejected
	}
	b.Time, b.Training, b.Rival, b.Seen, b.Tracked = measured.Position/Rate, Extended, NoTraining, true, false
	return f.offer(guess, measured)
}
