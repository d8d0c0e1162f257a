package sensitivity

import "testing"

// expectMSKMargin holds a row 1.5 dB inside its goal on senders and bands that are
// not ideal.
func expectMSKMargin(t *testing.T, row Row, signal func(mskSender) *Signal) {
	t.Helper()
	for name, c := range map[string]struct {
		sender   mskSender
		bandRate float64
	}{
		"high and fast": {sender: mskSender{deviationError: 0.1, clockError: 100e-6, driftHzPerSecond: 50}},
		"low and slow":  {sender: mskSender{deviationError: -0.1, clockError: -100e-6, driftHzPerSecond: -50}},
		"wide band":     {bandRate: 240e3},
	} {
		if testing.Short() && c.bandRate != 0 {
			continue
		}
		row.Signal = signal(c.sender)
		if count := atLeast(t, 1, &row, Trial{EsN0: row.EsN0 - 1.5, BandRate: c.bandRate}); count.Loss() > row.Loss || count.Wrong+count.Stray > 0 {
			t.Errorf("%s: %+v", name, count)
		}
	}
}
