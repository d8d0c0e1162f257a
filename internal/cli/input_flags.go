package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/hw"
)

// standardInput is the name that stands for it.
const standardInput = "-"

// inputFlags say what the samples are, and which of them to read.
type inputFlags struct {
	format, recordedAt string
	rate, center       hertz
	start, duration    seconds
}

func (f *inputFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.format, "format", "",
		"`FORMAT` of raw samples: cu8, cs8, cu16, cs16, cs32, cf32 or cf64 (IQ), s16 or f32 (discriminator audio), bits (one a byte)")
	flags.Var(&f.rate, "rate", "samples a second, such as 48k or 2.4M")
	flags.Var(&f.center, "center", "frequency at the centre of the band, such as 460.1M")
	flags.StringVar(&f.recordedAt, "recorded-at", "", "`DATE` and time of a recording's first sample, such as 2025-12-31T23:59:00Z")
	flags.Var(&f.start, "start", "skip this much of a recording, such as 90 or 1:30")
	flags.Var(&f.duration, "duration", "stop after this long, such as 30 or 5m")
}

// options returns the name without any prefix such as rtl_433's "cs16:".
func (f *inputFlags) options(name string) (path string, options hw.Options, err error) {
	options = hw.Options{Rate: float64(f.rate), CenterHz: float64(f.center), Skip: f.start.duration(), Duration: f.duration.duration()}
	if f.format != "" {
		if options.Format, err = hw.ParseFormat(f.format); err != nil {
			return "", options, usageError{err}
		}
	}
	if f.recordedAt != "" {
		if options.Start, err = parseDate(f.recordedAt); err != nil {
			return "", options, err
		}
	}
	if prefix, rest, ok := strings.Cut(name, ":"); ok {
		_, missing := os.Stat(name)
		if format, err := hw.ParseFormat(prefix); err == nil && missing != nil {
			name, options.Format = rest, format
		}
	}
	return name, options, nil
}

// parseDate takes a time without a zone as local.
func parseDate(text string) (time.Time, error) {
	normal := strings.Replace(strings.ToUpper(strings.TrimSpace(text)), " ", "T", 1)
	for _, clock := range []string{"15:04:05", "15:04"} {
		for _, zone := range []string{"", "Z07:00", "Z0700", "Z07"} {
			if t, err := time.ParseInLocation("2006-01-02T"+clock+zone, normal, time.Local); err == nil {
				return t, nil
			}
		}
	}
	return time.Time{}, usagef("--recorded-at %q: give a date and a time, as in 2025-12-31T23:59:00Z", text)
}

func displayName(path string) string {
	if path == standardInput {
		return "standard input"
	}
	return path
}

// openRecording turns what a recording does not say into the flags that would say it.
func openRecording(path string, options hw.Options, stdin io.Reader) (source *hw.Recording, err error) {
	if path != standardInput {
		source, err = hw.Open(path, options)
	} else if source, err = hw.NewStream(stdin, options); err != nil {
		err = fmt.Errorf("%s: %w", displayName(path), err)
	}
	switch {
	case errors.Is(err, hw.ErrNoFormat) && options.Rate == 0:
		return nil, usagef("%w: give --format (such as cu8, cs8, cs16, cf32, s16 or bits) and --rate", err)
	case errors.Is(err, hw.ErrNoFormat):
		return nil, usagef("%w: give --format, such as cu8, cs8, cs16, cf32, s16 or bits", err)
	case errors.Is(err, hw.ErrNoRate):
		return nil, usagef("%w: give it, as in --rate 2.4M", err)
	}
	return source, err
}
