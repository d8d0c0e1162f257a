package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/hw/radio"
)

const statementFlag = "licensed-or-cabled"

// onAirFlags guard and set a transmitter. The command must have a --center flag too.
type onAirFlags struct {
	flags            *pflag.FlagSet
	licensedOrCabled bool
	settings         radio.TransmitSettings
}

func (f *onAirFlags) register(flags *pflag.FlagSet) {
	f.flags = flags
	flags.BoolVar(&f.licensedOrCabled, statementFlag, false,
		"state that you are licensed for the whole band that is sent, or that the HackRF feeds a cable and no antenna")
	flags.IntVar(&f.settings.GainDB, "tx-gain", 0, "a HackRF's transmit gain, 0 to 47 `DB`")
	flags.BoolVar(&f.settings.Amp, "tx-amp", false, "turn on a HackRF's RF amplifier to transmit")
	flags.Float64Var(&f.settings.PPM, "tx-ppm", 0, "correct a HackRF whose crystal is known to be `PPM` fast")
}

// isOnAir reports whether an output is a radio, and so one for [onAirFlags.open].
func isOnAir(name string) bool { return radio.IsName(name) }

// open refuses, before any device is touched, unless the user typed both the
// frequency and the statement. A frequency from a file or a default does not count.
func (f *onAirFlags) open(name string, info hw.Info) (hw.Sink, error) {
	var missing []string
	if !wasTyped(f.flags, "center") || info.CenterHz == 0 {
		missing = append(missing, "--center with the frequency")
	}
	if !f.licensedOrCabled {
		missing = append(missing, "--licensed-or-cabled, to state that you hold a licence for it or that the radio feeds a cable")
	}
	switch {
	case missing != nil:
		return nil, usagef("%s would transmit, so on the command line it needs %s", name, strings.Join(missing, ", and "))
	case info.Signal != hw.IQ:
		return nil, usagef("%s transmits only IQ", name)
	}
	f.settings.CenterHz, f.settings.Rate = info.CenterHz, info.Rate
	transmitter, err := radio.OpenTransmitter(name, f.settings)
	if err != nil {
		return nil, asUsage(err)
	}
	return onAir{transmitter}, nil
}

// onAir fails at the end if the signal had holes, since a test that relied on it is void.
type onAir struct{ *radio.Transmitter }

func (o onAir) Close() error {
	err := o.Transmitter.Close()
	if count := o.Underruns(); count > 0 {
		err = errors.Join(err, fmt.Errorf("the transmission had holes (underruns: %d): lower the rate, or send fewer carriers", count))
	}
	return err
}
