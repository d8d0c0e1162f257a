package modem

import (
	"math"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// decideWeak turns each phase step into two soft bits with the help of the symbols
// around it. Their fourth power gives the carrier's phase modulo π/2, which is all
// that a differential code needs. The less they agree, as in a fade, the nearer this
// comes to [DQPSK.decide].
func (m *DQPSK) decideWeak(soft []fec.Soft, frequency float64, signal, noise float32) {
	// The window reaches so many symbols either way, which suits fading at 200 km/h, and
	// counts for that share of as many known symbols.
	const reach, trust = 12, 0.4
	// With the carrier and the π/4 of each step taken out, symbols lie on four points.
	still, tone := m.quadrature[:len(m.symbols)], m.inPhase[:len(m.symbols)]
	back, step := complex64(1), phasor(-frequency-math.Pi/4)
	for i, symbol := range m.symbols {
		still[i], back = symbol*back, back*step
		square := still[i] * still[i]
		tone[i] = scale(square*square, 1/(m.power[i]+1e-12))
	}
	var window complex64
	for _, t := range tone[:min(reach, len(tone))] {
		window += t
	}
	amplitude := dqpskSqrt(signal)
	for i := range m.steps {
		if i+reach < len(tone) {
			window += tone[i+reach]
		}
		if i >= reach {
			window -= tone[i-reach]
		}
		around := window - tone[i] - tone[i+1]
		size := dqpskSqrt(norm(around)) + 1e-12
		axis, weight := dqpskUnitRoot(dqpskUnitRoot(scale(around, 1/size))), trust*size/amplitude
		a, b := mulConj(still[i], axis), mulConj(still[i+1], axis)
		// fit is the likelihood of a step, from the sum of the two symbols with it undone.
		fit := func(undone complex64) float32 {
			sum := a + undone
			return dqpskSqrt(weight*weight + norm(sum) + 2*weight*max(dqpskAbs(real(sum)), dqpskAbs(imag(sum))))
		}
		quarter := complex(imag(b), -real(b))
		fit00, fit01, fit11, fit10 := fit(b), fit(quarter), fit(-b), fit(-quarter)
		perFit := DQPSKSoftPerNat * 2 * amplitude / noise
		soft[2*i] = fec.Quantize(perFit * (max(fit00, fit01) - max(fit10, fit11)))
		soft[2*i+1] = fec.Quantize(perFit * (max(fit00, fit10) - max(fit01, fit11)))
	}
}

// dqpskUnitRoot is one square root of a number of magnitude 1.
func dqpskUnitRoot(z complex64) complex64 {
	re, im := dqpskSqrt(max(1+real(z), 0)/2), dqpskSqrt(max(1-real(z), 0)/2)
	if imag(z) < 0 {
		im = -im
	}
	return complex(re, im)
}

func dqpskSqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func dqpskAbs(x float32) float32 { return max(x, -x) }
