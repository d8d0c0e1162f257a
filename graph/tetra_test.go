package graph

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/internal/tetratest"
	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

func TestTETRABlocksIncludeOsmoTetras(t *testing.T) {
	for _, recording := range tetraRecordings {
		t.Run(recording.stem, func(t *testing.T) {
			source := tetratest.Must(hw.Open(corpus.Path(t, recording.stem+recording.extension), recording.options))(t)
			defer source.Close()
			ours := only[*l3.Block](decodeAll(t, source, Config{Protocols: []string{"tetra"}, Detail: l3.Blocks}))
			ours = slices.DeleteFunc(ours, func(b *l3.Block) bool { return b.Channel == "AACH" })
			lines := strings.Split(strings.TrimSpace(string(corpus.Read(t, recording.stem+".osmo_blocks.txt"))), "\n")
			t.Logf("%d blocks, and osmo-tetra has %d", len(ours), len(lines))
			for i, line := range lines {
				theirs := tetratest.Bits(t, strings.Fields(line)[2]).Hex()
				at := slices.IndexFunc(ours, func(b *l3.Block) bool { return b.Hex == theirs })
				if at < 0 {
					t.Fatalf("line %d is not among our blocks, in its order", i+1)
				}
				ours = ours[at+1:]
			}
		})
	}
}

func tetraAt(t *testing.T, rate float64, samples []complex64) []complex64 {
	t.Helper()
	r := tetratest.Must(dsp.NewResampler[complex64](phy.Rate, rate, min(0.46*rate, 16000), min(0.54*rate, 20000)))(t)
	return r.Flush(r.Process(nil, samples))
}

func tetraSource(t *testing.T, rate float64, bits fec.Bits, air tetratest.Air) hw.Source {
	t.Helper()
	return hw.NewMemory(hw.Info{Rate: rate}, tetraAt(t, rate, air.Apply(t, tetratest.Modulate(bits))))
}

// tetraBlocksMissed counts the blocks that were not heard, and fails on any that was
// not sent.
func tetraBlocksMissed(t *testing.T, events []l3.Event, sent []tetratest.Sent) int {
	t.Helper()
	waiting := map[string]int{}
	for _, b := range sent {
		waiting[b.Channel.String()+b.Bits.Hex()]++
	}
	heard := only[*l3.Block](events)
	for _, b := range heard {
		if waiting[b.Channel+b.Hex]--; waiting[b.Channel+b.Hex] < 0 {
			t.Errorf("%s %s at %.3f s was not sent", b.Channel, b.Hex, b.T)
		}
	}
	return len(sent) - len(heard)
}

func TestTETRAOffFrequencyAndWandering(t *testing.T) {
	site := tetratest.NewSite(t, tetratest.Cell)
	site.Busy(280)
	for _, c := range []struct {
		rate float64
		air  tetratest.Air
	}{
		{32000, tetratest.Air{}},
		{32000, tetratest.Air{OffsetHz: 5000, DriftHzPerSecond: -400, WanderHz: 200}},
		{32000, tetratest.Air{OffsetHz: -5000, DriftHzPerSecond: 400, WanderHz: 200}},
		{48000, tetratest.Air{OffsetHz: -3000, DriftHzPerSecond: 1500, WanderHz: 500}},
	} {
		c.air.EsN0 = 18
		events := decodeAll(t, tetraSource(t, c.rate, site.Bits, c.air), Config{Detail: l3.Blocks})
		missed, carriers := tetraBlocksMissed(t, events, site.Sent), only[*l3.Summary](events)[0].Carriers
		if missed > 3 || len(carriers) != 1 {
			t.Errorf("%g S/s, %+v: %d of %d blocks missed, on %d carriers", c.rate, c.air, missed, len(site.Sent), len(carriers))
		}
	}
}

func TestTETRAMeasuresTheSampleClock(t *testing.T) {
	site := tetratest.NewSite(t, tetratest.Cell)
	site.Busy(280)
	events := decodeAll(t, tetraSource(t, 48000, site.Bits, tetratest.Air{ClockPPM: 40, EsN0: 15}), Config{})
	if ppm := only[*l3.Summary](events)[0].PPM; math.Abs(ppm.Value-40) > 1 {
		t.Errorf("the clock is %v ppm off, want 40", ppm)
	}
}

func TestTETRAUplinkTakesItsCodeFromTheBandOrTheOption(t *testing.T) {
	const rate, slots = 192000, 200
	site := tetratest.NewSite(t, tetratest.Cell)
	site.Idle(slots)
	transmitter := tetratest.Must(mac.NewTransmitter(tetratest.Cell))(t)
	uplink := make([]complex64, slots*phy.SlotBits)
	var want []int
	for slot := 2; slot < slots-4; slot += 12 {
		// A U-STATUS in a BL-DATA, in a control or a normal uplink burst.
		status, channel, address := 0x8000+slot, mac.SCHHU, mac.Address{Kind: mac.SSI, Value: 7}
		unit := mac.Unit{PDU: &mac.Access{Address: address}, SDU: tetratest.Bits(t, "0001 0 010 01000 0000 01 24:9").AppendUint(uint64(status)<<1, 17)}
		if len(want)%2 == 1 {
			unit.PDU, channel = &mac.Data{Address: address}, mac.SCHF
		}
		block := tetratest.Must(mac.Pack(mac.Uplink, channel, unit))(t)
		burst := tetratest.Must(transmitter.AppendUplink(nil, mac.Slot{Blocks: []mac.Block{block}}))(t)
		tetratest.AddBurst(t, uplink, slot*phy.SlotBits+34, burst, tetratest.Air{Seed: uint64(slot)})
		want = append(want, status)
	}
	cell := TETRACell(tetratest.Cell)
	for name, c := range map[string]struct {
		downlink bool
		option   *TETRACell
		want     []int
	}{"band": {true, nil, want}, "option": {false, &cell, want}, "neither": {}} {
		band := testsignal.NewBand(rate, 3).Add(tetraAt(t, rate, uplink), testsignal.Placement{OffsetHz: -51000})
		if c.downlink {
			band.Add(tetraAt(t, rate, tetratest.Modulate(site.Bits)), testsignal.Placement{OffsetHz: 49000})
		}
		var got []int
		for _, m := range only[*l3.Message](decodeAll(t, band.AddNoise(25, tetratest.SymbolRate, seeded(1)).Source(), Config{TETRA: TETRAConfig{Cell: c.option}})) {
			got = append(got, m.Status.Value)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: statuses %v, want %v", name, got, c.want)
		}
	}
}

func TestTETRAEncryptedCell(t *testing.T) {
	site := tetratest.NewSite(t, tetratest.Cell)
	info := &mac.SysInfo{MainCarrier: 1000, Band: mac.Band{FrequencyBand: 4}, HasCipherKey: true}
	bnch := tetratest.Must(mac.Pack(mac.Downlink, mac.BNCH, mac.Unit{PDU: info, SDU: tetratest.Bits(t, "14:5 xffff 1000 0110 0010")}))(t)
	for range 51 {
		// Bits that would be a D-STATUS, were they not marked as ciphertext.
		header := &mac.Resource{EncryptionMode: 2, Address: mac.Address{Kind: mac.SSI, Value: uint32(site.Random(24).Uint())}}
		unit := mac.Unit{PDU: header, SDU: tetratest.Bits(t, "0010 010 01000 01 24:9 16:40000 0")}
		site.Control(tetratest.Must(mac.Pack(mac.Downlink, mac.SCHHD, unit))(t), bnch)
		for _, marker := range []mac.UsageMarker{20, mac.Unallocated, mac.Unallocated} {
			if marker.Traffic() && site.Time.Frame != 18 {
				site.Send(marker, mac.Slot{Traffic: site.Random(432)})
			} else {
				site.Send(marker, mac.Slot{Blocks: []mac.Block{site.BSCH(), bnch}})
			}
		}
	}
	events := decodeAll(t, tetraSource(t, 48000, site.Bits, tetratest.Air{EsN0: 20}), Config{Detail: l3.PDUs})
	if systems := only[*l3.System](events); len(systems) == 0 || !systems[len(systems)-1].Encrypted {
		t.Errorf("systems: %+v", systems)
	}
	if calls := only[*l3.Call](events); len(calls) != 2 || !calls[0].Encrypted || calls[0].Slot != 2 || calls[0].Target.Known {
		t.Errorf("calls: %+v", calls)
	}
	for _, p := range only[*l3.PDU](events) {
		if !slices.Contains([]string{"SYNC", "D-MLE-SYNC", "SYSINFO", "D-MLE-SYSINFO", "ACCESS-ASSIGN", "MAC-RESOURCE"}, p.Name) {
			t.Fatalf("ciphertext was read as %s", p.Name)
		}
	}
}

func TestTETRADirectModeIsNoCell(t *testing.T) {
	const slots = 160
	site := tetratest.NewSite(t, mac.Cell{})
	samples := make([]complex64, slots*phy.SlotBits)
	for slot := 8; slot < slots; slot++ {
		// System code 1101 is Direct Mode (table 21.76). A call starts with two frames
		// of such bursts, and then has traffic in slot 1.
		content := mac.Slot{Traffic: site.Random(432)}
		if slot < 16 || slot%24 == 2 {
			content = mac.Slot{Blocks: []mac.Block{
				{Channel: mac.SCHS, Bits: append(tetratest.Bits(t, "1101"), site.Random(56)...)}, {Channel: mac.SCHHD, Bits: site.Random(124)},
			}}
		} else if slot%4 != 0 {
			continue
		}
		site.Send(mac.Unallocated, content)
		burst, delay := phy.Discontinuous(site.Bits[len(site.Bits)-phy.SlotBits:])
		tetratest.AddBurst(t, samples, slot*phy.SlotBits+delay, burst, tetratest.Air{})
	}
	events := decodeAll(t, hw.NewMemory(hw.Info{Rate: phy.Rate}, tetratest.Air{EsN0: 25}.Apply(t, samples)), Config{})
	systems := only[*l3.System](events)
	if len(systems) != 1 || systems[0].Variant != "Direct Mode" || len(systems[0].ID) > 0 || len(only[*l3.Call](events)) > 0 {
		t.Errorf("systems %+v, and %d calls", systems, len(only[*l3.Call](events)))
	}
}
