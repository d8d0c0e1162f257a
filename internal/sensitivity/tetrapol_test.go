package sensitivity

import (
	"testing"

	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

func TestTETRAPOLKeepsItsMarginInBothBands(t *testing.T) {
	for _, band := range []phy.Band{phy.UHF, phy.VHF} {
		t.Run(band.String(), func(t *testing.T) {
			expectMSKMargin(t, *tetrapolRows[0], func(s mskSender) *Signal { return tetrapolSignal(s, band) })
		})
	}
}

func TestTETRAPOLBesideAStrongNeighbour(t *testing.T) {
	expectNeighbour(t, tetrapolRows[0], 2.5, 40)

	// On the closer raster the neighbour's own spectrum sets the limit.
	closer := *tetrapolRows[0]
	closer.Signal = tetrapolSignal(mskSender{}, phy.UHF)
	closer.Signal.SpacingHz = 10000
	if count := atLeast(t, 1, &closer, Trial{EsN0: 15, NeighbourDB: 25}); count.Loss() > 0.02 {
		t.Errorf("10 kHz apart: %+v", count)
	}
}

// The CRC alone lets a few wrong frames through in such a run.
func TestTETRAPOLReportsNoWrongFrameBelowItsThreshold(t *testing.T) {
	if testing.Short() {
		t.Skip("a long run")
	}
	if count := atLeast(t, 4000, tetrapolRows[0], Trial{EsN0: 1.5}); count.Wrong+count.Stray > 0 || count.Loss() > 0.8 {
		t.Errorf("%+v", count)
	}
}
