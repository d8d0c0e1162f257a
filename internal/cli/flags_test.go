package cli

import (
	"testing"
	"time"
)

func TestDatesTakeEveryFormOfZone(t *testing.T) {
	want := time.Date(2025, 12, 31, 23, 59, 0, 0, time.UTC)
	for _, text := range []string{"2025-12-31T23:59:00Z", "2025-12-31 23:59z", "2026-01-01T00:59:00+01:00", "2026-01-01T00:59:00+0100", "2025-12-31T18:59-05"} {
		if got, err := parseDate(text); err != nil || !got.Equal(want) {
			t.Errorf("%q: %v, %v", text, got, err)
		}
	}
}

func TestHertzFlag(t *testing.T) {
	const refused = 0
	for text, want := range map[string]hertz{
		"48000": 48000, "48k": 48000, "2.4M": 2.4e6, "2.4e6": 2.4e6, "460.1 MHz": 460.1e6, "1.2g": 1.2e9, "250kS/s": 250e3,
		"": refused, "0": refused, "-5": refused, "inf": refused, "NaN": refused, "2,4M": refused,
	} {
		var got hertz
		if err := got.Set(text); got != want || (err != nil) != (want == refused) {
			t.Errorf("%q: %v, %v", text, got, err)
		}
	}
}

func TestSecondsFlag(t *testing.T) {
	const refused = 0
	for text, want := range map[string]seconds{
		"90": 90, "2.5": 2.5, "1m30s": 90, "1:30": 90, "1:00:00.5": 3600.5, "250ms": 0.25,
		"": refused, "-1": refused, "-1s": refused, "1:60": refused, "1:2:3:4": refused, "NaN": refused, "inf": refused,
	} {
		var got seconds
		if err := got.Set(text); got != want || (err != nil) != (want == refused) {
			t.Errorf("%q: %v, %v", text, got, err)
		}
	}
}
