package l3

import (
	"slices"
	"testing"
)

func TestOnlyClearSpeechKeepsItsFrames(t *testing.T) {
	var calls []int
	tracker := NewTracker(nil, func(e Event) {
		if frames, ok := e.(*VocoderFrames); ok {
			calls = append(calls, frames.Call)
		}
	})
	for i, info := range []CallInfo{{Service: Voice, Encrypted: true}, {Service: Voice}, {Service: Data}} {
		info.Target = Some(int64(i))
		tracker.Handle(&Activity{Header: At(0, i+1), Stage: Traffic, Hold: 5, CallInfo: info})
	}
	for slot := 1; slot <= 4; slot++ {
		tracker.Handle(&VocoderFrames{Header: At(1, slot)})
	}
	if !slices.Equal(calls, []int{2}) {
		t.Errorf("frames went to the calls %v", calls)
	}
}
