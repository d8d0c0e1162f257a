package sim

import (
	"math"
	"math/rand/v2"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/l3"
)

// impairments is what befalls a site's signals.
type impairments struct {
	esN0                       l3.Optional[float64]
	offsetHz, driftHzPerSecond float64
	fading                     string
	blockLoss                  float64
	interference               []interference
}

// interference is an unwanted signal, placed against a site's first downlink.
type interference struct {
	kind              string
	offsetHz, levelDB float64
}

const minEsN0, maxEsN0 = -30, 100

// read overrides whatever the keys give.
func (i *impairments) read(keys *settings.Map) {
	const maxOffsetHz, maxDrift, maxInterferers = 10e3, 1e3, 8
	if keys.Float("es_n0_db", &i.esN0.Value, minEsN0, maxEsN0) {
		i.esN0.Known = true
	}
	keys.Hertz("offset", &i.offsetHz, -maxOffsetHz, maxOffsetHz)
	keys.Float("drift_hz_per_s", &i.driftHzPerSecond, -maxDrift, maxDrift)
	keys.Float("block_loss", &i.blockLoss, 0, 1)
	if keys.Text("fading", &i.fading) {
		if _, err := i.model(defaultCenterHz); err != nil {
			keys.Fail("fading", "%v", err)
		}
	}
	if keys.Has("interference") {
		i.interference = nil
	}
	for _, item := range keys.Sections("interference") {
		unwanted := interference{kind: "fm"}
		settings.Choice(item, "kind", &unwanted.kind, "fm", "carrier", "noise")
		item.Hertz("offset", &unwanted.offsetHz, -dsp.MaxRate, dsp.MaxRate)
		item.Float("level_db", &unwanted.levelDB, -60, 80)
		if i.interference = append(i.interference, unwanted); len(i.interference) > maxInterferers {
			keys.Fail("interference", "a site takes up to %d interferers", maxInterferers)
			return
		}
	}
}

// model returns all but the noise and the interference.
func (i *impairments) model(freqHz int64) (model dsp.Impairments, err error) {
	model = dsp.Impairments{OffsetHz: i.offsetHz, DriftHzPerSecond: i.driftHzPerSecond}
	if i.fading != "" {
		model.Fading, err = dsp.ParseFading(i.fading, float64(freqHz))
	}
	return model, err
}

func (i *impairments) esN0Or(otherwise float64) float64 { return i.esN0.Or(l3.Some(otherwise)).Value }

// interfererHalfWidthHz holds every kind of interferer.
const interfererHalfWidthHz = 6000

// interferer makes an unwanted signal.
type interferer struct {
	interference
	rate, hz   float64
	amplitude  float32
	rng        *rand.Rand
	oscillator *dsp.Oscillator
	// shaper limits noise to the width of a 12.5 kHz channel's carrier.
	shaper      *dsp.Resampler[complex64]
	white       []complex64
	frequencies []float32
	samples     int64
}

// The noise is made at noiseRate, and half of that lies between its filter's edges.
const noiseRate, noisePassHz, noiseStopHz = 16e3, 3e3, 5e3

// start returns the signal at hz, beside a wanted one of the given amplitude.
func (i interference) start(rate, hz, wanted float64, rng *rand.Rand) *interferer {
	s := &interferer{
		interference: i, rate: rate, hz: hz, amplitude: float32(wanted * math.Pow(10, i.levelDB/20)),
		rng: rng, oscillator: dsp.NewOscillator(rate),
	}
	if i.kind == "noise" {
		s.shaper, _ = dsp.NewResampler[complex64](noiseRate, rate, noisePassHz, noiseStopHz) // the edges are in order
	}
	return s
}

// next appends some more samples.
func (s *interferer) next(dst []complex64) []complex64 {
	// The usual unwanted signal of receiver tests: 400 Hz at 60% of the peak
	// deviation of a 12.5 kHz channel (MPT 1343 appendix A).
	const piece, toneHz, deviationHz = 256, 400, 1500
	start := len(dst)
	if s.shaper != nil {
		s.white = append(s.white[:0], make([]complex64, piece)...)
		dsp.AddNoise(s.white, noiseRate/(noisePassHz+noiseStopHz), s.rng)
		dst = s.shaper.Process(dst, s.white)
		s.oscillator.Shift(dst[start:], s.hz)
	} else {
		s.frequencies = s.frequencies[:0]
		for range piece {
			hz := s.hz
			if s.kind == "fm" {
				hz += deviationHz * math.Sin(2*math.Pi*toneHz*float64(s.samples)/s.rate)
			}
			s.frequencies, s.samples = append(s.frequencies, float32(hz)), s.samples+1
		}
		dst = s.oscillator.Modulate(dst, s.frequencies)
	}
	scale(dst[start:], s.amplitude)
	return dst
}

func scale(samples []complex64, gain float32) {
	parts := dsp.Parts(samples)
	for i := range parts {
		parts[i] *= gain
	}
}
