package cli

import (
	"fmt"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
)

// discriminator is a source of what a scanner's tap gives when it is tuned to the
// centre of a band, for decoders that take only audio.
type discriminator struct {
	band     hw.Source
	filter   *dsp.Resampler[complex64]
	detector *dsp.FMDetector
	filtered []complex64
	audio    []float32
	unread   []float32
}

func newDiscriminator(band hw.Source) (*discriminator, error) {
	const passHz, stopHz, highestRate = 6000, 8000, 192e3
	rate := band.Info().Rate
	if rate > highestRate {
		return nil, usagef("audio takes a rate of up to 192k: give one, as in --rate 48k")
	}
	filter, err := dsp.NewResampler[complex64](rate, rate, passHz, stopHz)
	if err != nil {
		return nil, fmt.Errorf("audio: %w", err)
	}
	return &discriminator{band: band, filter: filter, detector: dsp.NewFMDetector(rate)}, nil
}

func (d *discriminator) Info() hw.Info {
	info := d.band.Info()
	info.Signal = hw.Audio
	return info
}

func (d *discriminator) Read(dst []complex64) (int, error) {
	const fullScaleHz = 8000
	for len(d.unread) == 0 {
		n, err := d.band.Read(dst)
		if err != nil {
			return 0, err
		}
		d.filtered = d.filter.Process(d.filtered[:0], dst[:n])
		d.audio = d.detector.Process(d.audio[:0], d.filtered)
		d.unread = d.audio
	}
	n := min(len(dst), len(d.unread))
	for i, hz := range d.unread[:n] {
		dst[i] = complex(max(-0.999, min(hz/fullScaleHz, 0.999)), 0)
	}
	d.unread = d.unread[n:]
	return n, nil
}
