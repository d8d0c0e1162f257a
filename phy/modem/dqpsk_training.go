package modem

import (
	"math"
	"math/cmplx"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// The equalizer's channel has a tap a symbol early, the main one, and two late, which
// spans the 99 µs of the worst model in TS 100 392-2, 6.6.3.
const dqpskEchoTaps, dqpskMainTap = 4, 1

// dqpskChannel is the gain of each tap, earliest first.
type dqpskChannel [dqpskEchoTaps]complex64

// dqpskProfile is the share of the power that each tap is expected to have.
var dqpskProfile = [dqpskEchoTaps]float32{0.05, 0.7, 0.17, 0.08}

// dqpskQuarters is the powers of i. Symbols lie on them once π/4 is taken from each step.
var dqpskQuarters = [4]complex64{1, 1i, -1, -1i}

// DQPSKTraining is a known sequence in a burst, prepared for [DQPSK.Equalize].
type DQPSKTraining struct {
	// at is the index of the symbol before its first step, and steps are in quarter turns.
	at    int
	steps []uint8
	// sent has the symbols under the taps for each observation that depends on known
	// ones alone, and estimator what that observation adds to each tap.
	sent, estimator []dqpskChannel
	// last is the phase of the last symbol, in quarter turns from the first.
	last uint8
}

// NewDQPSKTraining prepares a sequence of at least eight whole symbols that starts at
// an even bit of a burst.
func NewDQPSKTraining(bits fec.Bits, at int) DQPSKTraining {
	t := DQPSKTraining{at: at / 2}
	recent := dqpskChannel{1}
	for ; len(bits) >= 2; bits = bits[2:] {
		step := uint8(DQPSKStep(bits[0], bits[1])>>1) & 3
		t.steps, t.last = append(t.steps, step), (t.last+step)&3
		recent = dqpskChannel{dqpskQuarters[t.last], recent[0], recent[1], recent[2]}
		if len(t.steps) >= dqpskEchoTaps-1 {
			t.sent = append(t.sent, recent)
		}
	}
	t.estimator = dqpskEstimator(t.sent)
	return t
}

// dqpskEstimator solves for the channel of least mean square error under dqpskProfile.
func dqpskEstimator(sent []dqpskChannel) []dqpskChannel {
	const noise, sweeps = 0.03, 50
	var normal [dqpskEchoTaps][dqpskEchoTaps]complex128
	for i := range normal {
		normal[i][i] = complex(noise/float64(dqpskProfile[i]), 0)
		for j := range normal {
			for _, symbols := range sent {
				normal[i][j] += complex128(mulConj(symbols[j], symbols[i]))
			}
		}
	}
	estimator := make([]dqpskChannel, len(sent))
	for k, symbols := range sent {
		// Gauss-Seidel, since the matrix is nearly diagonal.
		for range sweeps {
			for i, row := range normal {
				rest := cmplx.Conj(complex128(symbols[i]))
				for j, weight := range row {
					rest -= weight * complex128(estimator[k][j])
				}
				estimator[k][i] += complex64(rest / row[i])
			}
		}
	}
	return estimator
}

// Sound measures a burst's frequency on its training sequence. Echoes do not mislead it,
// as they do [DQPSK.Search] and [DQPSK.Demodulate]. fit grows with the odds that the
// sequence is there, roughly as their logarithm.
func (m *DQPSK) Sound(guess DQPSKBurst, t *DQPSKTraining) (frequency, fit float64) {
	// Each pass looks either side of the best so far, in finer steps.
	const firstStep, lastStep, tries = 0.16, 0.01, 3
	m.filter(guess.Position+float64(t.firstObserved()*DQPSKSamplesPerSymbol), guess.Frequency, len(t.sent), DQPSKSamplesPerSymbol)
	still := m.inPhase[:len(m.symbols)]
	frequency, fit = guess.Frequency, math.Inf(-1)
	for step := firstStep; step >= lastStep; step /= tries + 1 {
		middle := frequency
		for i := -tries; i <= tries; i++ {
			tried := middle + float64(i)*step
			dqpskStill(still, m.symbols, tried)
			if _, f := t.channel(still); f > fit {
				frequency, fit = tried, f
			}
		}
	}
	return frequency, fit
}

// firstObserved is the index in a burst of the first symbol that depends on known ones alone.
func (t *DQPSKTraining) firstObserved() int { return t.at + dqpskEchoTaps - 1 - dqpskMainTap }

// channel measures the taps in the symbols from firstObserved on.
func (t *DQPSKTraining) channel(symbols []complex64) (channel dqpskChannel, fit float64) {
	observed := symbols[:len(t.sent)]
	for k, y := range observed {
		for i, weight := range t.estimator[k] {
			channel[i] += mul(weight, y)
		}
	}
	var energy, residue float32 = 1e-12, 1e-12
	for k, y := range observed {
		energy += norm(y)
		for i, symbol := range t.sent[k] {
			y -= mul(channel[i], symbol)
		}
		residue += norm(y)
	}
	free := float64(len(observed) - dqpskEchoTaps)
	return channel, free * math.Log(float64(energy/residue)*free/float64(len(observed)))
}
