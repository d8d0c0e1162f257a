package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

// replayFlags say how recordings are played, and what becomes of them.
type replayFlags struct {
	realtime, annotate bool
}

func (f *replayFlags) register(flags *pflag.FlagSet) {
	flags.BoolVar(&f.realtime, "realtime", false, "play a recording at the speed at which it was made")
	flags.BoolVar(&f.annotate, "annotate", false, "write the carriers and calls into the recording's SigMF metadata")
}

// fileRun decodes recordings one after another.
type fileRun struct {
	*decodeCommand
	config  graph.Config
	outputs *outputs
	bar     *progress
	several bool
}

// inputError is the failure of one input, which need not stop the others.
type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

func (r *fileRun) run(ctx context.Context, names []string) error {
	names = withoutTwins(names)
	r.several = len(names) > 1
	failed := 0
	for _, name := range names {
		err := r.decodeFile(ctx, name)
		if r.several && errors.As(err, new(inputError)) {
			r.log.Error().Msg(err.Error())
			failed++
		} else if err != nil {
			return err
		}
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d inputs could not be read", failed, len(names))
	}
	return nil
}

// withoutTwins keeps one name for each recording, since a wildcard matches both the
// samples and their metadata.
func withoutTwins(names []string) (kept []string) {
	samples := map[string]bool{}
	for _, name := range names {
		if extension := filepath.Ext(name); !isMetadata(extension) {
			samples[name], samples[strings.TrimSuffix(name, extension)] = true, true
		}
	}
	for _, name := range names {
		extension := filepath.Ext(name)
		if !slices.Contains(kept, name) && (!isMetadata(extension) || !samples[strings.TrimSuffix(name, extension)]) {
			kept = append(kept, name)
		}
	}
	return kept
}

func isMetadata(extension string) bool {
	return strings.EqualFold(extension, ".sigmf-meta") || strings.EqualFold(extension, ".json")
}

func (r *fileRun) decodeFile(ctx context.Context, name string) error {
	path, options, err := r.input.options(name)
	for parts := 1; err == nil && options.Part < parts && ctx.Err() == nil; options.Part++ {
		var source *hw.Recording
		if source, err = openRecording(path, options, r.streams.In); err != nil {
			return inputError{err}
		}
		parts = source.Parts()
		err = r.decodePart(ctx, path, options, source)
		source.Close()
	}
	return err
}

func (r *fileRun) decodePart(ctx context.Context, path string, options hw.Options, source *hw.Recording) error {
	name, label := displayName(path), ""
	if source.Parts() > 1 {
		name = fmt.Sprintf("%s#%d", name, options.Part+1)
		label = name
	} else if r.several {
		label = path
	}
	if err := r.check(ctx, name, source); err != nil {
		return inputError{err}
	}
	config := r.config
	out, err := r.outputs.forInput(recordingOrigin(label, name, path, options.Part, source, r.replay.realtime), &config)
	if err != nil {
		return err
	}
	r.log.Info().Msgf("%s: %s", name, source)
	warned := r.logWarnings(name, source, 0)

	marks := newAnnotator(source.Info(), r.outputs.talkgroups)
	var summary *l3.Summary
	var outErr error
	stopBar := r.bar.show(filepath.Base(name), source.Progress)
	err = graph.Decode(ctx, r.replay.pace(ctx, source), config, func(e l3.Event) error {
		if summary, _ = e.(*l3.Summary); r.replay.annotate {
			marks.handle(e)
		}
		outErr = out.Handle(later(e, source.Offset().Seconds()))
		return outErr
	})
	stopBar()
	// Flushing keeps the events ahead of what the log says of them.
	if outErr = errors.Join(outErr, out.Close(), r.outputs.printer.Close()); outErr != nil {
		return outErr
	}
	r.logWarnings(name, source, warned)
	if r.replay.annotate && summary != nil {
		err = errors.Join(unlessStopped(ctx, err), r.saveAnnotations(source, marks.done))
	}
	switch err = unlessStopped(ctx, err); {
	case err != nil:
		return inputError{fmt.Errorf("%s: %w", name, err)}
	case summary != nil && len(summary.Carriers) == 0 && path != standardInput:
		if advice := suggestSettings(ctx, path, options, source, r.config); advice != "" {
			r.log.Warn().Msgf("%s: %s", name, advice)
		}
	}
	return nil
}

// check refuses what the flags cannot do, before any time is spent.
func (r *fileRun) check(ctx context.Context, name string, source *hw.Recording) error {
	if source.Info().Signal == hw.Bits && len(r.config.Protocols) != 1 {
		return usagef("%s: bits need their one protocol, as in --protocol dmr", name)
	}
	// The receiver judges its options only when it runs, so it runs on no samples.
	err := graph.Decode(ctx, hw.NewMemory(source.Info(), nil), r.config, func(l3.Event) error { return nil })
	if errors.Is(err, graph.ErrConfig) && r.several {
		return fmt.Errorf("%s: %w", name, err)
	} else if errors.Is(err, graph.ErrConfig) {
		return err
	}
	if source.Info().Rate == 0 && (r.replay.realtime || r.replay.annotate) {
		return usagef("%s: bits have no time of their own: give --rate in bits a second", name)
	}
	if r.replay.annotate {
		if _, err := source.Annotate(nil); err != nil {
			return fmt.Errorf("%s: --annotate: %w", name, err)
		}
	}
	return nil
}

// logWarnings logs all but the first few, and returns how many there are.
func (r *fileRun) logWarnings(name string, source *hw.Recording, logged int) int {
	warnings := source.Warnings()
	for _, warning := range warnings[logged:] {
		r.log.Warn().Msgf("%s: %s", name, warning)
	}
	return len(warnings)
}

func (r *fileRun) saveAnnotations(source *hw.Recording, annotations []hw.Annotation) error {
	path, err := source.Annotate(annotations)
	if err == nil && len(annotations) > 0 {
		r.log.Info().Msgf("%s: annotations written: %d", path, len(annotations))
	}
	return err
}

// later returns the event with its time moved on, so that it counts from the start of
// the file whatever was skipped. It copies, as the receiver may still use the original.
func later(e l3.Event, seconds float64) l3.Event {
	if seconds == 0 {
		return e
	}
	copied := reflect.New(reflect.TypeOf(e).Elem())
	copied.Elem().Set(reflect.ValueOf(e).Elem())
	e = copied.Interface().(l3.Event)
	e.Head().T = math.Round((e.Head().T+seconds)*1e6) / 1e6
	return e
}
