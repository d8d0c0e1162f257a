package cli

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/l3"
)

// scenarioFlags choose a scenario, and change it without an edit.
type scenarioFlags struct {
	flags        *pflag.FlagSet
	protocol     string
	seconds      seconds
	seed         uint64
	esN0         float64
	rate, center hertz
}

func (f *scenarioFlags) register(flags *pflag.FlagSet) {
	f.flags = flags
	flags.StringVar(&f.protocol, "protocol", "", "in place of a scenario, a busy site of this `PROTOCOL`: "+strings.Join(graph.Protocols(), ", "))
	flags.Var(&f.seconds, "seconds", "how long to run (default the scenario's, or 30 for a busy site)")
	flags.Uint64Var(&f.seed, "seed", 0, "the seed `N` of all that is random (default the scenario's, or 1)")
	flags.Float64Var(&f.esN0, "es-n0", 0, "add noise that puts every site at this Es/N0, in `DB`")
}

func (f *scenarioFlags) checkArgs(_ *cobra.Command, args []string) error {
	if len(args) > 1 || (len(args) == 0) == (f.protocol == "") {
		return errors.New("give either one scenario file or --protocol")
	}
	return nil
}

func (f *scenarioFlags) busySite() ([]byte, error) {
	return graph.BusySite(strings.ToLower(strings.TrimSpace(f.protocol)), float64(f.rate), float64(f.center))
}

func (f *scenarioFlags) load(args []string) (scenario *graph.Scenario, err error) {
	if f.flags.Changed("seconds") && f.seconds == 0 {
		return nil, usagef("--seconds must be more than 0")
	}
	if len(args) == 1 {
		scenario, err = graph.ReadScenario(args[0])
	} else if text, busyErr := f.busySite(); busyErr != nil {
		return nil, busyErr
	} else if scenario, err = graph.ParseScenario("the busy site", text); err != nil {
		err = usageError{err}
	}
	if err != nil {
		return nil, err
	}
	if f.seconds != 0 {
		scenario.Seconds = float64(f.seconds)
	}
	if f.rate != 0 {
		scenario.Rate = float64(f.rate)
	}
	if f.center != 0 {
		scenario.CenterHz = float64(f.center)
	}
	if f.flags.Changed("seed") {
		scenario.Seed = f.seed
	}
	if f.flags.Changed("es-n0") {
		scenario.EsN0 = l3.Some(f.esN0)
	}
	return scenario, nil
}
