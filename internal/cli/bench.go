package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/speed"
)

// benchCommand holds the flags of `trunkwave bench`.
type benchCommand struct {
	streams  Streams
	log      zerolog.Logger
	input    inputFlags
	receiver receiverFlags

	pattern, baseline string
	count, cores      int
	threshold         float64
	json, list        bool

	chosen *regexp.Regexp
	config graph.Config
	speeds speed.Speeds
}

const chainPrefix, demodulatorPrefix = "Chain/", "Demodulator/"

var benchFileFlags = []string{"format", "rate", "center", "start", "duration"}

func newBenchCommand(streams Streams, log zerolog.Logger) *cobra.Command {
	b := &benchCommand{streams: streams, log: log, speeds: speed.Speeds{}}
	command := &cobra.Command{
		Use:   "bench [FILE]",
		Short: "Measure how fast this machine decodes",
		Long: "Measure the whole receiver and each demodulator, on built-in signals or on a recording.\n" +
			"Speeds are by processor time, in the format that benchstat reads.",
		Example: "  trunkwave bench --count 5 > before.txt\n" +
			"  trunkwave bench --count 5 --baseline before.txt --threshold 15\n" +
			"  trunkwave bench band.cu8 --rate 2.4M --json",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 1 {
				return errors.New("bench takes one file, or none")
			}
			return nil
		},
		RunE: func(command *cobra.Command, args []string) error {
			if err := b.check(command.Flags(), args); err != nil {
				return err
			}
			return b.run(command.Context(), args)
		},
	}
	flags, shared := command.Flags(), new(pflag.FlagSet)
	flags.SortFlags = false
	flags.StringVar(&b.pattern, "run", "", "measure only the benchmarks whose names match this `REGEXP`")
	flags.BoolVar(&b.list, "list", false, "list the built-in benchmarks")
	flags.IntVar(&b.count, "count", 1, "measure each `N` times")
	flags.IntVar(&b.cores, "cores", 1, "use `N` cores, or all with 0")
	flags.BoolVar(&b.json, "json", false, "print one JSON object for each result")
	flags.StringVar(&b.baseline, "baseline", "", "compare with the output of an earlier run in this `FILE`")
	flags.Float64Var(&b.threshold, "threshold", 10, "fail if a speed is more than this `PERCENT` below the baseline's")
	b.input.register(shared)
	b.receiver.register(shared)
	for _, name := range slices.Concat(benchFileFlags, []string{"protocol", "detail", "tetra-cell", "nxdn-seed"}) {
		flags.AddFlag(shared.Lookup(name))
	}
	return command
}

func (b *benchCommand) check(flags *pflag.FlagSet, args []string) (err error) {
	const mostCores = 1024
	if at := slices.IndexFunc(benchFileFlags, flags.Changed); at >= 0 && len(args) == 0 {
		return usagef("--%s describes a file, and none is given", benchFileFlags[at])
	}
	switch {
	case b.count < 1:
		return usagef("--count must be at least 1")
	case b.cores < 0 || b.cores > mostCores:
		return usagef("--cores must be from 1 to %d, or 0 for all", mostCores)
	case !(b.threshold >= 0 && b.threshold <= 100):
		return usagef("--threshold must be from 0 to 100")
	case flags.Changed("threshold") && b.baseline == "":
		return usagef("--threshold needs a --baseline to compare with")
	case b.list && len(args) > 0:
		return usagef("--list is of the built-in benchmarks, and takes no file")
	case b.cores == 0:
		b.cores = runtime.GOMAXPROCS(0)
	}
	if b.chosen, err = regexp.Compile("(?i)" + b.pattern); err != nil {
		return usagef("--run %q is not a regular expression", b.pattern)
	}
	b.config, err = b.receiver.config()
	return err
}

func (b *benchCommand) run(ctx context.Context, args []string) error {
	if b.list {
		return b.printList()
	}
	before, err := b.readBaseline()
	if err != nil {
		return err
	}
	if len(args) > 0 {
		err = b.measureFile(ctx, args[0])
	} else {
		err = b.measureBuiltIn(ctx)
	}
	switch {
	case ctx.Err() != nil:
		return errors.New("stopped before every benchmark had run")
	case err != nil:
		return err
	case len(b.speeds) == 0:
		return usagef("--run %q matches no benchmark: see --list", b.pattern)
	case before == nil:
		return nil
	}
	return b.compare(before)
}

func (b *benchCommand) printList() error {
	var text strings.Builder
	line := func(name, about string) {
		if b.chosen.MatchString(name) {
			fmt.Fprintf(&text, "%-22s %s\n", name, about)
		}
	}
	for _, band := range speed.Bands() {
		if line(chainPrefix+band.Name, band.About); band.Protocol != "" {
			line(demodulatorPrefix+band.Name, "its modem and burst sync alone")
		}
	}
	_, err := io.WriteString(b.streams.Out, text.String())
	return err
}

func (b *benchCommand) measureBuiltIn(ctx context.Context) error {
	for _, band := range speed.Bands() {
		demodulate := band.Protocol != "" && b.chosen.MatchString(demodulatorPrefix+band.Name)
		if !demodulate && !b.chosen.MatchString(chainPrefix+band.Name) {
			continue
		}
		recording, err := band.Render(ctx)
		if err != nil {
			return err
		}
		if err := b.measure(ctx, chainPrefix+band.Name, speed.Chain(recording.Open, b.config)); err != nil {
			return err
		}
		if demodulate {
			if err := b.measureDemodulators(ctx, "", recording.Open); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *benchCommand) measureFile(ctx context.Context, name string) error {
	path, options, err := b.input.options(name)
	if err != nil {
		return err
	}
	if info, err := os.Stat(path); path == standardInput || err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return usagef("bench reads its input many times, so it needs a file: save the stream first")
	}
	open := func() (*hw.Recording, error) { return openRecording(path, options, nil) }
	// A benchmark's name has no spaces.
	label := strings.Join(strings.Fields(filepath.Base(path)), "_")
	if err := b.measure(ctx, chainPrefix+label, speed.Chain(open, b.config)); err != nil {
		return err
	}
	return b.measureDemodulators(ctx, label+"/", open)
}

func (b *benchCommand) measureDemodulators(ctx context.Context, folder string, open speed.Opener) error {
	jobs, err := speed.Demodulators(ctx, open, b.config)
	for _, protocol := range graph.Protocols() {
		if job := jobs[protocol]; job != nil && err == nil {
			err = b.measure(ctx, demodulatorPrefix+folder+protocol, job)
		}
	}
	return err
}

func (b *benchCommand) measure(ctx context.Context, name string, job speed.Job) error {
	const leastTime = 250 * time.Millisecond
	for i := 0; i < b.count && b.chosen.MatchString(name); i++ {
		result, err := speed.Measure(ctx, name, job, b.cores, leastTime)
		if err != nil {
			return err
		}
		if err := b.print(result); err != nil {
			return err
		}
		b.speeds.Add(result)
	}
	return nil
}

func (b *benchCommand) print(result speed.Result) error {
	if b.json {
		return json.NewEncoder(b.streams.Out).Encode(result)
	}
	header := ""
	if len(b.speeds) == 0 {
		header = speed.Header()
	}
	_, err := fmt.Fprintf(b.streams.Out, "%s%s\n", header, result)
	return err
}

func (b *benchCommand) readBaseline() (speed.Speeds, error) {
	if b.baseline == "" {
		return nil, nil
	}
	file, err := os.Open(b.baseline)
	if err != nil {
		return nil, fmt.Errorf("baseline: %w", err)
	}
	defer file.Close()
	speeds, err := speed.ReadSpeeds(file)
	if err != nil {
		return nil, fmt.Errorf("baseline %s: %w", b.baseline, err)
	}
	return speeds, nil
}

func (b *benchCommand) compare(before speed.Speeds) error {
	var slower []string
	compared := 0
	for _, label := range slices.Sorted(maps.Keys(b.speeds)) {
		if before[label] == nil {
			b.log.Warn().Msgf("%s is not in the baseline", label)
			continue
		}
		compared++
		was, now := speed.Median(before[label]), speed.Median(b.speeds[label])
		change := 100 * (now/was - 1)
		b.log.Info().Msgf("%s: %.4g times real time against %.4g, %+.1f%%", label, now, was, change)
		if change < -b.threshold {
			slower = append(slower, label)
		}
	}
	switch {
	case compared == 0:
		return fmt.Errorf("baseline %s has none of these benchmarks: it must be of the same input and --cores", b.baseline)
	case len(slower) > 0:
		return fmt.Errorf("more than %g%% slower than the baseline: %s", b.threshold, strings.Join(slower, ", "))
	}
	return nil
}
