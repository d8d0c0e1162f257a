package measure

import (
	"context"
	"math"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

// Carrier is the report on one carrier of a recording.
type Carrier struct {
	Number   int    `json:"carrier"`
	Protocol string `json:"protocol"`
	Standard string `json:"standard"`
	// OffsetHz and FreqHz are nominal. FreqHz is zero unless the band's centre is known.
	OffsetHz int64                `json:"offset_hz"`
	FreqHz   int64                `json:"freq_hz,omitempty"`
	SNR      l3.Optional[float64] `json:"snr_db,omitzero"`
	Inverted bool                 `json:"inverted"`
	// The counts are the receiver's, over the whole recording.
	Blocks            int     `json:"blocks"`
	FailedBlocks      int     `json:"failed_blocks"`
	BlockErrorPercent float64 `json:"block_error_percent"`
	// Result is nil until the carrier is measured, and if no burst could be.
	*Result

	standard  *Standard
	sightings []sighting
	// stated is set when the user gave the nominal frequency.
	stated bool
}

// standardsOf lists a protocol's standards, the one with the shortest bursts first.
var standardsOf = map[string][]*Standard{
	"dmr": {DMR}, "tetra": {TETRA}, "nxdn": {NXDN9600, NXDN4800}, "mpt1327": {MPT1327}, "tetrapol": {TETRAPOL},
}

func (s *Standard) burstSeconds() float64 { return s.burstSymbols / s.symbolRate }

// Survey learns from a receiver's events where and when each carrier was sending
// its own modulation. The receiver must report blocks.
type Survey struct {
	// Carriers is set by the summary.
	Carriers []*Carrier

	seconds   float64
	sightings map[int][]sighting
}

// NewSurvey returns a survey of about the first so many seconds of each carrier's bursts.
func NewSurvey(seconds float64) *Survey {
	return &Survey{seconds: seconds, sightings: map[int][]sighting{}}
}

// Handle takes the receiver's next event.
func (s *Survey) Handle(e l3.Event) {
	switch e := e.(type) {
	case *l3.Block:
		seen, standards := s.sightings[e.Carrier], standardsOf[e.Protocol]
		isNew := len(seen) == 0 || e.T > seen[len(seen)-1].seconds
		if isNew && standards != nil && float64(len(seen))*standards[0].burstSeconds() < s.seconds {
			s.sightings[e.Carrier] = append(seen, sighting{seconds: e.T, offsetHz: float64(e.OffsetHz.Value)})
		}
	case *l3.Summary:
		for _, summary := range e.Carriers {
			s.Carriers = append(s.Carriers, s.carrier(summary))
		}
	}
}

func (s *Survey) carrier(summary l3.CarrierSummary) *Carrier {
	c := &Carrier{
		Number: summary.Carrier, Protocol: summary.Protocol, Standard: summary.Protocol, OffsetHz: summary.OffsetHz,
		SNR: summary.SNR, Inverted: summary.Inverted, Blocks: summary.Blocks, FailedBlocks: summary.FailedBlocks,
		BlockErrorPercent: round(100*float64(summary.FailedBlocks)/float64(max(1, summary.Blocks+summary.FailedBlocks)), 2),
		sightings:         s.sightings[summary.Carrier],
	}
	for _, standard := range standardsOf[c.Protocol] {
		if c.standard, c.Standard = standard, standard.name; c.hasBurstsOf(standard) {
			break
		}
	}
	if c.standard != nil {
		c.coverUpTo(s.seconds)
	}
	return c
}

// coverUpTo gives the sightings their ends, and drops those past a total time.
func (c *Carrier) coverUpTo(seconds float64) {
	for i := 0; i < len(c.sightings); i++ {
		s := &c.sightings[i]
		s.until = s.seconds + c.standard.burstSeconds()
		if i+1 < len(c.sightings) && c.sightings[i+1].seconds-s.seconds < c.standard.bridgeSeconds {
			s.until = c.sightings[i+1].seconds
		}
		if seconds -= s.until - s.seconds; seconds <= 0 {
			c.sightings = c.sightings[:i+1]
		}
	}
}

// hasBurstsOf reports whether any two bursts came as close as the standard's do.
func (c *Carrier) hasBurstsOf(standard *Standard) bool {
	for i := 1; i < len(c.sightings); i++ {
		if math.Abs((c.sightings[i].seconds-c.sightings[i-1].seconds)/standard.burstSeconds()-1) < 0.01 {
			return true
		}
	}
	return false
}

// Choose keeps the carriers that lie within half a channel of offsetHz, and takes
// that as their nominal frequency. If there are none it changes nothing.
func (s *Survey) Choose(offsetHz float64) (found bool) {
	var chosen []*Carrier
	for _, c := range s.Carriers {
		if c.standard != nil && math.Abs(float64(c.OffsetHz)-offsetHz) < c.standard.spacingHz/2 {
			c.OffsetHz, c.stated = int64(math.Round(offsetHz)), true
			chosen = append(chosen, c)
		}
	}
	if len(chosen) > 0 {
		s.Carriers = chosen
	}
	return len(chosen) > 0
}

// Measure reads the IQ that the receiver was given, again from its start, and fills
// in each carrier's result.
func (s *Survey) Measure(ctx context.Context, source hw.Source) error {
	info, meters := source.Info(), map[*Carrier]*meter{}
	for _, c := range s.Carriers {
		if len(c.sightings) > 0 {
			meters[c] = newMeter(c.standard, info.Rate, c.sightings[len(c.sightings)/2].offsetHz)
			meters[c].sightings = c.sightings
		}
	}
	err := eachSpectrum(source, func(spectrum []complex64) (more bool) {
		for _, m := range meters {
			more = m.take(spectrum) || more
		}
		return more && ctx.Err() == nil
	})
	if err != nil {
		return err
	}
	for _, c := range s.Carriers {
		if m := meters[c]; m != nil {
			m.analyseSightings()
			c.report(m, info.CenterHz)
		}
		if info.CenterHz != 0 {
			c.FreqHz = int64(math.Round(info.CenterHz)) + c.OffsetHz
		}
	}
	return ctx.Err()
}

func (c *Carrier) report(m *meter, centreHz float64) {
	if m.sums.bursts == 0 {
		return
	}
	if !c.stated {
		c.OffsetHz = int64(math.Round(m.offsetHz() - c.standard.offRaster(centreHz+m.offsetHz())))
	}
	c.Result = m.result(float64(c.OffsetHz))
}

// offRaster is how far a frequency lies above the nearest that a channel may have.
func (s *Standard) offRaster(hertz float64) float64 {
	least := math.Inf(1)
	for _, step := range s.rastersHz {
		if off := math.Remainder(hertz, step); math.Abs(off) < math.Abs(least) {
			least = off
		}
	}
	return least
}
