package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/trunkwave/trunkwave/examples"
	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/internal/history"
	"github.com/trunkwave/trunkwave/internal/lists"
	"github.com/trunkwave/trunkwave/l3"
)

// longestDemo bounds the disk that a forgotten demo's recordings take.
const longestDemo seconds = 24 * 3600

// demoCommand holds the flags of `trunkwave demo`.
type demoCommand struct {
	streams    Streams
	log        zerolog.Logger
	seconds    seconds
	output     outputFlags
	console    consoleFlags
	talkgroups talkgroupFlags
}

func newDemoCommand(streams Streams, log zerolog.Logger) *cobra.Command {
	d := &demoCommand{streams: streams, log: log}
	command := &cobra.Command{
		Use:   "demo [SCENARIO]",
		Short: "Show a simulated band in the web console, with no radio or recording",
		Long: "Render a band with a busy site of each protocol, or a scenario of your own, at the speed of real time.\n" +
			"The receiver decodes it as it would a radio's, and the web console shows it. Nothing is transmitted.",
		Example: "  trunkwave demo\n  trunkwave demo --seconds 20 --json\n  trunkwave demo examples/tetra.yaml",
		Args:    cobra.MaximumNArgs(1),
		RunE:    func(command *cobra.Command, args []string) error { return d.run(command.Context(), args) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(&d.seconds, "seconds", "stop after this long (default a day, or the scenario's length)")
	d.console.register(flags, usualConsolePort)
	d.output.register(flags)
	d.talkgroups.register(flags)
	return command
}

func (d *demoCommand) run(ctx context.Context, args []string) (err error) {
	scratch, err := os.MkdirTemp("", "trunkwave-demo")
	if err != nil {
		return fmt.Errorf("the demo needs a temporary folder for its recorded calls: %w", err)
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	d.output.recordAudio = cmp.Or(d.output.recordAudio, scratch)

	name, scenario, err := d.load(args)
	if err != nil {
		return err
	}
	band, err := scenario.Transmit(l3.Calls, nil)
	if err != nil {
		return err
	}
	outputs := d.output.open(d.streams.Out, d.log)
	defer func() { err = errors.Join(cmp.Or(err, outputs.closeDisplays()), outputs.closeStores()) }()
	if len(args) == 0 && d.talkgroups.path == "" {
		outputs.talkgroups, err = demoTalkgroups(scratch)
	} else {
		outputs.talkgroups, err = d.talkgroups.read(d.log)
	}
	if err != nil {
		return err
	}
	if err := d.console.start(ctx, outputs); err != nil {
		return err
	}

	config := graph.Config{Speech: true}
	out, err := outputs.forInput(origin{info: band.Info(), run: history.Run{Input: name}}, &config)
	if err != nil {
		return err
	}
	err = graph.Decode(ctx, (&replayFlags{realtime: true}).pace(ctx, band), config, out.Handle)
	return errors.Join(unlessStopped(ctx, err), out.Close())
}

func (d *demoCommand) load(args []string) (name string, scenario *graph.Scenario, err error) {
	length := d.seconds
	if len(args) == 0 {
		name, length = "simulated band", cmp.Or(length, longestDemo)
		scenario, err = graph.ParseScenario(name, []byte(examples.Mixed))
	} else {
		name = filepath.Base(args[0])
		scenario, err = graph.ReadScenario(args[0])
	}
	if err == nil && length != 0 {
		scenario.Seconds = float64(length)
	}
	return name, scenario, err
}

// demoTalkgroups goes through a file, as that is how lists are read.
func demoTalkgroups(scratch string) (*lists.Talkgroups, error) {
	path := filepath.Join(scratch, "talkgroups.csv")
	if err := os.WriteFile(path, []byte(examples.MixedTalkgroups), 0o600); err != nil {
		return nil, err
	}
	return lists.ReadTalkgroups(path, nil)
}
