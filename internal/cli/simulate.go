package cli

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/trunkwave/trunkwave/internal/chart"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
)

// simulateCommand holds the flags of `trunkwave simulate`.
type simulateCommand struct {
	log                       zerolog.Logger
	out                       *bufio.Writer
	scenario                  scenarioFlags
	json, fields, states, all bool
}

func newSimulateCommand(streams Streams, log zerolog.Logger) *cobra.Command {
	s := &simulateCommand{log: log, out: bufio.NewWriter(streams.Out)}
	command := &cobra.Command{
		Use:   "simulate [SCENARIO]",
		Short: "Run radios and controllers against each other, and chart their exchange",
		Long: "Run the radios and controllers of a scenario, or with --protocol a busy site, against each other\n" +
			"through their modems. Print their exchange as a sequence chart, then set-up times and failures.",
		Example: "  trunkwave simulate examples/dmr.yaml\n" +
			"  trunkwave simulate --protocol tetra --es-n0 9 --states",
		Args: s.scenario.checkArgs,
		RunE: func(command *cobra.Command, args []string) error { return s.run(command.Context(), args) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	s.scenario.register(flags)
	flags.BoolVar(&s.fields, "fields", false, "show each PDU's fields")
	flags.BoolVar(&s.states, "states", false, "show each change of state")
	flags.BoolVar(&s.all, "all", false, "show the PDUs that repeat whatever happens, such as Alohas")
	flags.BoolVar(&s.json, "json", false, "print one JSON object a line")
	return command
}

func (s *simulateCommand) run(ctx context.Context, args []string) error {
	scenario, err := s.scenario.load(args)
	if err != nil {
		return err
	}
	started, heading := time.Now(), chart.Heading
	outcomes, err := scenario.Simulate(ctx, func(r station.Record) error {
		if r.Routine && !s.all || r.Kind == station.Moved && !s.states {
			return nil
		}
		if s.json {
			return s.printJSON(struct {
				V int `json:"v"`
				station.Record
			}{l3.Version, r})
		}
		_, err := s.out.WriteString(heading + chart.Line(r, s.fields))
		heading = ""
		return err
	})
	finished := err == nil
	if finished || errors.Is(err, context.Canceled) {
		err = s.printOutcomes(outcomes)
	}
	if flushErr := s.out.Flush(); flushErr != nil {
		return fmt.Errorf("writing the chart: %w", flushErr)
	}
	if finished {
		s.log.Info().Msgf("simulated %g s in %.2f s", scenario.Seconds, time.Since(started).Seconds())
	}
	return err
}

func (s *simulateCommand) printOutcomes(outcomes []station.Outcome) (err error) {
	if !s.json {
		_, err = s.out.WriteString("\n" + chart.Summary(outcomes))
		return err
	}
	for i := 0; i < len(outcomes) && err == nil; i++ {
		err = s.printJSON(struct {
			V    int    `json:"v"`
			Kind string `json:"kind"`
			station.Outcome
		}{l3.Version, "outcome", outcomes[i]})
	}
	return err
}

func (s *simulateCommand) printJSON(line any) error {
	encoder := json.NewEncoder(s.out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(line)
}
