package tetra

import (
	"math"

	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

const (
	// trustedWeight caps the trust in one bit, since impulses and slips make errors
	// that its soft value does not show.
	trustedWeight = 5 * modem.DQPSKSoftPerNat
	bitsPerWeight = math.Log2E / modem.DQPSKSoftPerNat
)

// agreement is the evidence from one soft bit that agrees with the word.
var agreement = func() (table [256]float32) {
	for i := range table {
		weight := min(fec.Soft(i).Weight(), trustedWeight)
		table[i] = float32(1 - math.Log2(1+math.Exp2(-float64(weight)*bitsPerWeight)))
	}
	return table
}()

// Evidence is the base 2 logarithm of how much likelier soft bits are if a word
// was sent than if their signs are random, given how they fit it. Random signs
// reach an evidence e for a given word with a probability below 2^-e, whatever
// their weights. For the best of 2^k words, take k away.
func Evidence(soft []fec.Soft, fit fec.Quality) float64 {
	var sum float32
	for _, s := range soft {
		sum += agreement[uint8(s)]
	}
	return float64(sum) - float64(min(fit.Penalty, fit.Errors*trustedWeight))*bitsPerWeight
}
