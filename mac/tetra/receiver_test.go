package tetra_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/internal/tetratest"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

// sparseSite sends a BSCH only where 9.5.2 demands one, as a full carrier does. Each
// other slot holds its own number.
func sparseSite(t testing.TB, start mac.TDMATime, slots int) *tetratest.Site {
	t.Helper()
	site := tetratest.NewSite(t, tetratest.Cell)
	site.Time = start
	for i := range slots {
		if now := site.Time; now.Frame == 18 && (now.Multiframe+now.Slot)%4 == 3 {
			site.Control(site.BSCH(), site.BNCH())
		} else {
			site.Control(toRadio(t, uint32(i), tetratest.Bits(t, "0010 xa5")))
		}
	}
	return site
}

// wantNumbered returns the slots of a sparseSite that were heard, having checked
// their TDMA time.
func (l *listener) wantNumbered(t *testing.T, start mac.TDMATime) (slots []int) {
	t.Helper()
	for _, m := range l.delivered() {
		slot := int(m.Address.Value)
		slots = append(slots, slot)
		if m.TDMA.Hyperframe, m.TDMA.HasHyperframe = 0, false; m.TDMA != start.Add(slot) {
			t.Errorf("slot %d is numbered %+v, not %+v", slot, m.TDMA, start.Add(slot))
		}
	}
	return slots
}

func TestBlocksBeforeTheFirstBSCH(t *testing.T) {
	start := mac.TDMATime{Slot: 3, Frame: 1, Multiframe: 60}
	site := sparseSite(t, start, 100)
	for _, l := range []*listener{hearBits(site.Bits), hearIQ(tetratest.Air{EsN0: 15, OffsetHz: -3000}.Apply(t, tetratest.Modulate(site.Bits)))} {
		if s := l.score(site.Sent); !s.perfect() {
			t.Error(s)
		}
		if slots := l.wantNumbered(t, start); !slices.IsSorted(slots) {
			t.Error("out of order:", slots)
		}
		// The only SYSINFO was in hyperframe 7, which has since ended.
		if last := l.messages[len(l.messages)-1].TDMA; last.Hyperframe != 8 || !last.HasHyperframe {
			t.Errorf("the last slot is %+v", last)
		}
	}
}

func TestSlipsAndFades(t *testing.T) {
	const at = 100*phy.SlotBits + 200
	start := mac.TDMATime{Slot: 1, Frame: 17, Multiframe: 1}
	site := sparseSite(t, start, 330)
	clean := tetratest.Modulate(site.Bits)
	all := len(hearIQ(clean).delivered())
	for _, c := range []struct {
		name          string
		cut, inserted int
	}{
		{"a sample lost", 1, 0}, {"a symbol lost", 2, 0}, {"7 samples gained", 0, 7}, {"half a slot lost", 255, 0},
		{"20.4 slots lost", 10400, 0}, {"a fade of 5 slots", 2550, 2550}, {"a fade of 2 s", 72000, 72000},
	} {
		t.Run(c.name, func(t *testing.T) {
			damaged := slices.Concat(clean[:at], make([]complex64, c.inserted), clean[at+c.cut:])
			for _, l := range []*listener{
				hearIQ(tetratest.Air{EsN0: 18, OffsetHz: 1500}.Apply(t, damaged)),
				hearBits(slices.Concat(site.Bits[:at], site.Random(c.inserted), site.Bits[at+c.cut:])),
			} {
				// Only the slots that were touched may be lost.
				if heard := len(l.wantNumbered(t, start)); heard < all-c.cut/phy.SlotBits-2 {
					t.Errorf("heard %d of %d slots", heard, all)
				}
			}
		})
	}
}

func TestSlipOfWholeSlotsIsMendedByTheNextBSCH(t *testing.T) {
	start := mac.TDMATime{Slot: 1, Frame: 18, Multiframe: 1}
	bits := sparseSite(t, start, 150).Bits
	l := hearBits(slices.Delete(bits, 20*phy.SlotBits, 23*phy.SlotBits))
	l.messages = slices.DeleteFunc(l.messages, func(m heardMessage) bool { return m.Address.Value < 72 })
	if heard := l.wantNumbered(t, start); len(heard) != 76 {
		t.Errorf("heard %d slots after it", len(heard))
	}
}

func TestDiscontinuousDownlink(t *testing.T) {
	// Two cells share the carrier, each with its own level and frequency, and leave
	// slots 2 and 4 empty.
	const slots = 80
	samples := make([]complex64, slots*phy.SlotBits)
	var sent []tetratest.Sent
	for i, cell := range []mac.Cell{tetratest.Cell, {MCC: 901, MNC: 9999, ColourCode: 38}} {
		site := tetratest.NewSite(t, cell)
		site.SharingMode = 1
		site.Idle(4)
		site.Busy(slots - 4)
		for slot := 2 * i; slot < slots; slot += 4 {
			burst, delay := phy.Discontinuous(site.Bits[slot*phy.SlotBits:][:phy.SlotBits])
			air := tetratest.Air{OffsetHz: 2000 + 80*float64(i), GainDB: -6 * float64(i), Seed: uint64(slot)}
			tetratest.AddBurst(t, samples, slot*phy.SlotBits+delay, burst, air)
		}
		sent = append(sent, slices.DeleteFunc(site.Sent, func(s tetratest.Sent) bool { return s.Slot%4 != 2*i })...)
	}
	if s := hearIQ(tetratest.Air{EsN0: 24}.Apply(t, samples)).score(sent); !s.perfect() {
		t.Error(s)
	}
}

func TestUplinkBurstsOfManyRadios(t *testing.T) {
	const slots = 60
	site, rng := tetratest.NewSite(t, tetratest.Cell), rand.New(rand.NewPCG(5, 6))
	samples := make([]complex64, (slots+1)*phy.SlotBits)
	var sent []mac.Block
	send := func(at int, channel mac.Channel) {
		block := mac.Block{Channel: channel, Bits: site.Random(channel.Bits())}
		air := tetratest.Air{OffsetHz: 3000 + 200*rng.Float64(), GainDB: -15 * rng.Float64(), Seed: rng.Uint64()}
		tetratest.AddBurst(t, samples, at+34+rng.IntN(6), uplinkBurst(t, mac.Slot{Blocks: []mac.Block{block}}), air)
		sent = append(sent, block)
	}
	for slot := range slots {
		switch at := slot * phy.SlotBits; rng.IntN(3) {
		case 0:
			send(at, mac.SCHF)
		case 1:
			send(at, mac.SCHHU)
			send(at+phy.SlotBits/2, mac.SCHHU)
		}
	}
	samples = tetratest.Air{EsN0: 32}.Apply(t, samples)
	other := mac.Cell{MCC: 1, MNC: 2, ColourCode: 3}
	if l := hearIQ(samples, other); len(l.blocks) > 0 || l.Confirmed() {
		t.Errorf("%d blocks under the wrong code", len(l.blocks))
	}
	late := newListener(other)
	late.framer.IQ(samples[:len(samples)/2])
	late.AddCell(tetratest.Cell)
	late.framer.IQ(samples[len(samples)/2:])
	for _, l := range []*listener{hearIQ(samples, other, tetratest.Cell), late.end()} {
		if !slices.EqualFunc(l.blocks, sent, heardBlock.is) {
			t.Errorf("heard %d of %d blocks", len(l.blocks), len(sent))
		}
	}
}

func TestColourCodeZero(t *testing.T) {
	site := tetratest.NewSite(t, mac.Cell{MCC: 262, MNC: 1})
	site.Busy(12)
	if s := hearBits(site.Bits).score(site.Sent); !s.perfect() {
		t.Error(s)
	}
}

func TestNoiseYieldsNothing(t *testing.T) {
	noise := make([]complex64, 10*phy.Rate)
	dsp.AddNoise(noise, 1, rand.New(rand.NewPCG(7, 8)))
	site, signal := busySite(t, 12)
	for _, l := range []*listener{hearIQ(noise, tetratest.Cell), hearBits(site.Random(10*phy.Rate), tetratest.Cell)} {
		if len(l.blocks) > 0 || l.Confirmed() {
			t.Errorf("%d blocks in noise", len(l.blocks))
		}
	}
	if s := hearIQ(append(signal, noise...)).score(site.Sent); !s.perfect() {
		t.Errorf("after a carrier has gone: %v", s)
	}
}

func TestOutputDoesNotDependOnChunks(t *testing.T) {
	_, clean := busySite(t, 60)
	samples := slices.Concat(tetratest.Air{EsN0: 7, OffsetHz: 900}.Apply(t, clean), tetratest.Air{EsN0: 17, Fading: "EQ200"}.Apply(t, clean))
	want := hearIQ(samples).blocks
	for _, size := range []int{1, 509, 7000} {
		l := newListener()
		for chunk := range slices.Chunk(samples, size) {
			l.framer.IQ(chunk)
		}
		if len(want) == 0 || !reflect.DeepEqual(l.end().blocks, want) {
			t.Errorf("chunks of %d give %d blocks, not the same %d", size, len(l.blocks), len(want))
		}
	}
}

// steadyReceiver returns a function that decodes one more hyperframe.
func steadyReceiver(t testing.TB) (next func(), seconds float64) {
	_, samples := busySite(t, 4*18*60)
	samples = tetratest.Air{EsN0: 20}.Apply(t, samples[:4*18*60*phy.SlotBits])
	framer := phy.NewFramer(mac.NewReceiver(mac.Handler{}).Burst)
	return func() { framer.IQ(samples) }, float64(len(samples)) / phy.Rate
}

func TestSteadyStateAllocatesNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector allocates")
	}
	// The runtime fills its caches of type assertions at random.
	next, _ := steadyReceiver(t)
	if allocations := testing.AllocsPerRun(1, next); allocations > 10 {
		t.Errorf("%g allocations in 4320 bursts", allocations)
	}
}

func BenchmarkReceiver(b *testing.B) {
	next, seconds := steadyReceiver(b)
	for b.Loop() {
		next()
	}
	b.ReportMetric(seconds*float64(b.N)/b.Elapsed().Seconds(), "x-real-time")
}
