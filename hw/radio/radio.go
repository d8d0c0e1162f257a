// Package radio receives from RTL-SDR dongles, HackRFs, rtl_tcp servers and sound
// cards, transmits with a HackRF and plays through a sound card.
//
// A device is named rtlsdr[:SERIAL], hackrf[:SERIAL], rtl_tcp://HOST[:PORT] or
// audio[:DEVICE]. librtlsdr and libhackrf are loaded when first needed, without cgo.
// The sound card needs cgo and the build tag portaudio.
package radio

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/trunkwave/trunkwave/hw"
)

// ErrSettings is matched by an error in a name or a setting, as against a failure
// of the device.
var ErrSettings = errors.New("wrong setting")

type settingsError struct{ error }

func (settingsError) Is(target error) bool { return target == ErrSettings }

func settingsErrorf(format string, args ...any) error {
	return settingsError{fmt.Errorf(format, args...)}
}

// Settings say how to receive. A radio needs CenterHz, and the rest have defaults.
type Settings struct {
	// CenterHz only labels the events of a sound card.
	CenterHz float64
	// Rate is in samples a second.
	Rate float64
	// GainDB is rounded to a step of the radio. If it is nil the gain follows the
	// signal: down when it clips, and up when it barely moves the converter.
	GainDB *float64
	// PPM is how fast the radio's crystal is known to run. A dongle rounds it.
	PPM float64
	// BiasTee powers the antenna socket, and Amp turns on a HackRF's RF amplifier.
	BiasTee, Amp bool
	// Notify, if set, is told from another goroutine when the device is lost or
	// comes back and when its gain changes.
	Notify func(text string)

	// reopening is set when the selector is a serial, and no other device will do.
	reopening bool
}

// kind is a family of devices.
type kind struct {
	name        string
	defaultRate float64
	// check judges settings without touching a device.
	check func(Settings) error
	open  func(ctx context.Context, selector string, s Settings) (device, error)
}

var kinds = []kind{
	{"rtlsdr", 2.4e6, checkRTLSDR, openRTLSDR},
	{"rtl_tcp", 2.4e6, checkRTLSDR, openRTLTCP},
	// Below 8 MS/s a HackRF's filter lets aliases in.
	{"hackrf", 8e6, checkHackRF, openHackRF},
	{"audio", 48000, checkAudio, openAudio},
}

// device is one connection to hardware. Its methods are called from one goroutine.
type device interface {
	describe() description
	// start begins to call deliver from another thread, with whole samples that are
	// valid only during the call.
	start(deliver func([]byte)) error
	// failure says why the samples have ended, and is nil until they do.
	failure() error
	// setGain takes one of the description's gains.
	setGain(db float64) error
	close()
}

type description struct {
	// selector finds the same device again, and model is for people.
	selector, model string
	format          hw.Format
	rate            float64
	// gains are in decibels and ascend. A device with none looks after its own.
	gains     []float64
	firstGain float64
	// backlogSeconds of samples can wait at the far end, late but not lost.
	backlogSeconds float64
}

// IsName reports whether name has the form of a device's name, and not of a file's.
func IsName(name string) bool {
	_, _, err := parseName(name)
	return err == nil
}

// DefaultRate is the rate at which the named device is opened unless another is
// set. It is zero if the name is not a device's.
func DefaultRate(name string) float64 {
	k, _, _ := parseName(name)
	return k.defaultRate
}

func parseName(name string) (_ kind, selector string, _ error) {
	prefix, selector, _ := strings.Cut(name, ":")
	for _, k := range kinds {
		if strings.EqualFold(prefix, k.name) {
			return k, selector, nil
		}
	}
	return kind{}, "", settingsErrorf("%q is no radio: use rtlsdr[:SERIAL], hackrf[:SERIAL], rtl_tcp://HOST:PORT or audio[:DEVICE]", name)
}

func joinName(kind, selector string) string {
	if selector == "" {
		return kind
	}
	return kind + ":" + selector
}

// checkTuning judges what all radios have in common.
func checkTuning(s Settings, lowestHz, highestHz float64) error {
	// The RTL2832's correction register ends at 488 ppm.
	const maxPPM = 488
	switch {
	case s.CenterHz == 0:
		return settingsErrorf("a radio needs a centre frequency")
	case !(s.CenterHz >= lowestHz && s.CenterHz <= highestHz):
		return settingsErrorf("cannot tune to %s MHz: the range is %s to %s MHz", mega(s.CenterHz), mega(lowestHz), mega(highestHz))
	case !(math.Abs(s.PPM) <= maxPPM):
		return settingsErrorf("a correction of %g ppm is beyond ±%d", s.PPM, maxPPM)
	}
	return nil
}

func mega(value float64) string { return strconv.FormatFloat(math.Round(value)/1e6, 'f', -1, 64) }

// Device is a radio or a sound card on this computer.
type Device struct {
	// Name is what [Open] takes, or [OpenSpeaker] for a sound card's output.
	Name        string
	Description string
}

// List returns the devices that are plugged in. Each problem explains a family
// that is missing or a device that cannot be used, and names the cure.
func List() (devices []Device, problems []error) {
	for _, list := range []func() ([]Device, error){listRTLSDRs, listHackRFs, listSoundCards} {
		found, err := list()
		if devices = append(devices, found...); err != nil {
			problems = append(problems, err)
		}
	}
	return devices, problems
}
