package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/hw/radio"
)

// recordCommand holds the flags of `trunkwave record`.
type recordCommand struct {
	streams      Streams
	log          zerolog.Logger
	radio        radioFlags
	center, rate hertz
	duration     seconds
	output       string
	force        bool

	// inspected counts some of the samples, and clipped those of them at full scale.
	inspected, clipped int
}

func newRecordCommand(streams Streams, log zerolog.Logger) *cobra.Command {
	r := &recordCommand{streams: streams, log: log}
	command := &cobra.Command{
		Use:   "record [RADIO]",
		Short: "Record a radio's samples",
		Long: "Record a radio's samples, until --duration or Ctrl-C.\n" +
			"RADIO is " + radioNames + "; by default, the first that is plugged in.",
		Example: "  trunkwave record rtlsdr --center 460M --duration 30 -o site\n  trunkwave decode site.sigmf-meta",
		Args:    cobra.MaximumNArgs(1),
		RunE:    func(command *cobra.Command, args []string) error { return r.run(command.Context(), args) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVarP(&r.output, "output", "o", "", "`FILE` to write: SigMF, unless it ends in .wav or a raw format such as .cu8, or is -")
	flags.BoolVar(&r.force, "force", false, "replace a recording that exists")
	flags.Var(&r.duration, "duration", "stop after this long, such as 30 or 5m")
	flags.Var(&r.center, "center", "frequency at the centre of the band, such as 460.1M")
	flags.Var(&r.rate, "rate", "samples a second, such as 2.4M")
	r.radio.register(flags)
	return command
}

func (r *recordCommand) run(ctx context.Context, args []string) error {
	name, err := namedOrFirstRadio(args)
	if err != nil {
		return err
	}
	t, err := r.radio.tune(name, r.center, r.rate)
	if err != nil {
		return err
	}
	path := recordingPath(r.output, t.center, time.Now())
	if existing := existingRecording(path); existing != "" && !r.force {
		return fmt.Errorf("%s exists: choose another name, or give --force to replace it", existing)
	}
	source, err := t.open(ctx, r.log)
	if err != nil {
		return unlessStopped(ctx, err)
	}
	defer source.Close()
	// Closing ends the reading only once what is buffered has been written.
	defer context.AfterFunc(ctx, func() { source.Close() })()

	file, err := r.create(path, source)
	if err != nil {
		return err
	}
	if r.duration == 0 {
		r.log.Info().Msgf("recording to %s until Ctrl-C", path)
	}
	lost, err := r.copy(file, limit(source, r.duration))
	if err = errors.Join(err, file.Close()); err == nil {
		r.log.Info().Msgf("%s: %.1f s recorded, %d samples lost", path, float64(file.Samples())/source.Info().Rate, lost)
	}
	const harmlessShare = 0.01
	if share := float64(r.clipped) / float64(r.inspected); share > harmlessShare {
		r.log.Warn().Msgf("%.0f%% of the recording is clipped: lower the gain", 100*share)
	}
	return err
}

func (r *recordCommand) watchClipping(samples []complex64) {
	const stride, fullScale = 61, 0.99
	for i := 0; i < len(samples); i += stride {
		if r.inspected++; max(real(samples[i]), -real(samples[i])) > fullScale {
			r.clipped++
		}
	}
}

// namedOrFirstRadio returns the only argument, or else the first radio there is.
func namedOrFirstRadio(args []string) (string, error) {
	if len(args) > 0 {
		return args[0], nil
	}
	devices, _ := radio.List()
	if len(devices) == 0 || isSoundCard(devices[0].Name) {
		return "", errors.New("no radio was found: `trunkwave devices` says why; one on another computer is rtl_tcp://HOST:PORT")
	}
	return devices[0].Name, nil
}

// recordingPath makes SigMF of any name that does not ask for something else.
func recordingPath(output string, center hertz, now time.Time) string {
	if info, err := os.Stat(output); output == "" || err == nil && info.IsDir() {
		name := now.UTC().Format("trunkwave_20060102T150405Z")
		if center != 0 {
			name += fmt.Sprintf("_%.0fHz", float64(center))
		}
		output = filepath.Join(output, name)
	} else if output == "-" || err == nil && !info.Mode().IsRegular() {
		return output
	}
	switch extension := strings.ToLower(filepath.Ext(output)); extension {
	case ".sigmf", ".sigmf-data", ".sigmf-meta", ".wav", ".gz", ".zst", ".sdriq":
	default:
		if formatInName(output) == "" {
			output += ".sigmf-data"
		}
	}
	return output
}

func formatInName(path string) hw.Format {
	format, _ := hw.ParseFormat(strings.TrimPrefix(filepath.Ext(path), ".")) // Many name none.
	return format
}

// existingRecording returns a file that recording to path would replace.
func existingRecording(path string) string {
	files := []string{path}
	if extension := filepath.Ext(path); strings.HasPrefix(strings.ToLower(extension), ".sigmf-") {
		stem := strings.TrimSuffix(path, extension)
		files = []string{stem + ".sigmf-data", stem + ".sigmf-meta"}
	}
	for _, file := range files {
		if info, err := os.Stat(file); err == nil && info.Mode().IsRegular() && path != "-" {
			return file
		}
	}
	return ""
}

func (r *recordCommand) create(path string, source *radio.Receiver) (*hw.Writer, error) {
	switch {
	case path == "-":
		return hw.NewWriter(r.streams.Out, source.Info(), source.Format())
	case formatInName(path) != "":
		return hw.Create(path, source.Info(), "")
	}
	return hw.Create(path, source.Info(), source.Format())
}

func (r *recordCommand) copy(file *hw.Writer, source hw.Source) (lost int64, _ error) {
	block := make([]complex64, 1<<16)
	for inGap := false; ; {
		n, err := source.Read(block)
		gap, isGap := errors.AsType[*hw.Gap](err)
		switch {
		case isGap:
			if !inGap {
				r.log.Warn().Msgf("samples are lost after %.3f s of recording: %s", float64(file.Samples())/source.Info().Rate, gap.Cause)
			}
			lost += gap.Samples
			err = file.Skip(gap.Samples)
		case errors.Is(err, io.EOF):
			return lost, nil
		case err == nil:
			r.watchClipping(block[:n])
			err = file.Write(block[:n])
		}
		if inGap = isGap; err != nil {
			return lost, err
		}
	}
}
