package cli

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/hw/radio"
)

// synthCommand holds the flags of `trunkwave synth`.
type synthCommand struct {
	streams               Streams
	log                   zerolog.Logger
	scenario              scenarioFlags
	onAir                 onAirFlags
	output, format, truth string
	detail                string
	printScenario         bool
}

func newSynthCommand(streams Streams, log zerolog.Logger) *cobra.Command {
	s := &synthCommand{streams: streams, log: log}
	command := &cobra.Command{
		Use:   "synth [SCENARIO] -o OUTPUT",
		Short: "Render a scenario or a busy site as IQ",
		Long: "Render a scenario, or with --protocol a busy site, as IQ. OUTPUT is a raw, WAV or SigMF file,\n" +
			"- for standard output, or hackrf[:SERIAL]. The truth of what was sent is written beside a file.\n" +
			"A HackRF transmits only with --center and --licensed-or-cabled on the command line.",
		Example: "  trunkwave synth examples/mixed.yaml -o band.sigmf-data\n" +
			"  trunkwave synth --protocol dmr --seconds 60 --rate 2.4M --es-n0 12 -o site.cu8",
		Args: s.scenario.checkArgs,
		RunE: func(command *cobra.Command, args []string) error { return s.run(command.Context(), args) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVarP(&s.output, "output", "o", "", "write the samples to this `OUTPUT`: a file, - or hackrf[:SERIAL]")
	flags.StringVar(&s.format, "format", "", "`FORMAT` of the samples: cu8, cs8, cs16, cf32, or s16 for the centre carrier's discriminator audio (default by the name, or cf32)")
	flags.Var(&s.scenario.rate, "rate", "samples a second (default the scenario's, or enough for its sites)")
	flags.Var(&s.scenario.center, "center", "frequency at the centre of the band, such as 460.1M")
	s.scenario.register(flags)
	flags.StringVar(&s.truth, "truth", "", "`FILE` for the truth, or none (default OUTPUT's name with "+truthSuffix+")")
	flags.StringVar(&s.detail, "detail", "blocks", "`LEVEL` of the truth's detail: calls, pdus or blocks")
	flags.BoolVar(&s.printScenario, "print-scenario", false, "print the busy site's scenario, to start one's own from")
	s.onAir.register(flags)
	return command
}

func (s *synthCommand) run(ctx context.Context, args []string) error {
	if s.printScenario {
		return s.print()
	}
	detail, known := details[strings.ToLower(s.detail)]
	if !known {
		return usagef("unknown detail %q: use calls, pdus or blocks", s.detail)
	}
	format, err := s.chooseFormat()
	if err != nil {
		return err
	}
	truth := &truthFile{path: s.truthPath()}
	if err := s.checkNames(args, truth.path); err != nil {
		return err
	}
	scenario, err := s.scenario.load(args)
	if err != nil {
		return err
	}
	if isOnAir(s.output) && s.scenario.rate == 0 {
		scenario.Rate = max(scenario.Rate, radio.DefaultRate(s.output))
	}
	band, err := scenario.Transmit(detail, truth.handler())
	if err != nil {
		return err
	}
	if len(args) > 0 {
		for _, channel := range band.Omitted() {
			s.log.Warn().Msgf("%s is outside the band, and is left out", channel)
		}
	}
	return s.write(ctx, band, format, truth)
}

func (s *synthCommand) print() error {
	if s.scenario.protocol == "" {
		return usagef("--print-scenario needs --protocol")
	}
	text, err := s.scenario.busySite()
	if err == nil {
		_, err = s.streams.Out.Write(text)
	}
	return err
}

// chooseFormat returns the zero format where the output is to choose.
func (s *synthCommand) chooseFormat() (hw.Format, error) {
	format := formatInName(s.output)
	if s.format != "" {
		var err error
		if format, err = hw.ParseFormat(s.format); err != nil {
			return "", usageError{err}
		}
	}
	if format == hw.BitBytes {
		return "", usagef("synth writes samples, not bits: the truth has each block's bits")
	}
	return format, nil
}

func (s *synthCommand) truthPath() string {
	switch {
	case strings.EqualFold(s.truth, "none"):
		return ""
	case s.truth != "" || s.output == "-" || isOnAir(s.output):
		return s.truth
	}
	// A pipe or a device has no place beside it.
	if status, err := os.Stat(s.output); err == nil && !status.Mode().IsRegular() {
		return ""
	}
	return strings.TrimSuffix(s.output, filepath.Ext(s.output)) + truthSuffix
}

func (s *synthCommand) checkNames(args []string, truth string) error {
	if s.output == "" {
		return usagef("give the output with -o, as in -o site.cu8")
	}
	if truth != "" && filepath.Clean(truth) == filepath.Clean(s.output) {
		return usagef("the samples and the truth cannot both go to %s", truth)
	}
	for _, scenario := range args {
		for _, written := range []string{s.output, truth} {
			a, errA := os.Stat(scenario)
			b, errB := os.Stat(written)
			if errA == nil && errB == nil && os.SameFile(a, b) {
				return usagef("%s is the scenario, and would be overwritten", written)
			}
		}
	}
	return nil
}

func (s *synthCommand) write(ctx context.Context, band *graph.Transmission, format hw.Format, truth *truthFile) (err error) {
	var source hw.Source = band
	if format == hw.S16 || format == hw.F32 {
		if source, err = newDiscriminator(band); err != nil {
			return err
		}
	}
	if format == hw.CU8 || format == hw.CS8 || isOnAir(s.output) {
		source = dithered{source, rand.New(rand.NewPCG(0, 0))}
	}
	info := source.Info()
	sink, err := s.open(info, format)
	if err != nil {
		return err
	}
	if err := truth.create(); err != nil {
		return errors.Join(err, sink.Close())
	}
	samples, err := copySamples(ctx, sink, source)
	if err = errors.Join(err, sink.Close(), truth.close()); err != nil {
		return err
	}
	if writer, ok := sink.(*hw.Writer); ok && writer.Clipped() > samples/1e6 {
		s.log.Warn().Msgf("%d samples were clipped: use --format cf32", writer.Clipped())
	}
	rate, center := hertz(info.Rate), hertz(info.CenterHz)
	s.log.Info().Msgf("wrote %.6g s to %s, at --rate %s --center %s", float64(samples)/info.Rate, s.output, &rate, &center)
	return nil
}

func (s *synthCommand) open(info hw.Info, format hw.Format) (hw.Sink, error) {
	switch {
	case s.output == "-":
		return hw.NewWriter(s.streams.Out, info, format)
	case isOnAir(s.output):
		return s.onAir.open(s.output, info)
	}
	return hw.Create(s.output, info, format)
}

// dithered adds the little noise without which rounding to 8 bits would fill the band
// with harmonics of a clean carrier, strong enough to decode.
type dithered struct {
	hw.Source
	rng *rand.Rand
}

func (d dithered) Read(dst []complex64) (int, error) {
	const deviation = 0.5 / 128 // of each part: half a step
	n, err := d.Source.Read(dst)
	dsp.AddNoise(dst[:n], 2*deviation*deviation, d.rng)
	return n, err
}

// copySamples ends without an error when ctx is cancelled.
func copySamples(ctx context.Context, sink hw.Sink, source hw.Source) (samples int64, err error) {
	buffer := make([]complex64, 1<<16)
	for ctx.Err() == nil {
		n, err := source.Read(buffer)
		if errors.Is(err, io.EOF) {
			break
		}
		if err == nil {
			err = sink.Write(buffer[:n])
		}
		if err != nil {
			return samples, err
		}
		samples += int64(n)
	}
	return samples, nil
}
