package modem

import (
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// dqpskOverrun is how many symbols are taken beyond either end of a burst, where the
// echoes of its last ones lie.
const dqpskOverrun = 4

// dqpskEqualizer is the scratch space of [DQPSK.Equalize].
type dqpskEqualizer struct {
	trellis dqpskTrellis
	// mirrored and mirroredSteps are the first half of a burst, backwards.
	mirrored      []complex64
	mirroredSteps []uint8
	beliefs       []dqpskBelief
}

// Equalize fills soft with the bits of a burst that may have echoes, at many times the
// cost of [DQPSK.Demodulate]. It measures the channel on the training sequence that
// fits best, and follows it from there to both ends. It returns the index of that
// sequence, and the burst with a better frequency and on its clearly strongest path.
func (m *DQPSK) Equalize(soft []fec.Soft, burst DQPSKBurst, trainings []DQPSKTraining) (training int, found DQPSKBurst) {
	steps := len(soft) / 2
	m.filter(burst.Position-dqpskOverrun*DQPSKSamplesPerSymbol, burst.Frequency, steps+1+2*dqpskOverrun, DQPSKSamplesPerSymbol)
	dqpskStill(m.symbols, m.symbols, burst.Frequency)

	var channel dqpskChannel
	bestFit := math.Inf(-1)
	for i := range trainings {
		if sounded, fit := trainings[i].channel(m.symbols[dqpskOverrun+trainings[i].firstObserved():]); fit > bestFit {
			training, channel, bestFit = i, sounded, fit
		}
	}
	if m.equalizer == nil {
		m.equalizer = &dqpskEqualizer{}
	}
	e := m.equalizer
	seen := e.detect(m.symbols, &trainings[training], channel)
	dqpskSoften(soft, e.beliefs[dqpskOverrun:][:steps])

	const clearly = 3
	power := seen.power
	strongest := slices.Index(power[:], slices.Max(power[:]))
	if strongest < 0 || !(power[strongest] > clearly*power[dqpskMainTap]) {
		strongest = dqpskMainTap
	}
	burst.Position += float64((strongest - dqpskMainTap) * DQPSKSamplesPerSymbol)
	burst.Frequency += seen.frequency()
	return training, burst
}

// dqpskStill takes the carrier and the π/4 of each step out of symbols.
func dqpskStill(dst, symbols []complex64, frequency float64) {
	back, step := complex64(1), phasor(-frequency-math.Pi/4)
	for i, symbol := range symbols {
		dst[i], back = mul(symbol, back), mul(back, step)
	}
}

// detect sets e.beliefs for the step after each symbol.
func (e *dqpskEqualizer) detect(symbols []complex64, t *DQPSKTraining, channel dqpskChannel) (seen dqpskTapSums) {
	// A search starts with the symbols under its taps known, which takes so many steps.
	const primed = dqpskEchoTaps - 2
	first := dqpskOverrun + t.at
	last := first + len(t.steps)
	gains := dqpskTrackingGains(channel)
	e.beliefs = sized(e.beliefs, len(symbols))

	// Conjugate symbols in reverse order have the same steps, through the mirrored channel.
	e.mirrored = sized(e.mirrored, last-dqpskMainTap+1)
	for i, symbol := range symbols[:len(e.mirrored)] {
		e.mirrored[len(e.mirrored)-1-i] = complex(real(symbol), -imag(symbol))
	}
	e.mirroredSteps = append(e.mirroredSteps[:0], t.steps...)
	slices.Reverse(e.mirroredSteps)
	var mirror dqpskChannel
	for i, tap := range channel {
		tap = mul(tap, dqpskQuarters[t.last])
		mirror[dqpskEchoTaps-1-i] = complex(real(tap), -imag(tap))
	}
	slices.Reverse(gains[:])
	early := e.beliefs[:last-primed]
	e.trellis.search(early, &seen, e.mirrored, e.mirroredSteps, mirror, &gains)
	slices.Reverse(early)
	slices.Reverse(seen.power[:])
	slices.Reverse(gains[:])

	late := symbols[first+primed+1-dqpskMainTap:]
	e.trellis.search(e.beliefs[first+primed:], &seen, late, t.steps, channel, &gains)
	return seen
}

// dqpskTrackingGains follows a strong tap faster than a weak one, whose changes are
// lost in the noise. The rule is that of a Kalman filter of value and slope.
func dqpskTrackingGains(channel dqpskChannel) (gains [dqpskEchoTaps]dqpskGains) {
	// fastest suits 200 km/h at an Es/N0 near 19 dB.
	const fastest = 0.17
	for i, tap := range channel {
		// A tap that has faded in the training sequence may soon be back.
		share := (dqpskProfile[i] + min(norm(tap), 1)) / 2
		value := fastest * dqpskSqrt(dqpskSqrt(share))
		gains[i] = dqpskGains{value, value * value / 2}
	}
	return gains
}

// dqpskSoften scales beliefs by the noise around them, which is greater where the
// channel was followed badly.
func dqpskSoften(soft []fec.Soft, beliefs []dqpskBelief) {
	const (
		reach = 8
		// local is the weight of the noise within reach against that of the whole burst.
		local = 0.5
		// trust is below 1 since each survivor fits its channel to some of the noise.
		trust = 0.7
	)
	var total, window float32
	for i, b := range beliefs {
		if total += b.noise; i < reach {
			window = total
		}
	}
	floor := (1-local)*total/float32(len(beliefs)) + 1
	for i, b := range beliefs {
		if i+reach < len(beliefs) {
			window += beliefs[i+reach].noise
		}
		if i > reach {
			window -= beliefs[i-reach-1].noise
		}
		count := min(i, reach) + min(len(beliefs)-1-i, reach) + 1
		perUnit := trust * DQPSKSoftPerNat / (floor + local*window/float32(count))
		soft[2*i], soft[2*i+1] = fec.Quantize(perUnit*b.first), fec.Quantize(perUnit*b.second)
	}
}
