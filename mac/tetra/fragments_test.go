package tetra_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/internal/tetratest"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
)

func fragments(t testing.TB, header pdu.PDU, sdu fec.Bits, withFCS bool, first, later mac.Channel) []mac.Block {
	t.Helper()
	return tetratest.Must(mac.Fragment(mac.Unit{PDU: header, SDU: unacknowledged(t, sdu, withFCS)}, first, later))(t)
}

func TestFragmentsOfEverySize(t *testing.T) {
	site := tetratest.NewSite(t, tetratest.Cell)
	// Around the sizes that just fill each kind of block, and N.202.
	for _, around := range []int{55, 78, 137, 222, 313, 478, 2624} {
		for size := around - 4; size <= around+4; size++ {
			sdu := site.Random(size)
			hearControl(t, fragments(t, &mac.Resource{Address: ssi(1)}, sdu, false, mac.SCHF, mac.SCHF)...).wantSDUs(t, sdu)
			hearControl(t, fragments(t, &mac.Resource{Address: ssi(1)}, sdu, false, mac.SCHHD, mac.SCHHD)...).wantSDUs(t, sdu)
			hearUplink(t, fragments(t, &mac.Access{Address: ssi(1)}, sdu, false, mac.SCHHU, mac.SCHF)...).wantSDUs(t, sdu)
		}
	}
}

// Two messages of real radios, as published by tetra-bluestation.
func TestFragmentsOfRealRadios(t *testing.T) {
	block := func(channel mac.Channel, octets string) mac.Block {
		bits := append(tetratest.Bits(t, octets), make(fec.Bits, channel.Bits())...)
		return mac.Block{Channel: channel, Bits: bits[:channel.Bits()]}
	}
	for _, c := range []struct {
		radio uint32
		start string // protocol discriminator and PDU type
		// sent is how much of the last block the radio has filled by the rules.
		sent   int
		blocks []mac.Block
	}{
		{2065022, "001 0111", 268, []mac.Block{block(mac.SCHHU, "x00fc13f71197380fc21000"), block(mac.SCHF, "x6380090000004400000190000008207e09f804")}},
		{2040814, "010 01111", 24, []mac.Block{block(mac.SCHHU, "x00f91f7701278206224f8540"), block(mac.SCHHU, "x98146000000000000fffd020")}},
	} {
		heard, start := hearUplink(t, c.blocks...).delivered(), tetratest.Bits(t, c.start)
		if len(heard) != 1 || heard[0].Address != ssi(c.radio) || heard[0].llcName != "BL-DATA" || !slices.Equal(heard[0].SDU[:len(start)], start) {
			t.Fatalf("heard %v", heard)
		}
		header := mac.BasicLink{Type: mac.BLData, Sent: c.blocks[0].Bits[40]}
		unit := mac.Unit{PDU: &mac.Access{Address: ssi(c.radio)}, SDU: tetratest.Must(mac.Wrap(&header, heard[0].SDU))(t)}
		for i, ours := range tetratest.Must(mac.Fragment(unit, mac.SCHHU, mac.SCHF))(t) {
			if size := []int{92, c.sent}[i]; !slices.Equal(ours.Bits[:size], c.blocks[i].Bits[:size]) {
				t.Errorf("we would send\n%s, not\n%s", ours.Bits.Hex(), c.blocks[i].Bits.Hex())
			}
		}
	}
}

func TestFragmentsAreNeverJoinedWrongly(t *testing.T) {
	site := tetratest.NewSite(t, tetratest.Cell)
	one, two, short := site.Random(600), site.Random(600), site.Random(30)
	down := func(radio uint32, sdu fec.Bits, withFCS bool) []mac.Block {
		return fragments(t, &mac.Resource{Address: ssi(radio)}, sdu, withFCS, mac.SCHF, mac.SCHF)
	}
	a, b, checked := down(1, one, false), down(2, two, false), down(1, one, true)
	lost, null := mac.Block{}, pack(t, mac.Downlink, mac.SCHF)
	for name, c := range map[string]struct {
		blocks []mac.Block
		want   []fec.Bits
	}{
		"lost middle":              {[]mac.Block{a[0], lost, a[2]}, nil},
		"lost end and next start":  {[]mac.Block{a[0], a[1], lost, lost, b[1], b[2]}, nil},
		"no start":                 {a[1:], nil},
		"a new start ends the old": {slices.Concat(a[:2], b), []fec.Bits{two}},
		"another PDU between":      {[]mac.Block{a[0], down(3, short, false)[0], a[1], null, a[2]}, []fec.Bits{short, one}},
		"FCS overrules a loss":     {[]mac.Block{checked[0], lost, checked[1], checked[2]}, []fec.Bits{one}},
		"FCS shows a loss":         {[]mac.Block{checked[0], lost, checked[2]}, nil},
		"longer than N.203":        {slices.Concat(a[:2], slices.Repeat([]mac.Block{null}, 19), a[2:]), nil},
		"longer than N.202":        {slices.Concat(a[:1], slices.Repeat(a[1:2], 10), a[2:], b), []fec.Bits{two}},
	} {
		t.Run(name, func(t *testing.T) { hearControl(t, c.blocks...).wantSDUs(t, c.want...) })
	}

	a = fragments(t, &mac.Access{Address: ssi(1)}, one, false, mac.SCHHU, mac.SCHF)
	b = fragments(t, &mac.Access{Address: ssi(2)}, two, false, mac.SCHHU, mac.SCHF)
	for name, blocks := range map[string][]mac.Block{
		"uplink: lost middle":       {a[0], a[1], lost, a[3]},
		"uplink: two radios":        slices.Concat(a[:1], b[:1], b[1:], a[1:]),
		"uplink: longer than T.206": slices.Concat(a[:1], make([]mac.Block, 19), a[1:]),
	} {
		t.Run(name, func(t *testing.T) { hearUplink(t, blocks...).wantSDUs(t) })
	}
}

func TestWhatCannotBeSent(t *testing.T) {
	unit := func(bits int) mac.Unit {
		return mac.Unit{PDU: &mac.Resource{Address: ssi(1)}, SDU: make(fec.Bits, bits)}
	}
	if _, err := mac.Fragment(unit(2633), mac.SCHF, mac.SCHF); err == nil {
		t.Error("a TM-SDU longer than N.202 was accepted")
	}
	if _, err := mac.Fragment(unit(300), mac.STCH, mac.STCH); !errors.Is(err, mac.ErrNoRoom) {
		t.Errorf("more than one stolen slot: %v", err)
	}
	if _, err := mac.Pack(mac.Downlink, mac.SCHHD, unit(40), unit(40)); !errors.Is(err, mac.ErrNoRoom) {
		t.Errorf("two PDUs that overfill a block: %v", err)
	}
}

func TestStealing(t *testing.T) {
	const marker = 23
	site := tetratest.NewSite(t, tetratest.Cell)
	half, both, first, second, control := site.Random(50), site.Random(150), site.Random(20), site.Random(21), site.Random(200)
	stolen := func(sdu fec.Bits, length uint8) []mac.Block {
		return fragments(t, &mac.Resource{Address: ssi(1), Framing: mac.Framing{Length: length}}, sdu, false, mac.STCH, mac.STCH)
	}
	signal := pack(t, mac.Downlink, mac.STCH, mac.Unit{PDU: &mac.UserSignal{Data: site.Random(121)}})
	traffic := site.Random(432)
	slots := []struct {
		blocks []mac.Block
		erased int
	}{
		{nil, 0}, {stolen(half, 0), 216}, {stolen(both, 0), 432},
		{append(stolen(first, mac.SecondHalfStolen), stolen(second, 0)...), 432}, {[]mac.Block{signal}, 216},
	}
	for site.Time.Frame < 18 {
		site.Idle(1)
		slot := mac.Slot{Traffic: traffic}
		if i := site.Time.Frame - 1; i < len(slots) {
			slot.Blocks = slots[i].blocks
		}
		site.Send(marker, slot)
		site.Idle(2)
	}
	site.Idle(1)
	site.Send(marker, mac.Slot{Blocks: []mac.Block{toRadio(t, 1, unacknowledged(t, control, false))}})

	l := hearIQ(tetratest.Air{EsN0: 25}.Apply(t, tetratest.Modulate(site.Bits)))
	l.wantSDUs(t, half, both, first, second, control)
	for i, m := range l.delivered() {
		if m.Stolen != (i < 4) || m.SlotMarker != marker || m.TDMA.Slot != 2 {
			t.Errorf("message %d: %+v", i, m.Message)
		}
	}
	if s := l.score(site.Sent); !s.perfect() || len(l.named("MAC-U-SIGNAL")) != 1 || len(l.traffic) != 17 || l.Counts().FailedBlocks != 0 {
		t.Fatalf("%v%d slots of traffic, %+v", s, len(l.traffic), l.Counts())
	}
	for i, slot := range slots {
		soft, hard := l.traffic[i].Soft, make(fec.Bits, 432)
		fec.Harden(hard, soft)
		if !slices.Equal(hard[slot.erased:], traffic[slot.erased:]) || !slices.Equal(soft[:slot.erased], make([]fec.Soft, slot.erased)) {
			t.Errorf("frame %d has the wrong traffic", i+1)
		}
	}
}
