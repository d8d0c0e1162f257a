//go:build portaudio

package radio

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/gordonklaus/portaudio"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/hw/radio/internal/clib"
)

const (
	audioLatency      = 300 * time.Millisecond
	audioBlockSeconds = 0.02
)

// soundMutex is held to start or end PortAudio or a stream: it has no lock of its own.
var soundMutex sync.Mutex

// hushProbing stops ALSA and JACK from printing a complaint about each device that
// PortAudio looks for and does not find.
var hushProbing = sync.OnceFunc(func() {
	for file, setter := range map[string]string{"libasound.so.2": "snd_lib_error_set_handler", "libjack.so.0": "jack_set_error_function"} {
		var setHandler func(handler uintptr)
		if l, err := clib.Load(file); err == nil && l.Bind(map[string]any{setter: &setHandler}) == nil {
			setHandler(clib.Callback(func() uintptr { return 0 }))
		}
	}
})

// soundCards starts PortAudio, which the caller must end unless there is an error.
func soundCards() ([]*portaudio.DeviceInfo, error) {
	hushProbing()
	if err := portaudio.Initialize(); err != nil {
		return nil, fmt.Errorf("starting PortAudio: %w", err)
	}
	cards, err := portaudio.Devices()
	if err != nil {
		return nil, errors.Join(fmt.Errorf("listing sound cards: %w", err), portaudio.Terminate())
	}
	return cards, nil
}

func listSoundCards() (devices []Device, _ error) {
	soundMutex.Lock()
	defer soundMutex.Unlock()
	cards, err := soundCards()
	if err != nil {
		return nil, err
	}
	for _, card := range cards {
		about := "sound card input and output"
		if card.MaxInputChannels == 0 {
			about = "sound card output"
		} else if card.MaxOutputChannels == 0 {
			about = "sound card input"
		}
		devices = append(devices, Device{Name: joinName("audio", card.Name), Description: about})
	}
	return devices, portaudio.Terminate()
}

func findSoundCard(cards []*portaudio.DeviceInfo, selector string, input bool) (*portaudio.DeviceInfo, error) {
	if selector == "" {
		find := portaudio.DefaultOutputDevice
		if input {
			find = portaudio.DefaultInputDevice
		}
		card, err := find()
		if err != nil {
			return nil, fmt.Errorf("%w: plug in a sound card, or name one", err)
		}
		return card, nil
	}
	var usable []*portaudio.DeviceInfo
	var names []string
	for _, card := range cards {
		if input && card.MaxInputChannels > 0 || !input && card.MaxOutputChannels > 0 {
			usable, names = append(usable, card), append(names, card.Name)
		}
	}
	chosen, err := chooseSoundCard(names, selector)
	if err != nil {
		return nil, err
	}
	return usable[chosen], nil
}

// openStream calls open with the chosen card. PortAudio stays started if it succeeds.
func openStream(selector string, input bool, open func(portaudio.StreamDeviceParameters) error) error {
	soundMutex.Lock()
	defer soundMutex.Unlock()
	cards, err := soundCards()
	if err != nil {
		return err
	}
	card, err := findSoundCard(cards, selector, input)
	if err == nil {
		if err = open(portaudio.StreamDeviceParameters{Device: card, Channels: 1, Latency: audioLatency}); err != nil {
			err = fmt.Errorf("opening %s, whose own rate is %g: %w", card.Name, card.DefaultSampleRate, err)
		}
	}
	if err != nil {
		return errors.Join(err, portaudio.Terminate())
	}
	return nil
}

func closeStream(stream *portaudio.Stream) error {
	soundMutex.Lock()
	defer soundMutex.Unlock()
	return errors.Join(stream.Close(), portaudio.Terminate())
}

// audioInput is a sound card's first channel.
type audioInput struct {
	stream *portaudio.Stream
	block  []int16
	about  description
	reader pump
}

func openAudio(_ context.Context, selector string, s Settings) (device, error) {
	a := &audioInput{block: make([]int16, int(s.Rate*audioBlockSeconds))}
	err := openStream(selector, true, func(card portaudio.StreamDeviceParameters) (err error) {
		// A card's full name holds a number that changes when it is replugged.
		a.about = description{selector: selector, model: "sound card " + card.Device.Name, format: hw.S16, rate: s.Rate}
		a.stream, err = portaudio.OpenStream(portaudio.StreamParameters{Input: card, SampleRate: s.Rate, FramesPerBuffer: len(a.block)}, a.block)
		return err
	})
	if err != nil {
		return nil, err
	}
	return a, nil
}

func (a *audioInput) describe() description { return a.about }

func (a *audioInput) setGain(float64) error { return errors.ErrUnsupported }

func (a *audioInput) start(deliver func([]byte)) error {
	if err := a.stream.Start(); err != nil {
		return fmt.Errorf("starting the sound card: %w", err)
	}
	var raw []byte
	a.reader.start(func() error {
		// An overflow does not say how much it lost. The time base works that out.
		if err := a.stream.Read(); err != nil && !errors.Is(err, portaudio.InputOverflowed) {
			return fmt.Errorf("the sound card failed: %w", err)
		}
		raw = raw[:0]
		for _, sample := range a.block {
			raw = binary.LittleEndian.AppendUint16(raw, uint16(sample))
		}
		deliver(raw)
		return nil
	})
	return nil
}

func (a *audioInput) failure() error { return a.reader.failure() }

func (a *audioInput) close() {
	// To free the stream under a read that hangs would crash.
	if a.reader.stop() {
		_ = closeStream(a.stream) // A card that is gone fails here too.
	}
}

// speaker plays at the card's own rate, as many take no other.
type speaker struct {
	stream     *portaudio.Stream
	resampler  *dsp.Resampler[float32]
	mono, play []float32
}

func openSpeaker(selector string, rate float64) (hw.Sink, error) {
	s := new(speaker)
	err := openStream(selector, false, func(card portaudio.StreamDeviceParameters) (err error) {
		own := card.Device.DefaultSampleRate
		if s.resampler, err = dsp.NewResampler[float32](rate, own, 0.42*min(rate, own), 0.5*min(rate, own)); err != nil {
			return err
		}
		if s.stream, err = portaudio.OpenStream(portaudio.StreamParameters{Output: card, SampleRate: own}, &s.play); err != nil {
			return err
		}
		if err = s.stream.Start(); err != nil {
			return errors.Join(err, s.stream.Close())
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return s, nil
}

func (s *speaker) Write(samples []complex64) error {
	s.mono = s.mono[:0]
	for _, sample := range samples {
		s.mono = append(s.mono, real(sample))
	}
	if s.play = s.resampler.Process(s.play[:0], s.mono); len(s.play) == 0 {
		return nil
	}
	// The card runs dry between calls, which is no fault.
	if err := s.stream.Write(); err != nil && !errors.Is(err, portaudio.OutputUnderflowed) {
		return fmt.Errorf("the sound card failed: %w", err)
	}
	return nil
}

func (s *speaker) Close() error { return errors.Join(s.stream.Stop(), closeStream(s.stream)) }
