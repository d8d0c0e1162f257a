package tetra

import (
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

// equalizerTrainings is indexed by Training, less one.
var equalizerTrainings = func() (all []modem.DQPSKTraining) {
	for training := OneChannel; training <= Extended; training++ {
		all = append(all, modem.NewDQPSKTraining(trainings[training], trainingAt[training]))
	}
	return all
}()

// The equalizer lives on credit, so that a carrier which it does not help, or noise,
// pays for it in one failed burst of runCost.
const (
	runCost    = 16
	rescueGain = 8 * runCost
	// mostCredit lasts through a long fade.
	mostCredit  = 64 * runCost
	firstCredit = 2 * runCost
	// lockCredit is given when a downlink is found.
	lockCredit = 16 * runCost
)

// equalizer gives a second reading of the burst in hand.
type equalizer struct {
	modem  *modem.DQPSK
	credit int
	// guess is where the burst should be, and found where it turned out to be.
	guess, found modem.DQPSKBurst
}

// hears reports whether a training sequence is plainly there once echoes are allowed
// for. Such a burst has earned a reading.
func (e *equalizer) hears(guess modem.DQPSKBurst, training Training) bool {
	const plainFit = 14
	if e == nil {
		return false
	}
	if _, fit := e.modem.Sound(guess, &equalizerTrainings[training-1]); !(fit >= plainFit) {
		return false
	}
	e.credit = max(e.credit, runCost)
	return true
}

// read sets the second reading of a burst, if there is credit for it.
func (e *equalizer) read(b *Burst) {
	b.asked = true
	if e.credit < runCost {
		e.credit++
		return
	}
	e.credit -= runCost
	first, last, soft := OneChannel, Synchronization, b.equalized[:]
	if !b.Tracked || b.Seen && b.Rival == NoTraining {
		first, last = b.Training, b.Training
	}
	if !b.Tracked {
		e.guess.Frequency, _ = e.modem.Sound(e.guess, &equalizerTrainings[b.Training-1])
	}
	if b.Training == Extended {
		soft = soft[:controlUplinkBits]
	}
	index, found := e.modem.Equalize(soft, e.guess, equalizerTrainings[first-1:last])
	b.equalizedAs, e.found = first+Training(index), found
}

// Decode calls decode with the soft bits of a field, and reports whether it accepted
// them. If it does not and echoes may be to blame, it is called again with the
// equalizer's. The bits are in scratch, which decode may change.
func (b *Burst) Decode(scratch *[SlotBits]fec.Soft, field Field, decode func([]fec.Soft) bool) bool {
	if decode(b.Append(scratch[:0], field)) {
		return true
	}
	if !b.asked && b.equalizer != nil && b.doubtful(field) {
		b.equalizer.read(b)
	}
	if b.equalizedAs == NoTraining || !decode(appendField(scratch[:0], &b.equalized, field)) {
		return false
	}
	b.rescued = true
	return true
}

// doubtful is false for bits so clear that they must have failed as something else.
func (b *Burst) doubtful(field Field) bool {
	const clearWeight = 6 * modem.DQPSKSoftPerNat
	return slices.ContainsFunc(fieldSpans[field], func(s span) bool {
		return slices.ContainsFunc(b.soft[s.from:s.to], func(s fec.Soft) bool { return s.Weight() < clearWeight })
	})
}

// Clone returns a copy that may be kept. A plain copy may not be decoded later, since
// the equalizer needs the framer's samples.
func (b *Burst) Clone() Burst {
	kept := *b
	kept.equalizer = nil
	return kept
}
