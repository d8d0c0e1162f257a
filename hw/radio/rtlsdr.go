package radio

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
	"unsafe"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/hw/radio/internal/clib"
)

var rtlsdrLibrary = library{stem: "rtlsdr", versions: []string{"2", "0"}, debian: "rtl-sdr", homebrew: "librtlsdr"}

// librtlsdr is the part of rtl-sdr.h that we use.
type librtlsdr struct {
	count                          func() uint32
	usbStrings                     func(index uint32, maker, product, serial *byte) int32
	open                           func(handle *uintptr, index uint32) int32
	close, reset, cancel, tuner    func(handle uintptr) int32
	gains                          func(handle uintptr, tenths *int32) int32
	setRate, setCenter             func(handle uintptr, hz uint32) int32
	setPPM, setGain, setManualGain func(handle uintptr, value int32) int32
	setDigitalAGC, setBiasTee      func(handle uintptr, on int32) int32
	read                           func(handle, callback, context uintptr, buffers, length uint32) int32
}

func loadRTLSDR() (*librtlsdr, error) {
	l := new(librtlsdr)
	return l, rtlsdrLibrary.load(map[string]any{
		"rtlsdr_get_device_count": &l.count, "rtlsdr_get_device_usb_strings": &l.usbStrings,
		"rtlsdr_open": &l.open, "rtlsdr_close": &l.close,
		"rtlsdr_get_tuner_type": &l.tuner, "rtlsdr_get_tuner_gains": &l.gains,
		"rtlsdr_set_sample_rate": &l.setRate, "rtlsdr_set_center_freq": &l.setCenter, "rtlsdr_set_freq_correction": &l.setPPM,
		"rtlsdr_set_tuner_gain": &l.setGain, "rtlsdr_set_tuner_gain_mode": &l.setManualGain, "rtlsdr_set_agc_mode": &l.setDigitalAGC,
		"rtlsdr_reset_buffer": &l.reset, "rtlsdr_read_async": &l.read, "rtlsdr_cancel_async": &l.cancel,
	}, map[string]any{"rtlsdr_set_bias_tee": &l.setBiasTee})
}

// rtlsdrError explains a libusb_error, which is what the library passes on.
func rtlsdrError(code int32) error {
	const access, noDevice, notFound, busy, notSupported = -3, -4, -5, -6, -12
	switch code {
	case access:
		return errors.New("no permission to use the dongle: " + rtlsdrLibrary.accessCure())
	case busy:
		return errors.New("the dongle is busy: close the program that has it; if that is Linux's TV driver, run " +
			"`sudo modprobe -r dvb_usb_rtl28xxu`, and put `blacklist dvb_usb_rtl28xxu` in /etc/modprobe.d/rtl-sdr.conf")
	case notFound, notSupported:
		return errors.New("the dongle has no usable driver: on Windows, install WinUSB for its interface 0 with Zadig")
	case noDevice:
		return errors.New("the dongle was unplugged")
	}
	return fmt.Errorf("the dongle gave USB error %d: replug it, or try another port or a powered hub", code)
}

// dongle is an entry in the library's list. Its strings are empty if err is set.
type dongle struct {
	index           int
	product, serial string
	err             error
}

func (l *librtlsdr) dongles() []dongle {
	dongles := make([]dongle, l.count())
	for i := range dongles {
		var maker, product, serial [257]byte // 256 in rtl-sdr.h, and a sure end
		dongles[i].index = i
		if code := l.usbStrings(uint32(i), &maker[0], &product[0], &serial[0]); code < 0 {
			dongles[i].err = rtlsdrError(code)
			continue
		}
		dongles[i].product = strings.TrimSpace(clib.String(&maker[0]) + " " + clib.String(&product[0]))
		dongles[i].serial = clib.String(&serial[0])
	}
	return dongles
}

func withSerial(dongles []dongle, serial string) []dongle {
	return slices.DeleteFunc(slices.Clone(dongles), func(d dongle) bool { return d.serial != serial })
}

func listRTLSDRs() (devices []Device, problem error) {
	usbMutex.Lock()
	defer usbMutex.Unlock()
	l, err := loadRTLSDR()
	if err != nil {
		return nil, err
	}
	dongles := l.dongles()
	for _, d := range dongles {
		selector, about := d.serial, strings.TrimSpace("RTL-SDR "+d.product)
		switch {
		case d.err != nil:
			selector, problem = strconv.Itoa(d.index), fmt.Errorf("rtlsdr:%d: %w", d.index, d.err)
		case d.serial == "" || len(withSerial(dongles, d.serial)) > 1:
			selector = strconv.Itoa(d.index)
			about += fmt.Sprintf(" (serial %q is not unique: set one with rtl_eeprom -s)", d.serial)
		}
		devices = append(devices, Device{Name: joinName("rtlsdr", selector), Description: about})
	}
	return devices, problem
}

// chooseDongles returns those that a selector may mean: all, those of a serial, or
// the one at an index.
func chooseDongles(dongles []dongle, selector string, onlySerial bool) ([]dongle, error) {
	if len(dongles) == 0 {
		return nil, errors.New("no RTL-SDR dongle is plugged in")
	}
	if selector == "" && !onlySerial {
		return dongles, nil
	}
	if chosen := withSerial(dongles, selector); len(chosen) > 0 {
		return chosen, nil
	}
	var serials []string
	for _, d := range dongles {
		if strconv.Itoa(d.index) == selector && !onlySerial {
			return []dongle{d}, nil
		}
		serials = append(serials, d.serial)
	}
	for _, d := range dongles {
		if d.err != nil {
			return nil, d.err // It may be the one.
		}
	}
	return nil, fmt.Errorf("no dongle has that serial: there is %s", strings.Join(serials, ", "))
}

// rtlsdr is an open dongle.
type rtlsdr struct {
	lib     *librtlsdr
	handle  uintptr
	about   description
	biasTee bool
	// ended is nil until the start, and is closed when the library's read returns.
	ended chan struct{}
}

func openRTLSDR(_ context.Context, selector string, s Settings) (device, error) {
	usbMutex.Lock()
	defer usbMutex.Unlock()
	l, err := loadRTLSDR()
	if err != nil {
		return nil, err
	}
	chosen, err := chooseDongles(l.dongles(), selector, s.reopening)
	for _, d := range chosen {
		r := &rtlsdr{lib: l}
		if code := l.open(&r.handle, uint32(d.index)); code < 0 {
			err = rtlsdrError(code)
			continue
		}
		r.about = description{
			selector: d.serial, model: "RTL-SDR with " + tunerOf(uint32(l.tuner(r.handle))).name + " tuner",
			format: hw.CU8, rate: rtlTrueRate(s.Rate), gains: r.gains(), firstGain: rtlFirstGain,
		}
		if err := r.configure(s); err != nil {
			l.close(r.handle)
			return nil, err
		}
		return r, nil
	}
	return nil, err
}

func (r *rtlsdr) gains() []float64 {
	count := r.lib.gains(r.handle, nil)
	if count < 2 { // A tuner without gain control lists a single 0.
		return nil
	}
	tenths := make([]int32, count)
	r.lib.gains(r.handle, &tenths[0])
	return fromTenths(tenths)
}

func (r *rtlsdr) configure(s Settings) error {
	const unchanged = -2
	l, h := r.lib, r.handle
	// The centre is first, as the library retunes to it for the rate and the correction.
	if l.setCenter(h, uint32(math.Round(s.CenterHz))) < 0 {
		return fmt.Errorf("this %s cannot tune to %s MHz", r.about.model, mega(s.CenterHz))
	}
	if code := l.setRate(h, uint32(math.Round(s.Rate))); code < 0 {
		return fmt.Errorf("setting the rate: %w", rtlsdrError(code))
	}
	if code := l.setPPM(h, int32(math.Round(s.PPM))); code < 0 && code != unchanged {
		return fmt.Errorf("setting the correction: %w", rtlsdrError(code))
	}
	if code := min(l.setDigitalAGC(h, 0), l.setManualGain(h, flag[int32](r.about.gains != nil))); code < 0 {
		return fmt.Errorf("setting the gain mode: %w", rtlsdrError(code))
	}
	if r.biasTee = s.BiasTee; s.BiasTee && (l.setBiasTee == nil || l.setBiasTee(h, 1) < 0) {
		return errors.New("cannot turn the bias tee on: that needs librtlsdr 0.6 or later")
	}
	return nil
}

func flag[T int32 | uint32 | uint8](on bool) T {
	if on {
		return 1
	}
	return 0
}

func (r *rtlsdr) describe() description { return r.about }

func (r *rtlsdr) setGain(db float64) error {
	if code := r.lib.setGain(r.handle, int32(math.Round(10*db))); code < 0 {
		return rtlsdrError(code)
	}
	return nil
}

// deliveries holds the callbacks' destinations, for both libraries.
var deliveries clib.Contexts[func([]byte)]

var rtlsdrCallback = sync.OnceValue(func() uintptr {
	return clib.Callback(func(buffer *byte, length uint32, context uintptr) uintptr {
		if deliver, ok := deliveries.Find(context); ok {
			deliver(unsafe.Slice(buffer, length&^1))
		}
		return 0
	})
})

func (r *rtlsdr) start(deliver func([]byte)) error {
	// Short buffers keep the delay low, and many ride out a pause. Together they stay
	// within the default of 15 × 256 KiB, of which several fit Linux's 16 MB for USB.
	const buffers, unit, bufferSeconds = 32, 16384, 0.02
	length := unit * uint32(math.Ceil(2*r.about.rate*bufferSeconds/unit))
	if code := r.lib.reset(r.handle); code < 0 {
		return rtlsdrError(code)
	}
	r.ended = make(chan struct{})
	go func() {
		defer close(r.ended)
		number := deliveries.Add(deliver)
		defer deliveries.Remove(number)
		r.lib.read(r.handle, rtlsdrCallback(), number, buffers, min(length, 7*unit))
	}()
	return nil
}

func (r *rtlsdr) failure() error {
	select {
	case <-r.ended:
		return errors.New("the dongle was unplugged or has failed")
	default:
		return nil
	}
}

func (r *rtlsdr) close() {
	// A cancel that comes before the read has begun is ignored, so it is repeated.
	for deadline := time.Now().Add(stopTimeout); r.ended != nil && r.failure() == nil; time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			return // To free the handle under a read that hangs would crash.
		}
		r.lib.cancel(r.handle)
	}
	usbMutex.Lock()
	defer usbMutex.Unlock()
	if r.biasTee {
		r.lib.setBiasTee(r.handle, 0)
	}
	r.lib.close(r.handle)
}
