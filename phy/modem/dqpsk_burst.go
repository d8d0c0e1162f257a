package modem

import (
	"math"
	"math/cmplx"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// DQPSKSoftPerNat is the soft value of a log-likelihood ratio of 1. The soft bits
// of a burst are scaled by its noise, not its level, so that they keep their
// resolution in a fade and mean the same in every burst.
const DQPSKSoftPerNat = 8

// DQPSKBurst is what is known of a burst.
type DQPSKBurst struct {
	// Position is that of the symbol before the first bit.
	Position, Frequency float64
	// SNR is Es/N0 as a ratio. Intersymbol interference counts as noise.
	SNR float64
}

// Demodulate fills soft with the bits of a burst, and returns its own measure of
// a guess that must be right to a third of a symbol and π/4 of frequency. If
// tracked is set, the guess comes from earlier bursts and is overruled only by
// clear evidence. The guard symbols at either end, of which fewer than half may
// be, are demodulated but not measured.
func (m *DQPSK) Demodulate(soft []fec.Soft, guess DQPSKBurst, guard int, tracked bool) DQPSKBurst {
	const (
		maxPasses = 3
		// Above 11 dB the cheaper detector loses next to no blocks, and below 3 dB no
		// detector saves any.
		weakSNR, noiseSNR = 12.6, 2
		// The errors that cost about 0.2 dB, in samples and radians per symbol.
		timingSlack, frequencySlack = 0.08, 0.25
	)
	count := len(soft)/2 + 1
	for pass := 1; ; pass++ {
		m.filter(guess.Position, guess.Frequency, count, DQPSKSamplesPerSymbol)
		m.differentiate()
		steps, power := m.steps[guard:count-1-guard], m.power[guard:count-guard]
		signal, noise := dqpskLevels(power)
		measured := DQPSKBurst{SNR: float64(signal / noise)}
		measured.Frequency = m.measureFrequency(guess.Frequency, guard)
		turn := phasor(measured.Frequency)
		late := dqpskLateness(steps, power, turn, signal)
		measured.Position = guess.Position - late

		slack := timingSlack
		if tracked {
			// Three standard deviations of the measure.
			slack += 3 * 1.2 / math.Sqrt(measured.SNR*float64(len(steps)))
		}
		if pass == maxPasses || math.Abs(late) < slack && math.Abs(measured.Frequency-guess.Frequency) < frequencySlack {
			if measured.SNR > noiseSNR && measured.SNR < weakSNR {
				m.decideWeak(soft, measured.Frequency, signal, noise)
			} else {
				m.decide(soft, turn, noise)
			}
			return measured
		}
		guess = measured
	}
}

// differentiate sets m.steps and m.power from m.symbols.
func (m *DQPSK) differentiate() {
	m.steps, m.power = sized(m.steps, len(m.symbols)-1), sized(m.power, len(m.symbols))
	previous := m.symbols[0]
	m.power[0] = norm(previous)
	steps, power := m.steps, m.power[1:]
	for i, symbol := range m.symbols[1:] {
		steps[i], power[i] = mulConj(symbol, previous), norm(symbol)
		previous = symbol
	}
}

// dqpskLevels splits the power of symbols into signal and noise. It takes the
// noise from the change in magnitude between neighbours, which fading and
// frequency errors leave alone.
func dqpskLevels(power []float32) (signal, noise float32) {
	const floor = 1e-6
	var total, change float32
	previous := float32(math.Sqrt(float64(power[0])))
	for _, p := range power[1:] {
		magnitude := float32(math.Sqrt(float64(p)))
		total += p
		change += (magnitude - previous) * (magnitude - previous)
		previous = magnitude
	}
	n := float32(len(power) - 1)
	return max((total-change)/n, floor), max(change/n, floor)
}

// dqpskLateness is how many samples late the symbols were taken. It is the
// detector of Mueller and Müller (1976) without a carrier phase: a late symbol
// gains from the next and loses from the one before, as far as each is in phase.
func dqpskLateness(steps []complex64, power []float32, turn complex64, signal float32) float64 {
	// The slope of the raised cosine one symbol from its peak is -0.89.
	const perSample = 4 * 0.89 * math.Sqrt2 / 2 / DQPSKSamplesPerSymbol
	const limit = DQPSKSamplesPerSymbol / 4.0
	var sum float32
	for i, step := range steps {
		sign := math.Float32bits(real(step)*real(turn)+imag(step)*imag(turn)) & (1 << 31)
		sum += math.Float32frombits(math.Float32bits(power[i]-power[i+1]) ^ sign)
	}
	late := float64(sum/signal) / float64(len(steps)) / perSample
	if math.IsNaN(late) {
		return 0
	}
	return max(-limit, min(limit, late))
}

// measureFrequency finds the tone that is left when the fourth power strips the
// modulation from the symbols. That tells the frequency modulo π/2, and the
// guess tells the rest.
func (m *DQPSK) measureFrequency(guess float64, guard int) float64 {
	const (
		// Above this coherence, neighbouring symbols measure well enough.
		clean  = 0.6
		lags   = 8
		points = 64
	)
	symbols := m.symbols[guard : len(m.symbols)-guard]
	tone := m.inPhase[:len(symbols)]
	var energy float32
	for i, symbol := range symbols {
		re, im := real(symbol), imag(symbol)
		re, im = re*re-im*im, 2*re*im
		// Dividing by the power keeps peaks of noise from ruling the sums.
		power := m.power[guard+i] + 1e-12
		tone[i] = complex((re*re-im*im)/power, 2*re*im/power)
		energy += power * power
	}
	// Each lag's correlation, with the guess and the π/4 of each step taken out.
	var correlation [lags + 1]complex128
	expected, turn := -cmplx.Rect(1, -4*guess), complex128(1)
	for lag := 1; lag <= lags; lag++ {
		var sum complex64
		for i, later := range tone[lag:] {
			sum += mulConj(later, tone[i])
		}
		turn *= expected
		correlation[lag] = complex128(sum) * turn
		if lag == 1 && cmplx.Abs(correlation[1]) > clean*float64(energy) {
			return guess + cmplx.Phase(correlation[1])/4
		}
	}
	best, bestHeight := 0, 0.0
	back, step := complex(-1, 0), cmplx.Rect(1, -2*math.Pi/points)
	for point := -points / 2; point < points/2; point++ {
		var sum complex128
		for lag := lags; lag > 0; lag-- {
			sum = (sum + correlation[lag]) * back
		}
		if real(sum) > bestHeight {
			best, bestHeight = point, real(sum)
		}
		back *= step
	}
	return guess + float64(best)*2*math.Pi/points/4
}

// decide turns each phase step into two soft bits.
func (m *DQPSK) decide(soft []fec.Soft, turn complex64, noise float32) {
	turn = scale(turn, DQPSKSoftPerNat*math.Sqrt2/noise)
	for i, step := range m.steps {
		step = mulConj(step, turn)
		soft[2*i], soft[2*i+1] = fec.Quantize(imag(step)), fec.Quantize(real(step))
	}
}
