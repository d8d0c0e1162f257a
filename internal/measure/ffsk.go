package measure

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/stat"
)

// MPT 1343 clause 4.2.3.
const (
	ffskBitRate     = 1200
	ffskCentreHz    = 1500 // between the tones of 1200 and 1800 Hz
	ffskShiftHz     = 300
	ffskDeviationHz = 1500

	ffskPointsPerBit = 8
)

// ffsk is judged by the whole of its audio waveform, since its symbols are tones.
type ffsk struct{}

func (ffsk) analyser(rate, _ float64) analyser {
	audioTaps, subcarrierTaps := lowpass(5000, 7000, rate), lowpass(900, 1400, rate)
	return func(b *burst) (fit, bool) {
		audio := filter(b.discriminate(), audioTaps)
		subcarrier := make([]complex64, len(audio))
		for i, hertz := range audio {
			subcarrier[i] = complex(hertz, 0)
		}
		subcarrier = filter(shifted(subcarrier, -ffskCentreHz/rate), subcarrierTaps)
		timing := bestTiming(func(timing float64) float64 { return fitFFSK(b, audio, subcarrier, timing).meanSquare })
		f := fitFFSK(b, audio, subcarrier, timing)
		f.eye = func(position float64) float64 { return realAt(audio, b.sample(position+timing)) - f.offsetHz }
		return f, f.deviationHz > leastDeviation*ffskDeviationHz && f.deviationHz < mostDeviation*ffskDeviationHz
	}
}

func fitFFSK(b *burst, audio []float32, subcarrier []complex64, timing float64) (f fit) {
	count := b.symbols * ffskPointsPerBit
	hertz, tones := make([]float64, count), make([]complex128, count)
	matches := make([]complex128, b.symbols)
	var turns float64
	var doubled complex128
	for bit := range b.symbols {
		start := float64(bit) + timing
		step := cmplx.Phase(complexAt(subcarrier, b.sample(start+1)) * cmplx.Conj(complexAt(subcarrier, b.sample(start))))
		f.points = append(f.points, complex(ffskCentreHz+step/(2*math.Pi)*ffskBitRate, 0))
		cycles := (ffskCentreHz + math.Copysign(ffskShiftHz, step)) / ffskBitRate
		for point := range ffskPointsPerBit {
			i, into := bit*ffskPointsPerBit+point, (float64(point)+0.5)/ffskPointsPerBit
			hertz[i], tones[i] = realAt(audio, b.sample(start+into)), turn(turns+cycles*into)
			matches[bit] += complex(hertz[i], 0) * cmplx.Conj(tones[i])
		}
		turns += cycles
		doubled += matches[bit] * matches[bit]
	}
	// A wrong decision inverts all the bits after it. Letting each choose its own
	// sign keeps that from counting more than once.
	phase := cmplx.Rect(1, cmplx.Phase(doubled)/2)
	ideal := make([]float64, count)
	for i, tone := range tones {
		ideal[i] = real(tone*phase) * math.Copysign(1, real(matches[i/ffskPointsPerBit]*cmplx.Conj(phase)))
	}
	f.offsetHz, f.deviationHz = stat.LinearRegression(ideal, hertz, nil, false)
	f.compare(hertz, ideal)
	return f
}
