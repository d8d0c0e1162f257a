package graph

import (
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/l3"
)

// brittle is DMR's decoder, until it has had half a second of a strong signal.
type brittle struct{ decoder }

func (d brittle) iq(samples []complex64) {
	if d.status().now > 0.5 && len(samples) > 0 && real(samples[0])*real(samples[0])+imag(samples[0])*imag(samples[0]) > 10 {
		panic("bug")
	}
	d.decoder.iq(samples)
}

func useOnly(t *testing.T, change func(*family)) {
	faulty, saved := dmrProtocol, protocols
	faulty.start = func(config Config) (family, error) {
		f, err := dmrProtocol.start(config)
		change(&f)
		return f, err
	}
	protocols = []*protocol{&faulty}
	t.Cleanup(func() { protocols = saved })
}

func TestAPanicTakesDownNoOtherCarrier(t *testing.T) {
	const soundHz, faultyHz = -20e3, 20e3
	for name, change := range map[string]func(*family){
		"decoder": func(f *family) {
			f.newDecoder = func(m mode, out l3.Reporter) decoder { return brittle{newDMRDecoder(m, out)} }
		},
		"share": func(f *family) { f.share = func([]decoder) { panic("bug") } },
		"join": func(f *family) {
			f.join = func(e l3.Event, emit func(l3.Event)) {
				if e.Head().OffsetHz.Value > 0 {
					panic("bug")
				}
				emit(e)
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			useOnly(t, change)
			sound, sent := control(1, 60, 96000)
			faulty, _ := control(2, 60, 96000)
			band := testsignal.NewBand(96000, 1.9).Add(sound, testsignal.Placement{OffsetHz: soundHz}).
				Add(faulty, testsignal.Placement{OffsetHz: faultyHz, GainDB: 20})
			events := decodeAll(t, noisy(band, 25).Source(), everything)
			wantEveryCSBK(t, events, soundHz, sent)
			warnings := only[*l3.Warning](events)
			if !slices.Equal(warningCodes(events), []string{"decoder_failed"}) || !strings.Contains(warnings[0].Text, " in guard_test.go:") {
				t.Errorf("want one warning that names the place:\n%s", asJSON(t, slices.DeleteFunc(events, func(e l3.Event) bool { return e.Kind() != "warning" })))
			}
		})
	}
}

func TestAHandlersPanicIsItsOwn(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "mine" {
			t.Errorf("recovered %v", cause)
		}
	}()
	carrier, _ := control(1, 20, 48000)
	source := testsignal.NewBand(48000, 0.7).Add(carrier, testsignal.Placement{}).Source()
	_ = Decode(t.Context(), source, everything, func(e l3.Event) error {
		if _, ok := e.(*l3.Block); ok {
			panic("mine")
		}
		return nil
	})
}
