package dmrsim

import (
	"sync"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/graph/internal/sim"
	phy "github.com/trunkwave/trunkwave/phy/dmr"
)

// skirtFilter keeps the skirts of 4FSK out of the next channel, which they would
// otherwise reach at about -60 dBc, more or less as the data has it.
var skirtFilter = sync.OnceValue(func() *dsp.Resampler[complex64] {
	const passHz, stopHz = 6000, 9000
	filter, _ := dsp.NewResampler[complex64](phy.Rate, phy.Rate, passHz, stopHz) // these fit the rate
	return filter
})

// transmitter writes slots to a path.
type transmitter struct {
	*sim.Keying
	modulator           *phy.Modulator
	filter              *dsp.Resampler[complex64]
	modulated, filtered []complex64
}

func newTransmitter(keying *sim.Keying) *transmitter {
	return &transmitter{Keying: keying, modulator: phy.NewModulator(phy.Rate), filter: skirtFilter().Fresh()}
}

func (t *transmitter) send(slot phy.Slot) {
	t.modulated = t.modulator.Process(t.modulated[:0], slot)
	t.filtered = t.filter.Process(t.filtered[:0], t.modulated)
	t.Write(t.filtered)
}
