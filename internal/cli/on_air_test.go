package cli

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/radiotest"
)

func openOnAir(t *testing.T, args string) (hw.Sink, error) {
	t.Helper()
	var f onAirFlags
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.Var(new(hertz), "center", "")
	f.register(flags)
	if err := flags.Parse(strings.Fields(args)); err != nil {
		t.Fatal(err)
	}
	return f.open("hackrf", hw.Info{Rate: 2e6, CenterHz: 433.5e6})
}

func TestNothingGoesOnAirWithoutAFrequencyAndAStatement(t *testing.T) {
	board := radiotest.HackRF(t, radiotest.Cues{})
	for args, want := range map[string]string{
		"":                     "--center",
		"--licensed-or-cabled": "--center",
		"--center 433.5M":      "--licensed-or-cabled",
		"--center 433.5M --licensed-or-cabled=false":        "--licensed-or-cabled",
		"--center 433.5M --licensed-or-cabled --tx-gain 99": "0 to 47",
	} {
		if _, err := openOnAir(t, args); !errors.As(err, new(usageError)) || !strings.Contains(err.Error(), want) || len(board.Calls()) > 0 {
			t.Errorf("%q gave %v after %q", args, err, board.Calls())
		}
	}
}

func TestGoesOnAirAtTheLowestPowerAndReportsHoles(t *testing.T) {
	const args = "--center 433.5M --licensed-or-cabled"
	board := radiotest.HackRF(t, radiotest.Cues{})
	sink, err := openOnAir(t, args)
	if err == nil {
		err = errors.Join(sink.Write([]complex64{0.5 - 0.25i}), sink.Close())
	}
	if err != nil || !slices.Equal(board.Sent(), []byte{64, 256 - 32}) {
		t.Errorf("sent %v, %v", board.Sent(), err)
	}
	board.WantCalls("center 433500000", "amp 0", "txvga 0", "transmit", "flushed", "stop", "close")

	board = radiotest.HackRF(t, radiotest.Cues{HeadStart: 1})
	if sink, err = openOnAir(t, args); err == nil {
		err = sink.Write(make([]complex64, 2e6))
	}
	if err != nil {
		t.Fatal(err)
	}
	radiotest.Await(t, "more to be sent than was written", func() bool { return len(board.Sent()) > 4e6 })
	if err := sink.Close(); err == nil || !strings.Contains(err.Error(), "underruns") {
		t.Errorf("got %v", err)
	}
}
