package measure

import (
	"fmt"
	"math"
	"sort"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
)

// Signal measures the carrier that lies offsetHz from the centre of some IQ, to
// within about 1 kHz, wherever it is within 5 dB of its greatest power. It decodes
// nothing, so all of that must be the standard's modulation. The frequency error
// is from offsetHz.
func Signal(standard *Standard, samples []complex64, rate, offsetHz float64) (*Result, error) {
	if !(rate >= dsp.MinRate && rate <= dsp.MaxRate && math.Abs(offsetHz) < rate/2) {
		return nil, fmt.Errorf("cannot measure at %g Hz in a band of %g samples a second", offsetHz, rate)
	}
	m := newMeter(standard, rate, offsetHz)
	err := eachSpectrum(hw.NewMemory(hw.Info{Rate: rate}, samples), func(spectrum []complex64) bool {
		m.pending = append(m.pending, m.input.next(spectrum)...)
		return true
	})
	if err != nil {
		return nil, err
	}
	if len(m.pending) > 0 {
		m.analyse([]interval{{0, len(m.pending)}})
	}
	if m.sums.bursts == 0 {
		return nil, fmt.Errorf("there is no %s modulation at %g Hz", standard, offsetHz)
	}
	return m.result(offsetHz), nil
}

// sighting is a burst that the receiver decoded, and where it then had the carrier.
type sighting struct {
	// until is its end, or the start of the next if the transmission runs on to that.
	seconds, until, offsetHz float64
}

// meter measures one carrier.
type meter struct {
	standard  *Standard
	input     *extractor
	perSymbol float64
	selection []float32
	analyser  analyser

	// sightings are in time order. Signal has none.
	sightings []sighting
	pending   []complex64
	spent     int // samples before pending

	spectrum *spectrum
	sums     sums
	traces   Traces
}

func newMeter(standard *Standard, bandRate, offsetHz float64) *meter {
	input := newExtractor(bandRate, offsetHz, standard.leastRate())
	_, tones := standard.modulation.(ffsk)
	return &meter{
		standard: standard, input: input, perSymbol: input.rate / standard.symbolRate,
		selection: lowpass(standard.passHz, standard.stopHz, input.rate),
		analyser:  standard.modulation.analyser(input.rate, standard.symbolRate),
		spectrum:  newSpectrum(input.rate), traces: Traces{Tones: tones},
	}
}

// sightingsIn returns those that overlap a range of positions in pending.
func (m *meter) sightingsIn(from, to float64) []sighting {
	from, to = (float64(m.spent)+from)/m.input.rate, (float64(m.spent)+to)/m.input.rate
	later := m.sightings[sort.Search(len(m.sightings), func(i int) bool { return m.sightings[i].until > from }):]
	return later[:sort.Search(len(later), func(i int) bool { return later[i].seconds >= to })]
}

// take takes the band's next spectrum, and reports whether any sighting is still to come.
func (m *meter) take(spectrum []complex64) (more bool) {
	// batchSeconds bounds the memory, at the cost of the symbols at each batch's ends.
	const batchSeconds = 1
	end, margin := float64(len(m.pending)), marginSymbols*m.perSymbol
	if len(m.sightingsIn(end-margin, end+float64(m.input.hop())+margin)) == 0 {
		m.analyseSightings()
		m.pending, m.spent = nil, m.spent+m.input.hop()
		return len(m.sightingsIn(0, math.Inf(1))) > 0
	}
	if m.pending = append(m.pending, m.input.next(spectrum)...); float64(len(m.pending)) > batchSeconds*m.input.rate {
		m.analyseSightings()
	}
	return true
}

// analyseSightings measures the decoded bursts in pending, and empties it.
func (m *meter) analyseSightings() {
	var candidates []interval
	for _, s := range m.sightingsIn(0, float64(len(m.pending))) {
		// A symbol more joins bursts whose times are a little out.
		from, to := int(s.seconds*m.input.rate)-m.spent, int(s.until*m.input.rate+m.perSymbol)-m.spent
		if c := (interval{max(0, from), min(len(m.pending), to)}); c.from < c.to {
			candidates = append(candidates, c)
		}
	}
	if len(candidates) > 0 {
		m.analyse(candidates)
	}
	m.spent, m.pending = m.spent+len(m.pending), m.pending[:0]
}

func (m *meter) analyse(candidates []interval) {
	for _, stretch := range m.steadyStretches(candidates) {
		symbols := math.Floor(float64(stretch.to-stretch.from) / m.perSymbol)
		bursts, before := math.Ceil(symbols/m.standard.burstSymbols), m.sums.bursts
		for i := 0.0; i < bursts; i++ {
			first, end := math.Floor(symbols*i/bursts), math.Floor(symbols*(i+1)/bursts)
			m.analyseBurst(float64(stretch.from)+first*m.perSymbol, int(end-first))
		}
		if m.sums.bursts > before {
			m.spectrum.add(m.pending[stretch.from:stretch.to])
		}
	}
}

func (m *meter) analyseBurst(start float64, symbols int) {
	var tuneHz float64
	if here := m.sightingsIn(start, start+float64(symbols)*m.perSymbol); len(here) > 0 {
		tuneHz = here[0].offsetHz - m.input.centreHz
	}
	samples := make([]complex64, int(float64(symbols+2*marginSymbols)*m.perSymbol))
	first := int(start - marginSymbols*m.perSymbol)
	copy(samples[max(0, -first):], m.pending[max(0, first):])
	f, ok := m.analyser(&burst{
		samples: shifted(samples, -tuneHz/m.input.rate), rate: m.input.rate, perSymbol: m.perSymbol, symbols: symbols, selection: m.selection,
	})
	if ok {
		m.sums.add(f, tuneHz)
		m.traces.add(f)
	}
}

func (m *meter) seconds() float64 { return m.sums.symbols / m.standard.symbolRate }
