package graph

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/mpt1327"
	mac "github.com/trunkwave/trunkwave/mac/mpt1327"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
	"github.com/trunkwave/trunkwave/phy/modem"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

// mptAudio builds what a carrier is modulated with, in hertz.
type mptAudio struct {
	rate      float64
	modulator *modem.FFSKModulator
	hertz     []float32
}

func newMPTAudio(rate float64) *mptAudio {
	return &mptAudio{rate: rate, modulator: modem.NewFFSKModulator(rate)}
}

func mptMust[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (a *mptAudio) slots(sync phy.Sync, count int, p pdu.PDU) *mptAudio {
	a.hertz = a.modulator.Process(a.hertz, slices.Repeat(mptMust(mac.AppendSlots(nil, 0x5109, sync, mptMust(pdu.Encode(p)))), count))
	return a
}

func (a *mptAudio) idle(count int) *mptAudio {
	return a.slots(phy.Control, count, &mpt1327.Aloha{Frame: 1})
}

func (a *mptAudio) burst(count int, p pdu.PDU) *mptAudio {
	a.hertz = a.modulator.Process(a.hertz, mptMust(mac.AppendBurst(nil, phy.Traffic, slices.Repeat([]fec.Bits{mptMust(pdu.Encode(p))}, count)...)))
	return a
}

const mptToneHz = 600

func (a *mptAudio) tone(seconds float64) *mptAudio {
	for n := range int(seconds * a.rate) {
		a.hertz = append(a.hertz, float32(1200*math.Sin(2*math.Pi*mptToneHz*float64(n)/a.rate)))
	}
	return a
}

// item is a transmission of speech with its maintenance messages.
func (a *mptAudio) item(talker mpt1327.Ident, channel int) *mptAudio {
	maint := func(operation mpt1327.Operation) pdu.PDU {
		return &mpt1327.MAINT{Address: mpt1327.NewAddress(45, talker), Channel: channel, Operation: operation}
	}
	return a.burst(2, maint(mpt1327.PresselOn)).tone(1).burst(1, maint(mpt1327.Periodic)).tone(1).burst(3, maint(mpt1327.PresselOff))
}

func (a *mptAudio) iq() []complex64 { return dsp.NewOscillator(a.rate).Modulate(nil, a.hertz) }

func mptGrant(called, caller mpt1327.Ident, channel int) pdu.PDU {
	return &mpt1327.GTC{Parties: mpt1327.Parties{Prefix: 45, Called: called, Caller: caller}, Channel: channel}
}

func mptCalls(events []l3.Event) string {
	var calls []string
	for _, c := range only[*l3.Call](events) {
		if c.Phase == l3.End {
			calls = append(calls, fmt.Sprintf("%v>%v on %d, %.0f s, %s", mpt1327.Address(c.Source.Value),
				mpt1327.Address(c.Target.Value), c.Channel.Value, c.Duration.Value, c.Cause))
		}
	}
	return strings.Join(calls, "; ")
}

// mptSpeech returns for how many seconds the speech is the tone, and for how many it
// has either tone of FFSK in it.
func mptSpeech(events []l3.Event) (tone, data float64) {
	const window = phy.SpeechRate / 50
	for _, s := range only[*l3.Speech](events) {
		for piece := range slices.Chunk(s.Samples, window) {
			level := func(hertz float64) float64 {
				var sum complex128
				for n, x := range piece {
					taper := 1 - math.Cos(2*math.Pi*float64(n)/float64(len(piece)))
					sum += cmplx.Rect(taper*float64(x), 2*math.Pi*hertz*float64(n)/phy.SpeechRate)
				}
				return 2 * cmplx.Abs(sum) / window / math.MaxInt16
			}
			if level(mptToneHz) > 0.2 {
				tone += 0.02
			}
			if max(level(1200), level(1500), level(1800)) > 0.025 {
				data += 0.02
			}
		}
	}
	return tone, data
}

func TestMPT1327RealRecordingsDecodeAndEncodeBack(t *testing.T) {
	for name, c := range map[string]struct {
		sync   phy.Sync
		link   mac.Link
		blocks int
		fields string
	}{
		"control_sys5109":        {phy.Control, mac.Outbound, 576, "MOVE pfix=0 ident1=1 cont=38 m=1"},
		"french_control_sys2e1c": {phy.FrenchControl, mac.Outbound, 25, "CCSC sys=11804"},
		"french_uplink":          {phy.FrenchControl, mac.Inbound, 2, "RQS pfix=14 ident1=21 ident2=14"},
		"traffic_442m_gtc":       {phy.Traffic, mac.Outbound, 4, "GTC pfix=90 ident1=96 d=false chan=4 ident2=3264"},
		"traffic_clear":          {phy.Traffic, mac.Outbound, 13, "CLEAR chan=288 cont=264"},
	} {
		t.Run(name, func(t *testing.T) {
			source := mptMust(hw.Open(corpus.Path(t, "mpt1327/"+name+".wav"), hw.Options{}))
			defer source.Close()
			events := decodeAll(t, source, Config{Protocols: []string{"mpt1327"}, Detail: l3.Blocks})
			blocks := only[*l3.Block](events)
			if len(blocks) < c.blocks || !slices.ContainsFunc(only[*l3.PDU](events), func(p *l3.PDU) bool {
				return strings.HasPrefix(p.Name+" "+p.Fields.String(), c.fields)
			}) {
				t.Errorf("%d blocks, want %d with %s", len(blocks), c.blocks, c.fields)
			}
			for _, b := range blocks {
				heard := mac.Codeword(mptMust(strconv.ParseUint(b.Hex, 16, 64)))
				p := mptMust(new(mpt1327.Parser).Parse(mac.Message{Sync: c.sync, Link: c.link, Bits: fec.Bits{}.AppendUint(heard.Info(), mac.InfoBits)}))
				if sent := mac.Seal(mptMust(pdu.Encode(p)).Uint()); sent != heard {
					t.Fatalf("%s %016x is encoded as %016x", p.Name(), heard, sent)
				}
			}
		})
	}
}

func TestMPT1327FromAnyReceiversAudio(t *testing.T) {
	const slots = 12
	for _, rate := range []float64{8000, 11025, 48000} {
		for _, c := range []struct {
			sync       phy.Sync
			gain, pole float32
		}{{phy.Control, 1e-4, 0}, {phy.FrenchControl, -1e-4, 0}, {phy.Control, -2e-5, float32(math.Exp(-2 * math.Pi * 200 / rate))}} {
			var samples []complex64
			var level float32
			for _, hertz := range newMPTAudio(rate).slots(c.sync, slots, &mpt1327.Aloha{}).tone(0.05).hertz {
				level = c.pole*level + c.gain*hertz
				samples = append(samples, complex(level, 0))
			}
			events := decodeAll(t, hw.NewMemory(hw.Info{Signal: hw.Audio, Rate: rate}, samples), Config{Detail: l3.Blocks})
			systems := only[*l3.System](events)
			if blocks := len(only[*l3.Block](events)); blocks != 2*slots || strings.Contains(systems[0].Variant, "French") != c.sync.IsFrench() {
				t.Errorf("%g samples a second, %+v: %d blocks", rate, c, blocks)
			}
		}
	}
}

func TestMPT1327CallAcrossTwoCarriers(t *testing.T) {
	const rate = 96000
	control := newMPTAudio(rate).idle(8).slots(phy.Control, 2, mptGrant(2201, 2200, 5)).idle(60)
	traffic := newMPTAudio(rate).item(2200, 5).item(2201, 5).burst(4, &mpt1327.CLEAR{Channel: 5})
	for _, inverted := range []bool{false, true} {
		band := testsignal.NewBand(rate, 7.4).Add(control.iq(), testsignal.Placement{OffsetHz: -24700, Inverted: inverted}).
			Add(traffic.iq(), testsignal.Placement{OffsetHz: 25300, StartSeconds: 1.2, Inverted: inverted}).AddNoise(33, modem.FFSKBitRate, seeded(1))
		events := decodeAll(t, band.Source(), Config{Speech: true, MPT1327: MPT1327Config{Plan: "band3", Fleets: []string{"245-3100-49"}}})
		if got := mptCalls(events); got != "45/2201>45/2200 on 5, 5 s, clear" {
			t.Fatalf("got %s", got)
		}
		start := only[*l3.Call](events)[0]
		if number, _ := start.Details.Get("target_number"); number.Text() != "245 3100 21" || start.ChannelHz != 201_262_500 {
			t.Errorf("got %+v", start)
		}
		if tone, data := mptSpeech(events); tone < 3.8 || tone > 4.05 || data > 0 {
			t.Errorf("%.2f s of the 4 s of speech, and %.2f s of data", tone, data)
		}
	}
}

func TestMPT1327ControlChannelMoves(t *testing.T) {
	const rate = 48000
	first := newMPTAudio(rate).idle(8).slots(phy.Control, 2, &mpt1327.MOVE{Control: 2}).tone(0.6).item(2200, 1).burst(4, &mpt1327.CLEAR{Channel: 1})
	second := newMPTAudio(rate).idle(4).slots(phy.Control, 2, mptGrant(2201, 2200, 1)).idle(30)
	band := testsignal.NewBand(rate, 4.8).Add(first.iq(), testsignal.Placement{OffsetHz: -6250}).
		Add(second.iq(), testsignal.Placement{OffsetHz: 6250, StartSeconds: 1.05}).AddNoise(33, modem.FFSKBitRate, seeded(2))
	events := decodeAll(t, band.Source(), Config{Speech: true})
	if got := mptCalls(events); got != "45/2200>45/2201 on 1, 3 s, clear" {
		t.Errorf("got %s", got)
	}
	carriers := map[int]bool{}
	for _, s := range only[*l3.System](events) {
		carriers[s.Carrier] = true
	}
	if tone, data := mptSpeech(events); len(carriers) != 2 || tone < 1.9 || data > 0 {
		t.Errorf("the site is on %d carriers; %.2f s of speech and %.2f s of data", len(carriers), tone, data)
	}
}
