package mpt1327

import (
	"math/rand/v2"
	"testing"

	"github.com/trunkwave/trunkwave/internal/fuzztest"
	mac "github.com/trunkwave/trunkwave/mac/mpt1327"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

func FuzzPDU(f *testing.F) {
	rng := rand.New(rand.NewPCG(1, 1327))
	for _, d := range diagrams {
		bits, _ := d.draw(rng)
		f.Add(d.link == mac.Inbound, bits.Pack(nil))
	}
	f.Fuzz(func(t *testing.T, inbound bool, data []byte) {
		fuzztest.PDU(t, fuzztest.Bits(data, 8*len(data)/mac.InfoBits*mac.InfoBits), func(bits fec.Bits) (pdu.PDU, error) {
			return new(Parser).Parse(mac.Message{Sync: phy.Control, Link: mac.Link(bit(inbound)), Bits: bits})
		})
	})
}

// FuzzTyped reads text as each thing that a user types.
func FuzzTyped(f *testing.F) {
	for _, text := range []string{"440.0125M:12.5k", "band3", "200-3100-49", "21", "*9*21#", "*01*21", "*2*12*21", "#41#", "0123456789", "*41*21", "200 5498 97"} {
		f.Add(text)
	}
	units, groups := Number{Prefix: 200, Fleet: 3100, Unit: 49}, Number{Prefix: 200, Fleet: 5498, Unit: 97}
	dialler := Dialler{Units: units, Groups: groups, Routes: map[string]Number{"7": units}, Technician: true}
	f.Fuzz(func(t *testing.T, text string) {
		if plan, err := ParsePlan(text); err == nil && plan.downlink(lastChannel) < 0 {
			t.Errorf("the last channel is at %d Hz", plan.downlink(lastChannel))
		}
		if number, err := parseNumber(text); err == nil {
			if again, err := parseNumber(number.String()); err != nil || again != number {
				t.Errorf("%v comes back as %v, %v", number, again, err)
			}
		}
		if fleets, err := ParseFleets([]string{text}); err == nil {
			address, _ := fleets[0].address()
			if number, ok := fleets.number(address); !ok || number != fleets[0] {
				t.Errorf("%v is the address of %v", fleets[0], number)
			}
		}
		if o, err := dialler.Order(text); err == nil && o.To.Address>>20 != 0 {
			t.Errorf("%#x is no address", int(o.To.Address))
		}
	})
}
