package cli

import (
	"context"
	"errors"
	"slices"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/l3"
)

// decodeCommand holds the flags of `trunkwave decode`.
type decodeCommand struct {
	streams  Streams
	log      zerolog.Logger
	input    inputFlags
	receiver receiverFlags
	output   outputFlags
	radio    radioFlags
	listen   listenFlag
}

func newDecodeCommand(streams Streams, log zerolog.Logger) *cobra.Command {
	d := &decodeCommand{streams: streams, log: log}
	command := &cobra.Command{
		Use:   "decode INPUT",
		Short: "Decode every carrier in a recording",
		Long: "Decode every carrier in a recording, or in standard input if INPUT is -.\n" +
			"A stereo WAV file is IQ, and a mono one is discriminator audio.",
		Example: "  trunkwave decode capture.wav\n" +
			"  trunkwave decode band.cu8 --rate 2.4M --center 460M\n" +
			"  rtl_sdr -f 460M -s 2.4M - | trunkwave decode - --format cu8 --rate 2.4M --json",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 && !slices.ContainsFunc(args, isLive) {
				return errors.New("decode takes one input: a file, or - for standard input")
			}
			return nil
		},
		RunE: func(command *cobra.Command, args []string) error { return d.run(command.Context(), args) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	d.input.register(flags)
	d.radio.register(flags)
	d.output.register(flags)
	d.listen.register(flags)
	d.receiver.register(flags)
	return command
}

func (d *decodeCommand) run(ctx context.Context, names []string) error {
	config, err := d.receiver.config()
	if err != nil {
		return err
	}
	config.Speech = d.output.recordAudio != "" || d.listen != ""
	live := slices.ContainsFunc(names, isLive)
	outputs := d.output.open(d.streams.Out, d.log)
	if outputs.listener, err = d.listen.open(live); err != nil {
		return err
	}
	if live {
		return errors.Join(d.runLive(ctx, names, config, outputs), outputs.Close())
	}
	name := names[0]
	source, err := d.input.open(name, d.streams.In)
	if err != nil {
		return err
	}
	defer source.Close()

	out, err := outputs.forInput("", source.Info())
	if err != nil {
		return err
	}
	decodedNothing := false
	err = graph.Decode(ctx, source, config, func(e l3.Event) error {
		if summary, ok := e.(*l3.Summary); ok {
			decodedNothing = len(summary.Carriers) == 0
		}
		return out.Handle(e)
	})
	if errors.Is(err, context.Canceled) {
		err = nil
	}
	if err = errors.Join(err, out.Close(), outputs.Close()); err == nil && decodedNothing && name != "-" {
		if advice := suggestSettings(ctx, name, source, config); advice != "" {
			d.log.Warn().Msg(advice)
		}
	}
	return err
}
