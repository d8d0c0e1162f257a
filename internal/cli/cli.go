// Package cli is the trunkwave command.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/trunkwave/trunkwave/graph"
)

// Streams are the standard streams of a run. Events go to Out and logs to Err.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

const (
	exitOK = iota
	exitFailure
	exitUsage
)

// usageError is a mistake in the command line, as against a failure to do what it says.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func newRootCommand(streams Streams, log zerolog.Logger) *cobra.Command {
	root := &cobra.Command{
		Use:   "trunkwave",
		Short: "Find and decode the trunked radio carriers in a band",
		Long: "Find every DMR, TETRA, NXDN, MPT 1327 and TETRAPOL carrier in a band, from a radio or a\n" +
			"recording, and say what its network is doing.",
		Example:       "  trunkwave demo\n  trunkwave decode capture.wav\n  trunkwave decode rtlsdr --center 460M --http 8080",
		SilenceErrors: true, SilenceUsage: true, DisableSuggestions: true,
	}
	root.AddCommand(
		newDecodeCommand(streams, log),
		newDemoCommand(streams, log),
		newServeCommand(log),
		newCallsCommand(streams),
		newMeasureCommand(streams, log),
		newScanCommand(streams, log),
		newRecordCommand(streams, log),
		newDevicesCommand(streams, log),
		newSynthCommand(streams, log),
		newSimulateCommand(streams, log),
		newBenchCommand(streams, log),
	)
	for _, command := range root.Commands() {
		addConfigFlag(command, log)
		addCompletions(command)
	}
	addVersionFlag(root)
	root.SetFlagErrorFunc(explainFlagError)
	return root
}

// Commands returns the tree of commands, to be described and not run.
func Commands() *cobra.Command { return newRootCommand(Streams{}, zerolog.Nop()) }

// Run carries out a command line and returns its exit status.
func Run(ctx context.Context, args []string, streams Streams) int {
	log := newLog(streams.Err)
	root, started := newRootCommand(streams, log), false
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }
	root.SetArgs(args)
	root.SetIn(streams.In)
	root.SetOut(streams.Out)
	root.SetErr(streams.Err)

	command, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitOK
	}
	if command == root {
		err = explainUnknownCommand(root, args, err)
	}
	if !started {
		log.Error().Msgf("%v (see %s --help)", err, command.CommandPath())
		return exitUsage
	}
	log.Error().Msg(strings.TrimPrefix(err.Error(), graph.ErrConfig.Error()+": "))
	if errors.As(err, new(usageError)) || errors.Is(err, graph.ErrConfig) {
		return exitUsage
	}
	return exitFailure
}

// newLog writes one plain line for each message.
func newLog(w io.Writer) zerolog.Logger {
	return zerolog.New(zerolog.ConsoleWriter{
		Out: zerolog.SyncWriter(w), NoColor: true,
		PartsOrder: []string{zerolog.LevelFieldName, zerolog.MessageFieldName},
		FormatLevel: func(level any) string {
			if level == zerolog.LevelWarnValue {
				return "trunkwave: warning:"
			}
			return "trunkwave:"
		},
	})
}
