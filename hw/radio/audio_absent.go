//go:build !portaudio

package radio

import (
	"context"
	"errors"

	"github.com/trunkwave/trunkwave/hw"
)

var errNoSound = errors.New("this build has no sound card support: install PortAudio " +
	"(portaudio19-dev on Debian, portaudio in Homebrew) and build with `-tags portaudio`")

func openAudio(context.Context, string, Settings) (device, error) { return nil, errNoSound }

func listSoundCards() ([]Device, error) { return nil, errNoSound }

func openSpeaker(string, float64) (hw.Sink, error) { return nil, errNoSound }
