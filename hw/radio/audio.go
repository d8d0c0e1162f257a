package radio

import (
	"fmt"
	"strings"

	"github.com/trunkwave/trunkwave/hw"
)

func checkAudio(s Settings) error {
	switch {
	case !(s.Rate >= 8000 && s.Rate <= 384000):
		return settingsErrorf("a sound card cannot take %.0f samples a second: use 8k to 384k", s.Rate)
	case s.GainDB != nil || s.PPM != 0 || s.BiasTee || s.Amp:
		return settingsErrorf("a sound card has no gain, correction, bias tee or amplifier to set: use the system's mixer")
	}
	return nil
}

// chooseSoundCard returns the index of the name that is the selector, or else of the
// only one that contains it.
func chooseSoundCard(names []string, selector string) (int, error) {
	var partial []string
	chosen := 0
	for i, name := range names {
		if strings.EqualFold(name, selector) {
			return i, nil
		}
		if strings.Contains(strings.ToLower(name), strings.ToLower(selector)) {
			partial, chosen = append(partial, name), i
		}
	}
	switch {
	case len(partial) == 1:
		return chosen, nil
	case len(partial) > 1:
		return 0, settingsErrorf("several sound cards match: %q", partial)
	case len(names) == 0:
		return 0, fmt.Errorf("there is no sound card for %q, or it is in use", selector)
	}
	return 0, fmt.Errorf("no free sound card matches %q: there is %q", selector, names)
}

// OpenSpeaker returns a sink that plays the real part of its samples on audio[:DEVICE].
// Its Write waits for the sound card, and its Close for the last sample.
func OpenSpeaker(name string, rate float64) (hw.Sink, error) {
	k, selector, err := parseName(name)
	if err != nil || k.name != "audio" {
		return nil, settingsErrorf("%s is no sound card: use audio[:DEVICE]", name)
	}
	if err := checkAudio(Settings{Rate: rate}); err != nil {
		return nil, err
	}
	return openSpeaker(selector, rate)
}
