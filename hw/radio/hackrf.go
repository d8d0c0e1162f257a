package radio

import (
	"context"
	"errors"
	"math"
	"sync"
	"unsafe"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/hw/radio/internal/clib"
)

// The receive gains, in decibels.
const (
	lnaStep, maxLNA = 8, 40
	vgaStep, maxVGA = 2, 62
	hackrfFirstGain = 48
)

func checkHackRF(s Settings) error {
	if !(s.Rate >= 2e6 && s.Rate <= 20e6) {
		return settingsErrorf("a HackRF cannot sample at %s MS/s: use 2 to 20", mega(s.Rate))
	}
	return checkTuning(s, 1e6, 6000e6)
}

// hackrf is an open HackRF.
type hackrf struct {
	lib    *libhackrf
	handle uintptr
	about  description
	// context is the callback's number while receiving.
	context uintptr
}

func openHackRF(_ context.Context, selector string, s Settings) (device, error) {
	h, err := tuneHackRF(selector, s)
	if err != nil {
		return nil, err
	}
	for db := 0.0; db <= maxLNA+maxVGA; db += vgaStep {
		h.about.gains = append(h.about.gains, db)
	}
	return h, nil
}

// tuneHackRF opens a HackRF and sets what receiving and transmitting share.
func tuneHackRF(selector string, s Settings) (*hackrf, error) {
	usbMutex.Lock()
	defer usbMutex.Unlock()
	l, err := loadHackRF()
	if err != nil {
		return nil, err
	}
	handle, serial, err := l.open(selector)
	if err != nil {
		return nil, err
	}
	// A HackRF has no correction of its own, so it is asked for less than is wanted.
	// Setting the rate also sets the filter, to three quarters of it.
	fast := 1 + s.PPM*1e-6
	if err = errors.Join(
		l.check("setting the rate", l.setRate(handle, uint32(math.Round(s.Rate/fast)), 1)),
		l.check("tuning", l.setCenter(handle, uint64(math.Round(s.CenterHz/fast)))),
		l.check("setting the amplifier", l.setAmp(handle, flag[uint8](s.Amp))),
		l.check("setting the bias tee", l.setBiasTee(handle, flag[uint8](s.BiasTee))),
	); err != nil {
		l.close(handle)
		return nil, err
	}
	return &hackrf{lib: l, handle: handle, about: description{
		selector: serial, model: "HackRF", format: hw.CS8, rate: math.Round(s.Rate), firstGain: hackrfFirstGain,
	}}, nil
}

func (h *hackrf) describe() description { return h.about }

// setGain shares the gain about evenly between the two stages.
func (h *hackrf) setGain(db float64) error {
	lna := min(maxLNA, lnaStep*math.Round(db/2/lnaStep))
	return h.lib.check("setting the gain", min(h.lib.setLNA(h.handle, uint32(lna)), h.lib.setVGA(h.handle, uint32(db-lna))))
}

var hackrfReceiveCallback = sync.OnceValue(func() uintptr {
	return clib.Callback(func(t *hackrfTransfer) uintptr {
		if deliver, ok := deliveries.Find(t.rxContext); ok {
			deliver(unsafe.Slice(t.buffer, t.length&^1))
		}
		return 0
	})
})

func (h *hackrf) start(deliver func([]byte)) error {
	h.context = deliveries.Add(deliver)
	return h.lib.check("starting to receive", h.lib.startRX(h.handle, hackrfReceiveCallback(), h.context))
}

func (h *hackrf) failure() error {
	if h.lib.streaming(h.handle) != hackrfTrue {
		return errors.New("the HackRF was unplugged or has failed")
	}
	return nil
}

func (h *hackrf) close() {
	if h.context != 0 {
		h.lib.stopRX(h.handle)
		deliveries.Remove(h.context)
	}
	usbMutex.Lock()
	defer usbMutex.Unlock()
	h.lib.setAmp(h.handle, 0)
	h.lib.setBiasTee(h.handle, 0)
	h.lib.close(h.handle)
}
