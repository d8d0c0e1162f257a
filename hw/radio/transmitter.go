package radio

import (
	"errors"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/hw/radio/internal/clib"
)

// TransmitSettings say how to transmit. CenterHz and Rate have no defaults.
type TransmitSettings struct {
	CenterHz, Rate float64
	// GainDB is from 0, the weakest, to 47.
	GainDB int
	// PPM is how fast the radio's crystal is known to run.
	PPM float64
	// Amp turns on the RF amplifier, for about 11 dB more.
	Amp bool
}

// Transmitter is an [hw.Sink] that sends its samples on the air. Its methods are for
// one goroutine.
type Transmitter struct {
	radio *hackrf
	// context is the callbacks' number, once the transmission has begun.
	context uintptr
	// ready carries whole transfers to the callback, which returns them by spare.
	// Only the last may be short, and then ready is closed.
	ready, spare chan []byte
	filling      []byte
	flushed      chan bool
	underruns    atomic.Int64
	closed       bool
	err          error
}

// OpenTransmitter opens hackrf[:SERIAL], which radiates once samples are written.
// The caller answers for having a licence or a cable.
func OpenTransmitter(name string, s TransmitSettings) (*Transmitter, error) {
	const maxGain, aheadSeconds = 47, 0.5
	k, selector, err := parseName(name)
	if err != nil || k.name != "hackrf" {
		return nil, settingsErrorf("%s cannot transmit: use hackrf[:SERIAL]", name)
	}
	shared := Settings{CenterHz: s.CenterHz, Rate: s.Rate, PPM: s.PPM, Amp: s.Amp}
	if err := checkHackRF(shared); err != nil {
		return nil, err
	}
	if s.GainDB < 0 || s.GainDB > maxGain {
		return nil, settingsErrorf("a transmit gain of %d dB is outside 0 to %d", s.GainDB, maxGain)
	}
	h, err := tuneHackRF(selector, shared)
	if err != nil {
		return nil, err
	}
	if h.lib.enableFlush == nil {
		err = errors.New("transmitting needs libhackrf 2022.09 or later: older ones cut off the end")
	} else {
		err = h.lib.check("setting the gain", h.lib.setTXGain(h.handle, uint32(s.GainDB)))
	}
	if err != nil {
		h.close()
		return nil, err
	}
	ahead := hackrfTransfers + int(2*s.Rate*aheadSeconds/hackrfTransferBytes)
	return &Transmitter{radio: h, ready: make(chan []byte, ahead), spare: make(chan []byte, ahead+2), flushed: make(chan bool, 1)}, nil
}

// Write waits while half a second of samples is queued, and so runs in real time.
// Full scale is ±1.
func (t *Transmitter) Write(samples []complex64) error {
	if t.closed {
		return errors.New("the transmitter is closed")
	}
	for len(samples) > 0 && t.err == nil {
		if t.filling == nil {
			select {
			case t.filling = <-t.spare:
			default:
				t.filling = make([]byte, 0, hackrfTransferBytes)
			}
		}
		n := min(len(samples), (hackrfTransferBytes-len(t.filling))/2)
		t.filling, samples = hw.CS8.Append(t.filling, samples[:n]), samples[n:]
		if len(t.filling) == hackrfTransferBytes {
			t.err = t.enqueue()
		}
	}
	return t.err
}

func (t *Transmitter) enqueue() error {
	// Starting with a full queue lets a slow start of the writer pass unnoticed.
	if t.context == 0 && len(t.ready) == cap(t.ready) {
		if err := t.begin(); err != nil {
			return err
		}
	}
	for range stallTicks {
		select {
		case t.ready <- t.filling:
			t.filling = nil
			return nil
		case <-time.After(tick):
			if err := t.radio.failure(); err != nil {
				return err
			}
		}
	}
	return errors.New("the HackRF has stopped taking samples")
}

func (t *Transmitter) begin() error {
	l, handle := t.radio.lib, t.radio.handle
	t.context = transmitters.Add(t)
	if err := l.check("starting to transmit", l.enableFlush(handle, hackrfFlushCallback(), t.context)); err != nil {
		return err
	}
	return l.check("starting to transmit", l.startTX(handle, hackrfTransmitCallback(), t.context))
}

var transmitters clib.Contexts[*Transmitter]

var hackrfTransmitCallback = sync.OnceValue(func() uintptr {
	return clib.Callback(func(transfer *hackrfTransfer) uintptr {
		if t, ok := transmitters.Find(transfer.txContext); ok {
			transfer.length = int32(t.next(unsafe.Slice(transfer.buffer, transfer.capacity)))
			// The library does not send the transfer on which it is told to stop.
			return uintptr(flag[uint8](transfer.length == 0))
		}
		return 1
	})
})

var hackrfFlushCallback = sync.OnceValue(func() uintptr {
	return clib.Callback(func(context uintptr, success int32) uintptr {
		if t, ok := transmitters.Find(context); ok {
			select {
			case t.flushed <- success != 0:
			default:
			}
		}
		return 0
	})
})

// next fills a transfer without waiting, and returns 0 at the end.
func (t *Transmitter) next(buffer []byte) int {
	select {
	case block, more := <-t.ready:
		n := copy(buffer, block)
		if more {
			t.spare <- block[:0]
		}
		return n
	default:
		t.underruns.Add(1)
		clear(buffer)
		return len(buffer)
	}
}

// Underruns counts the times that silence was sent because samples came late. The
// count is complete after Close.
func (t *Transmitter) Underruns() int { return int(t.underruns.Load()) }

// Close waits until the last sample has left the antenna, and turns the radio off.
func (t *Transmitter) Close() error {
	if t.closed {
		return nil
	}
	t.closed = true
	var err error
	if t.err == nil { // Otherwise Write has reported it.
		err = t.flush()
	}
	if t.context != 0 {
		t.radio.lib.stopTX(t.radio.handle)
		transmitters.Remove(t.context)
	}
	t.radio.close()
	return err
}

func (t *Transmitter) flush() error {
	if len(t.filling) > 0 {
		if err := t.enqueue(); err != nil {
			return err
		}
	}
	// The radio counts the times that USB was late. It is asked now, as the end is one too.
	var state hackrfState
	if l := t.radio.lib; t.context != 0 && l.state != nil && l.state(t.radio.handle, &state) == 0 {
		t.underruns.Add(int64(state.shortfalls))
	}
	close(t.ready)
	if t.context == 0 {
		if len(t.ready) == 0 {
			return nil
		}
		if err := t.begin(); err != nil {
			return err
		}
	}
	for range stallTicks {
		select {
		case sent := <-t.flushed:
			if !sent {
				return errors.New("the HackRF failed while it sent the last samples")
			}
			return nil
		case <-time.After(tick):
		}
	}
	return errors.New("the HackRF did not confirm the last samples: it was unplugged or has failed")
}
