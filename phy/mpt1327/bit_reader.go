package mpt1327

import (
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

// BitReader turns another modem's hard bits back into audio at [modem.FFSKRate], so
// that one receiver serves all inputs. Unlike audio, bits can be upside down. An
// inverted control channel would pass for a traffic channel but for its preambles,
// so the first whole preamble and sync settle the polarity.
type BitReader struct {
	modulator *modem.FFSKModulator
	// window holds the last bits, of which waiting have not been passed on.
	window          uint32
	waiting         int
	settled, invert bool
	bits            fec.Bits
	audio           []float32
}

// NewBitReader returns a reader at the start of a stream.
func NewBitReader() *BitReader { return &BitReader{modulator: modem.NewFFSKModulator(modem.FFSKRate)} }

// Inverted reports whether the bits have turned out to be upside down.
func (r *BitReader) Inverted() bool { return r.invert }

// Process returns the audio that bits complete, which is valid until the next call.
func (r *BitReader) Process(bits fec.Bits) []float32 {
	r.bits = r.bits[:0]
	for _, bit := range bits {
		if r.waiting == PreambleBits+SyncBits {
			r.pass()
		}
		r.window, r.waiting = r.window<<1|uint32(bit&1), r.waiting+1
		for _, sync := range [...]Sync{Control, Traffic, FrenchControl, FrenchTraffic} {
			if pattern := sync.WithPreamble(); !r.settled && (r.window == pattern || r.window == ^pattern) {
				r.settled, r.invert = true, r.window != pattern
			}
		}
	}
	r.audio = r.modulator.Process(r.audio[:0], r.bits)
	return r.audio
}

// Flush returns the audio of the last bits.
func (r *BitReader) Flush() []float32 {
	r.bits = r.bits[:0]
	for r.waiting > 0 {
		r.pass()
	}
	return r.modulator.Process(r.audio[:0], r.bits)
}

func (r *BitReader) pass() {
	r.waiting--
	bit := uint8(r.window >> r.waiting & 1)
	if r.invert {
		bit ^= 1
	}
	r.bits = append(r.bits, bit)
}
