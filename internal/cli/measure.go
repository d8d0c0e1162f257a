package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	hertztext "github.com/trunkwave/trunkwave/internal/hertz"
	"github.com/trunkwave/trunkwave/internal/measure"
	"github.com/trunkwave/trunkwave/internal/measure/plots"
	"github.com/trunkwave/trunkwave/l3"
)

// measureCommand holds the flags of `trunkwave measure`.
type measureCommand struct {
	streams  Streams
	log      zerolog.Logger
	input    inputFlags
	receiver receiverFlags
	freq     hertz
	offset   l3.Optional[float64]
	seconds  seconds
	json     bool
	plots    string
}

func newMeasureCommand(streams Streams, log zerolog.Logger) *cobra.Command {
	m := &measureCommand{streams: streams, log: log, seconds: 10}
	command := &cobra.Command{
		Use:   "measure FILE",
		Short: "Measure the quality of each carrier in a recording",
		Long: "Measure each carrier in an IQ recording: frequency error, deviation and FSK error or\n" +
			"vector error, occupied bandwidth, power in the adjacent channels and block errors.\n" +
			"The figures include the noise and faults of the path and the recorder.",
		Example: "  trunkwave measure capture.wav\n" +
			"  trunkwave measure band.cu8 --rate 2.4M --center 460M --freq 460.1375M --plots out",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("measure takes one file")
			}
			return nil
		},
		RunE: func(command *cobra.Command, args []string) error { return m.run(command.Context(), args[0]) },
	}
	flags, shared := command.Flags(), new(pflag.FlagSet)
	flags.SortFlags = false
	m.input.register(shared)
	m.receiver.register(shared)
	for _, name := range []string{"format", "rate", "center", "start", "duration", "protocol", "tetra-cell", "nxdn-seed"} {
		flags.AddFlag(shared.Lookup(name))
	}
	flags.Var(&m.freq, "freq", "measure only the carrier with this nominal frequency, such as 460.1375M")
	flags.Func("offset", "measure only the carrier this many `HZ` from the centre of the band, such as -12.5k", func(text string) (err error) {
		m.offset.Known = true
		m.offset.Value, err = hertztext.Parse(text)
		return err
	})
	flags.Var(&m.seconds, "seconds", "measure this much of each carrier's bursts")
	flags.BoolVar(&m.json, "json", false, "print one JSON object for each carrier")
	flags.StringVar(&m.plots, "plots", "", "draw each carrier's spectrum, eye and constellation in `DIR`")
	return command
}

func (m *measureCommand) check(name string) error {
	switch info, err := os.Stat(name); {
	case name == standardInput || err == nil && !info.Mode().IsRegular() && !info.IsDir():
		return usagef("measure reads its input twice, so it needs a file: save the stream first")
	case m.seconds == 0:
		return usagef("--seconds must be more than 0")
	case m.freq != 0 && m.offset.Known:
		return usagef("give --freq or --offset, not both")
	}
	return nil
}

func (m *measureCommand) run(ctx context.Context, name string) error {
	if err := m.check(name); err != nil {
		return err
	}
	survey, err := m.survey(ctx, name)
	if err != nil || len(survey.Carriers) == 0 {
		return err
	}
	if m.offset.Known && !survey.Choose(m.offset.Value) {
		var offsets []string
		for _, c := range survey.Carriers {
			offsets = append(offsets, fmt.Sprintf("%+d", c.OffsetHz))
		}
		return fmt.Errorf("no carrier was decoded %+.0f Hz from the centre: there are carriers at %s Hz", m.offset.Value, strings.Join(offsets, ", "))
	}
	if err := m.measure(ctx, name, survey); err != nil {
		return err
	}
	if err := m.print(survey.Carriers); err != nil {
		return err
	}
	return m.draw(survey.Carriers)
}

func (m *measureCommand) open(name string) (*hw.Recording, error) {
	path, options, err := m.input.options(name)
	if err != nil {
		return nil, err
	}
	return openRecording(path, options, m.streams.In)
}

// survey decodes the file, to find its carriers and their bursts.
func (m *measureCommand) survey(ctx context.Context, name string) (*measure.Survey, error) {
	config, err := m.receiver.config()
	if err != nil {
		return nil, err
	}
	config.Detail = l3.Blocks
	source, err := m.open(name)
	if err != nil {
		return nil, err
	}
	defer source.Close()
	if m.freq != 0 {
		if source.Info().CenterHz == 0 {
			return nil, usagef("%s does not say what frequency it is centred on: give --center, or --offset in place of --freq", name)
		}
		m.offset = l3.Some(float64(m.freq) - source.Info().CenterHz)
	}
	survey := measure.NewSurvey(float64(m.seconds))
	return survey, graph.Decode(ctx, source, config, func(e l3.Event) error {
		if warning, ok := e.(*l3.Warning); ok {
			m.log.Warn().Msg(warning.Text)
		}
		survey.Handle(e)
		return nil
	})
}

func (m *measureCommand) measure(ctx context.Context, name string, survey *measure.Survey) error {
	source, err := m.open(name)
	if err != nil {
		return err
	}
	defer source.Close()
	if source.Info().Signal != hw.IQ {
		m.log.Warn().Msgf("%s is not IQ, so only its block errors can be measured", name)
		return nil
	}
	if err := survey.Measure(ctx, source); err != nil {
		return err
	}
	for _, c := range survey.Carriers {
		if c.Result == nil {
			m.log.Warn().Msgf("carrier %d has no burst that is steady enough to measure", c.Number)
		}
	}
	return nil
}

func (m *measureCommand) print(carriers []*measure.Carrier) error {
	if !m.json {
		return measure.WriteTable(m.streams.Out, carriers)
	}
	for _, c := range carriers {
		if err := json.NewEncoder(m.streams.Out).Encode(c); err != nil {
			return err
		}
	}
	return nil
}

func (m *measureCommand) draw(carriers []*measure.Carrier) error {
	for _, c := range carriers {
		if m.plots == "" || c.Result == nil {
			continue
		}
		if err := os.MkdirAll(m.plots, 0o777); err != nil {
			return fmt.Errorf("--plots: %w", err)
		}
		if err := plots.Write(m.plots, c); err != nil {
			return err
		}
	}
	return nil
}
