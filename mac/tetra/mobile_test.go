package tetra_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/internal/tetratest"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

// script is a control channel written by hand, to try a mobile on what our own base
// station never does.
type script struct {
	access mac.AccessParameters
	// assign is the ACCESS-ASSIGN of each frame, counted from 0.
	assign func(frame int) mac.AccessAssign
	// answers holds the PDUs to the mobile, by frame.
	answers map[int]mac.Resource
	// first is the number of frame 0.
	first, sduBits int
	// owes is set to start with a BL-DATA to acknowledge.
	owes bool
}

// uplinkUse is a burst, by its frame and channel.
type uplinkUse struct {
	frame   int
	channel mac.Channel
	second  bool
}

func open(int) mac.AccessAssign { return mac.AccessAssign{Field1: 3, Field2: 3} }

func (s script) run(t *testing.T, seed uint64, frames int) (uses []uplinkUse) {
	const slot = float64(phy.SlotBits) / phy.Rate
	m := mac.NewMobile(mac.MobileConfig{SSI: 5, Parameters: mac.DefaultParameters(), Rand: rand.New(rand.NewPCG(seed, 1))})
	start := mac.TDMATime{Slot: 1, Frame: max(s.first, 1), Multiframe: 2}
	info := &mac.SysInfo{Band: mac.Band{FrequencyBand: 4}, Option: mac.DefaultAccessCode, AccessCodeA: s.access}
	if !m.Camp(&mac.Message{TDMA: start, Cell: tetratest.Cell, MAC: info}) {
		t.Fatal("the mobile does not camp")
	}
	m.Send(mac.Outgoing{SDU: make(fec.Bits, s.sduBits)})
	if s.owes {
		m.Handle(&mac.Message{TDMA: start, MAC: &mac.Resource{}, LLC: &mac.BasicLink{Type: mac.BLData}, Address: ssi(5)})
	}
	for frame := range frames {
		msg := mac.Message{Time: float64(4*frame) * slot, TDMA: start.Add(4 * frame), MAC: new(s.assign(frame))}
		m.Handle(&msg)
		if answer, ok := s.answers[frame]; ok {
			msg.MAC, msg.Address = &answer, ssi(5)
			m.Handle(&msg)
		}
		for _, e := range tetratest.Must(m.Advance(msg.Time + 2*slot))(t) {
			uses = append(uses, uplinkUse{frame, e.Blocks[0].Channel, math.Round((e.Time-msg.Time)/slot*2) == 5})
		}
	}
	return uses
}

func TestMobileChoosesUniformlyFromAnAccessFrame(t *testing.T) {
	// One marker of 4 subslots in frame 2. Frame 3 is reserved, frame 4 is for access code B,
	// and frame 5 for assigned channels.
	s := script{access: mac.AccessParameters{WaitingTime: 15, Transmissions: 1}, sduBits: 20, assign: func(frame int) mac.AccessAssign {
		special := map[int]mac.AccessAssign{2: {Field1: 6, Field2: 2}, 3: {}, 4: {Field1: 0x12, Field2: 0x12}, 5: {Header: 2, Field1: 1, Field2: 2}}
		if a, ok := special[frame]; ok {
			return a
		}
		return mac.AccessAssign{Field1: 2, Field2: 2}
	}}
	counts := map[uplinkUse]int{}
	for seed := range uint64(400) {
		for _, use := range s.run(t, seed, 10) {
			counts[use]++
		}
	}
	for _, use := range []uplinkUse{{2, mac.SCHHU, false}, {2, mac.SCHHU, true}, {6, mac.SCHHU, false}, {6, mac.SCHHU, true}} {
		if counts[use] < 70 || counts[use] > 130 || len(counts) != 4 {
			t.Fatalf("the subslots were chosen so often: %v", counts)
		}
	}
}

func TestMobileTimers(t *testing.T) {
	answered := mac.Resource{RandomAccessAcknowledged: true}
	granting := func(capacity, delay uint8) mac.Resource {
		return mac.Resource{RandomAccessAcknowledged: true, Grant: mac.SlotGrant{Present: true, Capacity: capacity, Delay: delay}}
	}
	for name, c := range map[string]struct {
		script
		frames []int
	}{
		"WT and Nu": {script{sduBits: 20}, []int{0, 5, 10}},
		// The frame that brings the answer is the first that counts.
		"T.251": {script{sduBits: 20, answers: map[int]mac.Resource{1: answered}}, []int{0, 4, 9, 14}},
		"T.202": {script{sduBits: 100, answers: map[int]mac.Resource{1: answered}}, []int{0, 9, 14, 19}},
		"T.206": {script{sduBits: 100, owes: true, answers: map[int]mac.Resource{1: answered}}, []int{0, 18, 23, 28}},
		// Frame 18 of multiframe 2 is for linearization in slot 1.
		"granted slots": {script{first: 14, sduBits: 700, answers: map[int]mac.Resource{1: granting(3, 2)}}, []int{0, 3, 5, 6, 10, 15, 20}},
	} {
		c.access, c.assign = mac.AccessParameters{Immediate: 15, WaitingTime: 5, Transmissions: 3}, open
		uses := c.run(t, 1, 30)
		if !slices.EqualFunc(uses, c.frames, func(use uplinkUse, frame int) bool { return use.frame == frame }) {
			t.Errorf("%s: bursts %v, want them in frames %v", name, uses, c.frames)
		}
	}
}
