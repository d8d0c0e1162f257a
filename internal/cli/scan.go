package cli

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw/radio"
	"github.com/trunkwave/trunkwave/internal/survey"
	"github.com/trunkwave/trunkwave/l3"
)

// scanCommand holds the flags of `trunkwave scan`.
type scanCommand struct {
	streams        Streams
	log            zerolog.Logger
	radio          radioFlags
	from, to, rate hertz
	dwell          seconds
	protocols      []string
	json           bool
}

func newScanCommand(streams Streams, log zerolog.Logger) *cobra.Command {
	s := &scanCommand{streams: streams, log: log, dwell: 3}
	command := &cobra.Command{
		Use:   "scan [RADIO] --from HZ --to HZ",
		Short: "Sweep a radio and list the systems that it hears",
		Long: "Sweep a radio and list the systems that it hears, with the command that decodes each.\n" +
			"RADIO is rtlsdr[:SERIAL], hackrf[:SERIAL] or rtl_tcp://HOST:PORT; by default, the first that is plugged in.",
		Example: "  trunkwave scan --from 450M --to 470M",
		Args:    cobra.MaximumNArgs(1),
		RunE:    func(command *cobra.Command, args []string) error { return s.run(command.Context(), args) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(&s.from, "from", "lowest frequency, such as 450M")
	flags.Var(&s.to, "to", "highest frequency, such as 470M")
	flags.Var(&s.dwell, "dwell", "how long to listen at each step")
	flags.Var(&s.rate, "rate", "samples a second, which sets the size of a step")
	flags.StringSliceVar(&s.protocols, "protocol", nil, "look only for these `NAMES`: "+strings.Join(graph.Protocols(), ", "))
	flags.BoolVar(&s.json, "json", false, "print one JSON object for each system")
	s.radio.register(flags)
	return command
}

func (s *scanCommand) check() error {
	const shortestDwell, highestHz = 0.2, 6e9
	switch {
	case s.from == 0 || s.to == 0:
		return usagef("scan needs a range, as in --from 450M --to 470M")
	case s.from < 1e4 || s.to < 1e4:
		return usagef("--from and --to are in hertz: for megahertz write 450M")
	case s.from > s.to:
		return usagef("--from %s is above --to %s", &s.from, &s.to)
	case s.to > highestHz:
		return usagef("--to %s is beyond any of the radios", &s.to)
	case s.dwell < shortestDwell:
		return usagef("--dwell must be at least %g s, or nothing can be identified", shortestDwell)
	}
	return nil
}

func (s *scanCommand) run(ctx context.Context, args []string) error {
	if err := s.check(); err != nil {
		return err
	}
	config, err := (&receiverFlags{detail: "calls", protocols: s.protocols}).config()
	if err != nil {
		return err
	}
	name, err := namedOrFirstRadio(args)
	if err != nil {
		return err
	}
	t, err := s.radio.tune(name, 0, s.rate)
	if err != nil {
		return err
	}
	if isSoundCard(t.name) {
		return usagef("a sound card cannot be tuned: scan needs a radio")
	}

	found := survey.New(float64(s.from), float64(s.to), cmp.Or(float64(t.rate), radio.DefaultRate(t.name)))
	err = unlessStopped(ctx, s.sweep(ctx, t, config, found))
	// What was found is worth having even if the sweep was cut short.
	systems := found.Systems()
	if len(systems) == 0 && err == nil {
		s.log.Info().Msg("no system was found: check the antenna and the range, or listen for longer with --dwell")
	}
	if ppm := found.PPM(); math.Abs(ppm) >= 1 {
		t.ppm = math.Round(t.ppm + ppm)
		s.log.Info().Msgf("the radio is %+.1f ppm off; the frequencies and the commands allow for it", ppm)
	}
	return errors.Join(err, printSystems(s.streams.Out, systems, t, s.json))
}

// receptionTroubles are the warnings that bear on a scan. An empty step is not one.
var receptionTroubles = []string{"samples_lost", "clipping", "low_gain", "overload"}

// sweep opens the radio anew for each step, so that no sample of one is taken for
// the next's, however much a server has queued.
func (s *scanCommand) sweep(ctx context.Context, t tuning, config graph.Config, found *survey.Survey) error {
	for i := range found.Steps() {
		step := found.Step(i)
		t.center = hertz(step.CenterHz)
		source, err := t.open(ctx, zerolog.Nop())
		if err != nil {
			return err
		}
		s.log.Info().Msgf("step %d of %d: %s", i+1, found.Steps(), source)
		err = graph.Decode(ctx, limit(source, s.dwell), config, func(e l3.Event) error {
			if w, ok := e.(*l3.Warning); ok && slices.Contains(receptionTroubles, w.Code) {
				s.log.Warn().Msg(w.Text)
			}
			step.Handle(e)
			return nil
		})
		if source.Close(); err != nil {
			return err
		}
	}
	return nil
}
