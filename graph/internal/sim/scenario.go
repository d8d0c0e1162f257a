package sim

import (
	"fmt"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/l3"
)

// The limits of a scenario.
const (
	MaxBytes    = 4 << 20
	MaxSeconds  = 7 * 24 * 3600
	maxChannels = 1024
	maxRadios   = 10000
	maxActions  = 50000
	// maxOutcomes bounds the actions, with their repeats, that a simulation accounts for.
	maxOutcomes = 1_000_000

	minFreqHz, maxFreqHz = 20e6, 6e9
	formatVersion        = 1
)

// Options are what a user may change in a scenario without editing it.
type Options struct {
	Seconds float64
	Seed    uint64
	// Rate and CenterHz are 0 to fit the band to the downlinks.
	Rate, CenterHz float64
	// EsN0, if known, replaces that of every site.
	EsN0 l3.Optional[float64]
}

// Check returns an error for an option that is out of its range.
func (o *Options) Check() error {
	switch {
	case !(o.Seconds > 0 && o.Seconds <= MaxSeconds):
		return fmt.Errorf("the length is %g seconds, and must be above 0 and at most %d", o.Seconds, MaxSeconds)
	case o.EsN0.Known && !(o.EsN0.Value >= minEsN0 && o.EsN0.Value <= maxEsN0):
		return fmt.Errorf("the Es/N0 is %g dB, and must be from %d to %d", o.EsN0.Value, minEsN0, maxEsN0)
	case o.Rate != 0 && !(o.Rate >= dsp.MinRate && o.Rate <= dsp.MaxRate):
		return fmt.Errorf("the rate is %.10g samples a second, and must be from %.0f to %.0f", o.Rate, dsp.MinRate, dsp.MaxRate)
	case o.CenterHz != 0 && !(o.CenterHz >= minFreqHz && o.CenterHz <= maxFreqHz):
		return fmt.Errorf("the centre is %.11g Hz, and must be from 20 MHz to 6 GHz", o.CenterHz)
	}
	return nil
}

// Scenario is the text of a scenario that has been checked. Each run builds its
// stations anew from it.
type Scenario struct {
	Options
	name      string
	text      []byte
	protocols []*Protocol
}

// Parse checks a scenario. Its name appears in errors, and places the files that it names.
func Parse(name string, text []byte, protocols []*Protocol) (*Scenario, error) {
	if len(text) > MaxBytes {
		return nil, fmt.Errorf("%s: a scenario may have up to %d MiB", name, MaxBytes>>20)
	}
	s := &Scenario{name: name, text: text, protocols: protocols}
	w, err := s.build(false, &journal{})
	if err != nil {
		return nil, err
	}
	s.Options = w.given
	return s, nil
}
