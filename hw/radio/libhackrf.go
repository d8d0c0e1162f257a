package radio

import (
	"errors"
	"fmt"
	"strings"
	"unsafe"

	"github.com/trunkwave/trunkwave/hw/radio/internal/clib"
)

var hackrfLibrary = library{stem: "hackrf", versions: []string{"0"}, debian: "hackrf", homebrew: "hackrf"}

// libhackrf is the part of hackrf.h that we use.
type libhackrf struct {
	init                             func() int32
	list                             func() *hackrfList
	openListed                       func(list *hackrfList, index int32, handle *uintptr) int32
	freeList                         func(list *hackrfList)
	errorName                        func(code int32) *byte
	close, stopRX, stopTX, streaming func(handle uintptr) int32
	setRate                          func(handle uintptr, hz, divider uint32) int32
	setCenter                        func(handle uintptr, hz uint64) int32
	setLNA, setVGA, setTXGain        func(handle uintptr, db uint32) int32
	setAmp, setBiasTee               func(handle uintptr, on uint8) int32
	startRX, startTX                 func(handle, callback, context uintptr) int32
	// These came with release 2022.09, and only transmitting needs them.
	enableFlush func(handle, callback, context uintptr) int32
	state       func(handle uintptr, state *hackrfState) int32
}

// hackrfList is the start of struct hackrf_device_list.
type hackrfList struct {
	serials **byte
	_, _    uintptr
	count   int32
}

// hackrfTransfer is hackrf_transfer.
type hackrfTransfer struct {
	_                    uintptr
	buffer               *byte
	capacity, length     int32
	rxContext, txContext uintptr
}

// hackrfState is hackrf_m0_state.
type hackrfState struct {
	_          [4]uint32
	shortfalls uint32
	_          [5]uint32
}

const (
	// hackrfTransfers of hackrfTransferBytes are under way at a time.
	hackrfTransfers, hackrfTransferBytes = 4, 262144
	hackrfTrue                           = 1
)

func loadHackRF() (*libhackrf, error) {
	l := new(libhackrf)
	err := hackrfLibrary.load(map[string]any{
		"hackrf_init": &l.init, "hackrf_error_name": &l.errorName, "hackrf_close": &l.close,
		"hackrf_device_list": &l.list, "hackrf_device_list_open": &l.openListed, "hackrf_device_list_free": &l.freeList,
		"hackrf_set_sample_rate_manual": &l.setRate, "hackrf_set_freq": &l.setCenter,
		"hackrf_set_lna_gain": &l.setLNA, "hackrf_set_vga_gain": &l.setVGA, "hackrf_set_txvga_gain": &l.setTXGain,
		"hackrf_set_amp_enable": &l.setAmp, "hackrf_set_antenna_enable": &l.setBiasTee,
		"hackrf_start_rx": &l.startRX, "hackrf_stop_rx": &l.stopRX, "hackrf_is_streaming": &l.streaming,
		"hackrf_start_tx": &l.startTX, "hackrf_stop_tx": &l.stopTX,
	}, map[string]any{"hackrf_enable_tx_flush": &l.enableFlush, "hackrf_get_m0_state": &l.state})
	if err != nil {
		return nil, err
	}
	// It may be called again, and hackrf_exit would pull libusb from under other radios.
	return l, l.check("starting libhackrf", l.init())
}

// check explains a hackrf_error. For an error of libusb the name is libusb's own text.
func (l *libhackrf) check(doing string, code int32) error {
	if code >= 0 {
		return nil
	}
	switch name := clib.String(l.errorName(code)); {
	case strings.Contains(name, "Access denied"):
		return errors.New("no permission to use the HackRF: " + hackrfLibrary.accessCure())
	case strings.Contains(strings.ToLower(name), "busy"):
		return errors.New("the HackRF is busy: close the program that has it")
	default:
		return fmt.Errorf("%s: %s (%d)", doing, name, code)
	}
}

// withList calls use with the library's list and its serials, less their leading
// zeros. A serial is empty if the device could not be asked.
func (l *libhackrf) withList(use func(*hackrfList, []string) error) error {
	list := l.list()
	if list == nil {
		return errors.New("libhackrf cannot list the USB devices")
	}
	defer l.freeList(list)
	var serials []string
	for _, serial := range unsafe.Slice(list.serials, list.count) {
		serials = append(serials, strings.TrimLeft(clib.String(serial), "0"))
	}
	return use(list, serials)
}

func listHackRFs() (devices []Device, err error) {
	usbMutex.Lock()
	defer usbMutex.Unlock()
	l, err := loadHackRF()
	if err != nil {
		return nil, err
	}
	err = l.withList(func(_ *hackrfList, serials []string) (problem error) {
		for _, serial := range serials {
			devices = append(devices, Device{Name: joinName("hackrf", serial), Description: "HackRF"})
			if serial == "" {
				problem = errors.New("cannot read a HackRF's serial: " + hackrfLibrary.accessCure())
			}
		}
		return problem
	})
	return devices, err
}

// open opens the first free HackRF whose serial ends in selector.
func (l *libhackrf) open(selector string) (handle uintptr, serial string, err error) {
	err = l.withList(func(list *hackrfList, serials []string) error {
		if len(serials) == 0 {
			return errors.New("no HackRF is plugged in")
		}
		err := fmt.Errorf("no HackRF has that serial: there is %s", strings.Join(serials, ", "))
		for i := range serials {
			// hackrf_info shows 32 digits.
			switch serial = serials[i]; {
			case strings.HasSuffix(strings.Repeat("0", 32)+serial, strings.ToLower(selector)):
				if err = l.check("opening the HackRF", l.openListed(list, int32(i), &handle)); err == nil {
					return nil
				}
			case serial == "":
				err = errors.New("cannot read a HackRF's serial: " + hackrfLibrary.accessCure())
			}
		}
		return err
	})
	return handle, serial, err
}
