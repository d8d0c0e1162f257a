package radio

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/radiotest"
)

const transferSamples = hackrfTransferBytes / 2

func mustTransmit(t *testing.T, cues radiotest.Cues) (*Transmitter, radiotest.StandIn) {
	t.Helper()
	board := radiotest.HackRF(t, cues)
	tx, err := OpenTransmitter("hackrf", TransmitSettings{CenterHz: 433.5e6, Rate: 2e6, GainDB: 5})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { tx.Close() })
	return tx, board
}

// withoutSilence drops the transfers that an underrun put in, and counts them.
func withoutSilence(sent []byte) (signal []byte, silent int) {
	for transfer := range slices.Chunk(sent, hackrfTransferBytes) {
		if bytes.Count(transfer, []byte{0}) == len(transfer) {
			silent++
		} else {
			signal = append(signal, transfer...)
		}
	}
	return signal, silent
}

func TestTransmitsEverySampleBeforeItStops(t *testing.T) {
	for _, count := range []int{0, 100, 4 * transferSamples, 22*transferSamples + 77} {
		tx, board := mustTransmit(t, radiotest.Cues{})
		samples := everyLevel(hw.CS8, count)
		for piece := range slices.Chunk(samples, 50001) {
			if err := tx.Write(piece); err != nil {
				t.Fatal(err)
			}
		}
		if err := tx.Close(); err != nil {
			t.Fatal(err)
		}
		if sent, silent := withoutSilence(board.Sent()); !bytes.Equal(sent, hw.CS8.Append(nil, samples)) || silent != tx.Underruns() {
			t.Errorf("of %d samples %d were sent, with %d silences and %d underruns", count, len(sent)/2, silent, tx.Underruns())
		}
		if count > 0 {
			board.WantCalls("rate 2000000", "center 433500000", "amp 0", "txvga 5", "transmit", "flushed", "stop", "close")
		} else if board.Called("transmit") {
			t.Error("it transmitted with nothing to send")
		}
		if tx.Write(samples) == nil {
			t.Error("it took samples after Close")
		}
	}
}

func TestCountsUnderrunsOfTheWriterAndOfUSB(t *testing.T) {
	tx, board := mustTransmit(t, radiotest.Cues{HeadStart: 1.3, Fault: radiotest.Drop})
	samples := everyLevel(hw.CS8, (cap(tx.ready)+1)*transferSamples)
	if err := tx.Write(samples); err != nil {
		t.Fatal(err)
	}
	radiotest.Await(t, "an underrun", func() bool { return tx.Underruns() > 0 })
	if err := errors.Join(tx.Write(samples[:9]), tx.Close()); err != nil {
		t.Fatal(err)
	}
	if sent, silent := withoutSilence(board.Sent()); len(sent) != 2*(len(samples)+9) || tx.Underruns() != silent+1 {
		t.Errorf("sent %d bytes with %d silences, and counted %d underruns", len(sent), silent, tx.Underruns())
	}
}

func TestAnUnpluggedTransmitterFails(t *testing.T) {
	tx, board := mustTransmit(t, radiotest.Cues{Fault: radiotest.Unplug})
	if err := tx.Write(make([]complex64, 20*transferSamples)); err == nil || !strings.Contains(err.Error(), "unplugged") {
		t.Errorf("got %v", err)
	}
	tx.Close()
	board.WantCalls("fault", "stop", "close")
}

func TestWrongTransmitSettingsTouchNoDevice(t *testing.T) {
	board := radiotest.HackRF(t, radiotest.Cues{})
	for name, s := range map[string]TransmitSettings{
		"rtlsdr": {CenterHz: 433e6, Rate: 2e6}, "hackrf": {Rate: 2e6}, "hackrf:1": {CenterHz: 433e6, Rate: 48e3},
		"hackrf:01": {CenterHz: 433e6, Rate: 2e6, GainDB: 48},
	} {
		if _, err := OpenTransmitter(name, s); !errors.Is(err, ErrSettings) || len(board.Calls()) > 0 {
			t.Errorf("%s %+v gave %v after %q", name, s, err, board.Calls())
		}
	}
}
