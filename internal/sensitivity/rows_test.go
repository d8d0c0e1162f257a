package sensitivity

import "testing"

// expectNeighbour checks that a neighbour costs less than 1 dB, from a level at
// which blocks are being lost.
func expectNeighbour(t *testing.T, row *Row, esN0, neighbourDB float64) {
	t.Helper()
	if testing.Short() {
		t.Skip("a long run")
	}
	alone := atLeast(t, 1, row, Trial{EsN0: esN0})
	beside := atLeast(t, 1, row, Trial{EsN0: esN0 + 1, NeighbourDB: neighbourDB})
	if beside.Loss() >= alone.Loss() || beside.Loss() > 0.2 {
		t.Errorf("%+v alone, and %+v beside a neighbour with 1 dB more", alone, beside)
	}
}
