package l3

import (
	"math"
	"testing"
	"time"

	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

func TestJSONKeepsZerosThatAreKnownAndDropsWhatIsNot(t *testing.T) {
	placed := Header{T: 1.5, Protocol: "dmr", Carrier: 2, OffsetHz: Some[int64](0), FreqHz: 460e6, Time: time.Unix(1, 0).UTC(), Slot: 1}
	for want, e := range map[string]Event{
		`"carrier","t":1.5,"protocol":"dmr","carrier":2,"offset_hz":0,"freq_hz":460000000,"time":"1970-01-01T00:00:01Z","slot":1,` +
			`"state":"found","inverted":false}`: &Carrier{Header: placed, State: Found},
		`"call","t":0,"call":3,"phase":"end","source":0,"group":false,"service":"voice","channel":0,"encrypted":false,"emergency":false,` +
			`"duration_s":0,"cause":"x"}`: &Call{
			Number: 3, Phase: End, CallInfo: CallInfo{Source: Some[int64](0), Service: Voice, Channel: Some(0)}, Duration: Some(0.0), Cause: "x",
		},
		`"system","t":0,"id":{"sys":5},"channels":[{"channel":1,"freq_hz":7,"origin":"learnt"}]}`: &System{
			ID: pdu.Fields{pdu.IntField("sys", 5)}, Channels: []Channel{{Number: 1, FreqHz: 7, Origin: Learnt}},
		},
		`"registration","t":0,"radio":9,"action":"attach","result":"refused"}`:    &Registration{Radio: 9, Action: Attach, Result: Refused},
		`"message","t":0,"group":false,"status":0,"position":{"lat":1,"lon":-2}}`: &Message{Status: Some(0), Position: &Position{1, -2}},
		`"speech","t":0,"call":1,"rate":8000}`:                                    &Speech{Call: 1, Rate: 8000, Samples: []int16{1}},
		`"pdu","t":0,"name":"GTC","fields":{}}`:                                   &PDU{Name: "GTC"},
		`"block","t":0,"channel":"CSBK","hex":"00","check":"ras"}`:                &Block{Channel: "CSBK", Hex: "00", Check: CheckRAS},
		`"warning","t":0,"code":"a","text":"b"}`:                                  &Warning{Code: "a", Text: "b"},
	} {
		if got, err := AppendJSON([]byte("> "), e); err != nil || string(got) != `> {"v":1,"kind":`+want {
			t.Errorf("got %s: %v", got, err)
		}
	}
	if got, err := AppendJSON([]byte("> "), &Warning{Header: At(math.NaN(), 0)}); err == nil || string(got) != "> " {
		t.Errorf("a time of NaN gives %q and %v", got, err)
	}
}

type ping struct{ id uint8 }

func (*ping) Name() string          { return "PING" }
func (p *ping) Layout(c *pdu.Codec) { pdu.Uint(c, "id", 8, &p.id) }

func TestReporterKeepsToItsDetail(t *testing.T) {
	for detail, want := range map[Detail]string{Calls: "", PDUs: "pdu ", Blocks: "block pdu "} {
		got, heard := "", 0
		r := Reporter{Detail: detail, Emit: func(e Event) { got += e.Kind() + " " }, Heard: func(float64, string) { heard++ }}
		r.Block(At(0, 1), "CSBK", fec.Bits{1}, CheckOK)
		r.PDU(At(0, 1), &ping{})
		if got != want || heard != 1 {
			t.Errorf("detail %d: got %q and heard %d blocks", detail, got, heard)
		}
	}
}
