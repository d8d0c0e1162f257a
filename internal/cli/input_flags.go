package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/hw"
)

// inputFlags say what the samples are.
type inputFlags struct {
	format       string
	rate, center hertz
	duration     seconds
}

func (f *inputFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.format, "format", "", "`FORMAT` of raw samples: cu8, cs8, cs16, cf32, s16 (discriminator audio) or bits (one a byte)")
	flags.Var(&f.rate, "rate", "samples a second, such as 48k or 2.4M")
	flags.Var(&f.center, "center", "frequency at the centre of the band, such as 460.1M")
	flags.Var(&f.duration, "duration", "stop a radio after this long, such as 30 or 5m")
}

func (f *inputFlags) open(name string, stdin io.Reader) (source *hw.Recording, err error) {
	options := hw.Options{Rate: float64(f.rate), CenterHz: float64(f.center)}
	if f.format != "" {
		if options.Format, err = hw.ParseFormat(f.format); err != nil {
			return nil, usageError{err}
		}
	}
	if name != "-" {
		source, err = hw.Open(name, options)
	} else if source, err = hw.NewStream(stdin, options); err != nil {
		err = fmt.Errorf("standard input: %w", err)
	}
	switch {
	case errors.Is(err, hw.ErrNoFormat) && f.rate == 0:
		return nil, usagef("%w: give --format (cu8, cs8, cs16, cf32, s16 or bits) and --rate", err)
	case errors.Is(err, hw.ErrNoFormat):
		return nil, usagef("%w: give --format cu8, cs8, cs16, cf32, s16 or bits", err)
	case errors.Is(err, hw.ErrNoRate):
		return nil, usagef("%w: give it, as in --rate 2.4M", err)
	}
	return source, err
}
