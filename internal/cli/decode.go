package cli

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"
)

// decodeCommand holds the flags of `trunkwave decode`.
type decodeCommand struct {
	streams    Streams
	log        zerolog.Logger
	input      inputFlags
	receiver   receiverFlags
	output     outputFlags
	radio      radioFlags
	listen     listenFlag
	replay     replayFlags
	talkgroups talkgroupFlags
	console    consoleFlags
}

func newDecodeCommand(streams Streams, log zerolog.Logger) *cobra.Command {
	d := &decodeCommand{streams: streams, log: log}
	command := &cobra.Command{
		Use:   "decode INPUT...",
		Short: "Decode every carrier in a recording or from a radio",
		Long: "Decode every carrier in recordings, in standard input if INPUT is -, or from radios:\n" + radioNames + ".\n" +
			"A recording's format, rate and centre come from its header, its metadata or its name.\n" +
			"A stereo WAV file is IQ, and a mono one is discriminator audio.",
		Example: "  trunkwave decode capture.wav\n" +
			"  trunkwave decode rtlsdr --center 460M\n" +
			"  trunkwave decode band.cu8 --rate 2.4M --center 460M --talkgroups county.csv\n" +
			"  rtl_sdr -f 460M -s 2.4M - | trunkwave decode - --format cu8 --rate 2.4M --json",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("decode needs an input: a file, a radio, or - for standard input")
			}
			return nil
		},
		RunE: func(command *cobra.Command, args []string) error { return d.run(command.Context(), args) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	d.input.register(flags)
	d.replay.register(flags)
	d.radio.register(flags)
	d.output.register(flags)
	d.console.register(flags, "")
	d.listen.register(flags)
	d.talkgroups.register(flags)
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
	if flag := d.recordingFlag(); live && flag != "" {
		return usagef("%s is for recordings, not radios", flag)
	}
	talkgroups, err := d.talkgroups.read(d.log)
	if err != nil {
		return err
	}
	out, bar := d.streams.Out, newProgress(d.streams.Err)
	if bar != nil {
		d.log = newLog(bar.around(d.streams.Err))
		if isTerminal(out) {
			out = bar.around(out)
		}
	}
	outputs := d.output.open(out, d.log)
	outputs.talkgroups = talkgroups
	if outputs.listener, err = d.listen.open(live); err != nil {
		return err
	}
	if err := d.console.start(ctx, outputs); err != nil {
		return errors.Join(err, outputs.Close())
	}
	if live {
		return errors.Join(d.runLive(ctx, names, config, outputs), outputs.Close())
	}
	files := &fileRun{decodeCommand: d, config: config, outputs: outputs, bar: bar}
	if err = files.run(ctx, names); err == nil {
		d.console.linger(ctx, outputs)
	}
	// The printer, once it has failed, would say so again.
	return errors.Join(cmp.Or(err, outputs.closeDisplays()), outputs.closeStores())
}

// recordingFlag names a flag that was given and suits only recordings, if there is one.
func (d *decodeCommand) recordingFlag() string {
	switch {
	case d.input.start != 0:
		return "--start"
	case d.input.recordedAt != "":
		return "--recorded-at"
	case d.replay.realtime:
		return "--realtime"
	case d.replay.annotate:
		return "--annotate"
	}
	return ""
}
