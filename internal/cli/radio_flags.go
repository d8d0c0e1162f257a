package cli

import (
	"context"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/rs/zerolog"
	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/hw/radio"
)

const radioNames = "rtlsdr[:SERIAL], hackrf[:SERIAL], rtl_tcp://HOST:PORT or audio[:DEVICE]"

// radioFlags say how a radio is set, apart from its centre and rate.
type radioFlags struct {
	gain         gain
	ppm          float64
	biasTee, amp bool
}

func (f *radioFlags) register(flags *pflag.FlagSet) {
	flags.Var(&f.gain, "gain", "a radio's gain in dB, or auto (the default)")
	flags.Float64Var(&f.ppm, "ppm", f.ppm, "correct a radio whose crystal is known to be `PPM` fast")
	flags.BoolVar(&f.biasTee, "bias-tee", f.biasTee, "power a radio's antenna socket")
	flags.BoolVar(&f.amp, "amp", f.amp, "turn on a HackRF's RF amplifier")
}

// gain is a flag that takes decibels or auto.
type gain struct{ db *float64 }

func (g *gain) Set(text string) error {
	text = strings.ToLower(strings.TrimSpace(text))
	if text == "auto" {
		g.db = nil
		return nil
	}
	db, err := strconv.ParseFloat(strings.TrimSpace(strings.TrimSuffix(text, "db")), 64)
	if err != nil || math.IsNaN(db) {
		return errors.New("want decibels, such as 32.8, or auto")
	}
	g.db = &db
	return nil
}

func (g *gain) String() string {
	if g.db == nil {
		return ""
	}
	return strconv.FormatFloat(*g.db, 'f', -1, 64)
}

func (*gain) Type() string { return "DB" }

// tuning is a radio with its settings.
type tuning struct {
	radioFlags
	name         string
	center, rate hertz
}

// ownSetting matches the last setting after a radio's name. It spares the commas in
// sound cards' names, as in hw:1,0 and hw:CARD=U,DEV=0.
var ownSetting = regexp.MustCompile(`,(?:([a-z-]+)=([^,]*)|(bias-tee|amp))$`)

// isLive reports whether an input is a radio or a sound card. ./rtlsdr is a file.
func isLive(name string) bool {
	for ownSetting.MatchString(name) {
		name = ownSetting.ReplaceAllString(name, "")
	}
	return radio.IsName(name)
}

func isSoundCard(name string) bool { return strings.HasPrefix(strings.ToLower(name), "audio") }

// tune reads NAME[,SETTING=VALUE...], whose own settings overrule the flags.
func (f *radioFlags) tune(argument string, center, rate hertz) (tuning, error) {
	if !isLive(argument) {
		return tuning{}, usagef("%q is no radio: use %s", argument, radioNames)
	}
	t := tuning{radioFlags: *f, name: argument, center: center, rate: rate}
	own := pflag.NewFlagSet(argument, pflag.ContinueOnError)
	t.register(own)
	own.Var(&t.center, "center", "")
	own.Var(&t.rate, "rate", "")
	for match := ownSetting.FindStringSubmatch(t.name); match != nil; match = ownSetting.FindStringSubmatch(t.name) {
		t.name = strings.TrimSuffix(t.name, match[0])
		key, value := match[1], match[2]
		if key == "" {
			key, value = match[3], "true"
		}
		if own.Lookup(key) == nil {
			return t, usagef("%s: unknown setting %q: use center, rate, gain, ppm, bias-tee or amp", argument, key)
		}
		if err := own.Lookup(key).Value.Set(value); err != nil {
			return t, usagef("%s: %s: %w", argument, key, err)
		}
	}
	return t, nil
}

// open starts the radio, and logs how it is set and what becomes of it.
func (t tuning) open(ctx context.Context, log zerolog.Logger) (*radio.Receiver, error) {
	switch {
	case isSoundCard(t.name):
	case t.center == 0:
		return nil, usagef("%s needs a frequency, as in --center 460M; `trunkwave scan` finds one", t.name)
	case t.center < 1e4:
		return nil, usagef("%s cannot tune to %g Hz: for megahertz write %[2]gM", t.name, float64(t.center))
	}
	r, err := radio.Open(ctx, t.name, radio.Settings{
		CenterHz: float64(t.center), Rate: float64(t.rate), GainDB: t.gain.db, PPM: t.ppm, BiasTee: t.biasTee, Amp: t.amp,
		Notify: func(text string) { log.Info().Msgf("%s: %s", t.name, text) },
	})
	if err != nil {
		return nil, asUsage(err)
	}
	log.Info().Msgf("%s: %s", r.Name(), r)
	return r, nil
}

// asUsage marks a wrong setting of a radio as a mistake in the command line.
func asUsage(err error) error {
	if errors.Is(err, radio.ErrSettings) {
		return usageError{err}
	}
	return err
}

// unlessStopped drops the error of a context that has ended: Ctrl-C is how a live
// run is meant to end.
func unlessStopped(ctx context.Context, err error) error {
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return nil
	}
	return err
}
