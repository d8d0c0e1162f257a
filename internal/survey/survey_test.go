package survey

import (
	"fmt"
	"math"
	"testing"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

type onAir struct {
	hz       float64
	id       pdu.Fields
	channels []l3.Channel
}

// sweep shows each step what a radio of 2.4 MS/s would hear.
func sweep(from, to float64, air ...onAir) []System {
	s := New(from, to, 2.4e6)
	for i := range s.Steps() {
		step, summary := s.Step(i), new(l3.Summary)
		for number, c := range air {
			// A strong carrier just beyond one edge shows at the other.
			if offset := c.hz - step.CenterHz; math.Abs(offset) < 1.4e6 {
				step.Handle(&l3.System{Header: l3.Header{Carrier: number}, ID: c.id, Channels: c.channels})
				summary.Carriers = append(summary.Carriers, l3.CarrierSummary{
					Carrier: number, Protocol: "dmr", OffsetHz: int64(math.Remainder(offset, 2.4e6)),
				})
			}
		}
		step.Handle(summary)
	}
	return s.Systems()
}

func TestEveryChannelInTheRangeIsFoundOnce(t *testing.T) {
	for hz := 449.9e6; hz <= 470.1e6; hz += 6250 {
		systems := sweep(450e6, 470e6, onAir{hz: hz})
		if hz < 450e6-overlapHz || hz > 470e6+overlapHz {
			if len(systems) != 0 {
				t.Fatalf("%.0f Hz is out of range, and gave %+v", hz, systems)
			}
		} else if len(systems) != 1 || systems[0].Carriers[0].FreqHz != int64(hz) || math.Abs(systems[0].CenterHz-hz) < 20e3 {
			t.Fatalf("%.0f Hz gave %+v", hz, systems)
		}
	}
}

func TestJoinsTheCarriersOfASiteThatFitOneRadio(t *testing.T) {
	colour := pdu.Fields{pdu.IntField("colour_code", 1)}
	site := pdu.Fields{colour[0], pdu.IntField("sys", 9)}
	var got string
	for _, s := range sweep(450e6, 470e6,
		onAir{hz: 451e6, id: colour}, onAir{hz: 451.1e6, id: colour},
		onAir{hz: 455e6, id: site}, onAir{hz: 456.5e6, id: site},
		onAir{hz: 460e6, id: site, channels: []l3.Channel{{FreqHz: 461e6}, {FreqHz: 469e6}, {Number: 3}}},
	) {
		got += fmt.Sprintf("%d at %g; ", len(s.Carriers), s.CenterHz/1e6)
	}
	if got != "1 at 451.025; 1 at 451.125; 2 at 455.75; 1 at 460.5; " {
		t.Error(got)
	}
}
