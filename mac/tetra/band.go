package tetra

import (
	"fmt"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

const (
	carrierStepHz = 25_000 // 21.4.4.1
	// bandStepHz is the base frequency per unit of the frequency band element
	// (TS 100 392-15).
	bandStepHz = 100_000_000
)

// offsetsHz is indexed by the offset element (table 21.65).
var offsetsHz = [4]int64{0, 6250, -6250, 12500}

// Band holds the elements that turn a carrier number into a frequency
// (21.4.4.1). They are also the 10 bits of a main carrier number extension.
type Band struct {
	FrequencyBand, Offset, DuplexSpacing uint8
	ReverseOperation                     bool
}

// Layout passes the four elements.
func (b *Band) Layout(c *pdu.Codec) {
	pdu.Uint(c, "frequency_band", 4, &b.FrequencyBand)
	pdu.Uint(c, "offset", 2, &b.Offset)
	pdu.Uint(c, "duplex_spacing", 3, &b.DuplexSpacing)
	c.Bool("reverse_operation", &b.ReverseOperation)
}

// Locate sets the frequency band and the offset for a downlink frequency, and
// returns its carrier number.
func (b *Band) Locate(hz int64) (carrier int, err error) {
	const lastBand = 15
	for offset, offsetHz := range offsetsHz {
		if centre := hz - offsetHz; centre%carrierStepHz == 0 && centre >= bandStepHz && centre/bandStepHz <= lastBand {
			b.FrequencyBand, b.Offset = uint8(centre/bandStepHz), uint8(offset)
			return int(centre % bandStepHz / carrierStepHz), nil
		}
	}
	return 0, fmt.Errorf("%d Hz is no TETRA carrier: those are multiples of 6.25 kHz, from 100 to 1600 MHz", hz)
}

// DownlinkHz is the downlink frequency of a 25 kHz carrier, or 0 in band 0,
// which has no base frequency.
func (b Band) DownlinkHz(carrier int) int64 {
	if b.FrequencyBand == 0 {
		return 0
	}
	return int64(b.FrequencyBand)*bandStepHz + int64(carrier)*carrierStepHz + offsetsHz[b.Offset&3]
}
