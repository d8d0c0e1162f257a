package l3

import (
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

func TestARecalledChannelServesUntilItMoves(t *testing.T) {
	var hertz []int64
	tracker := NewTracker(nil, func(e Event) {
		if call, ok := e.(*Call); ok {
			hertz = append(hertz, call.ChannelHz)
		}
	})
	tracker.Recall(func(*System) map[int]int64 { return map[int]int64{5: 460_050_000, 6: 460_075_000} })
	on := func(carrier int, offsetHz int64) Header {
		return Header{Protocol: "dmr", Carrier: carrier, OffsetHz: Some(offsetHz), FreqHz: 460_000_000 + offsetHz}
	}
	tracker.Handle(&System{Header: on(1, 0), ID: pdu.Fields{pdu.IntField("site", 1)}, Channels: []Channel{{Number: 6, FreqHz: 460_200_000}}})
	for _, channel := range []int{5, 6} {
		tracker.Handle(&Activity{Header: on(1, 0), Hold: 5, CallInfo: CallInfo{Target: Some(int64(channel)), Group: true, Channel: Some(channel)}})
	}
	tracker.Handle(&Activity{Header: on(2, 100_000), Stage: Traffic, Hold: 5, CallInfo: CallInfo{Target: Some[int64](5), Group: true}})
	if want := []int64{460_050_000, 460_200_000, 460_100_000}; !slices.Equal(hertz, want) {
		t.Errorf("got %v, want %v", hertz, want)
	}
}
