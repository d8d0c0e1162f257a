package tetra

import (
	"testing"

	"github.com/trunkwave/trunkwave/l3"
)

func TestJoinerIsBounded(t *testing.T) {
	j := NewJoiner()
	for carrier := range 1500 {
		j.Join(&l3.Activity{Header: l3.Header{Carrier: carrier, Slot: 1}, Stage: l3.Traffic}, func(l3.Event) {})
	}
	if len(j.channels) != 1024 {
		t.Errorf("%d channels are held", len(j.channels))
	}
}
