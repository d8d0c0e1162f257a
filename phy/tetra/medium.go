package tetra

import (
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
)

// medium is the input of a [Framer]: IQ in a modem, or bits. Either has one
// position for each bit.
type medium interface {
	End() int64
	Discard(before int64)
	Search(dst []modem.DQPSKMatch, patterns []modem.DQPSKPattern, from int64, count int, frequency float64) []modem.DQPSKMatch
	Demodulate(soft []fec.Soft, guess modem.DQPSKBurst, guard int, tracked bool) modem.DQPSKBurst
}

// searched lists the sequences to search for. The extended one holds the first.
var searched = [...]Training{OneChannel, TwoChannels, Synchronization}

var searchedPatterns = func() (patterns []modem.DQPSKPattern) {
	for _, training := range searched {
		patterns = append(patterns, modem.NewDQPSKPattern(trainings[training]))
	}
	return patterns
}()
