// Package tetratest makes TETRA signals for tests, with the project's own
// transmitter.
package tetratest

import (
	"math/rand/v2"
	"testing"

	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

// Cell is the cell that most tests use.
var Cell = mac.Cell{MCC: 901, MNC: 9999, ColourCode: 37}

// Sent is a block that a [Site] has sent, in a slot counted from 0.
type Sent struct {
	Slot int
	mac.Block
}

// Site sends a downlink slot by slot.
type Site struct {
	// Time numbers the next slot.
	Time        mac.TDMATime
	SharingMode uint8
	Bits        fec.Bits
	Sent        []Sent

	t           testing.TB
	cell        mac.Cell
	transmitter *mac.Transmitter
	rng         *rand.Rand
}

// NewSite returns a site at the start of a hyperframe.
func NewSite(t testing.TB, cell mac.Cell) *Site {
	t.Helper()
	return &Site{
		Time: mac.TDMATime{Slot: 1, Frame: 1, Multiframe: 1},
		t:    t, cell: cell, transmitter: Must(mac.NewTransmitter(cell))(t), rng: rand.New(rand.NewPCG(1, 2)),
	}
}

// Must returns a function that gives the value, or fails a test with the error.
func Must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// Random returns so many random bits.
func (s *Site) Random(n int) fec.Bits {
	bits := make(fec.Bits, n)
	for i := range bits {
		bits[i] = uint8(s.rng.Uint32() & 1)
	}
	return bits
}

// Send sends a slot that is in the use that a marker says.
func (s *Site) Send(marker mac.UsageMarker, slot mac.Slot) {
	s.t.Helper()
	access := mac.AccessAssign{Frame18: s.Time.Frame == 18, Header: 3, Field1: uint8(marker)}
	if marker == mac.CommonControl || access.Frame18 && !marker.Traffic() {
		access.Header, access.Field1, access.Field2 = 0, uint8(s.rng.UintN(64)), uint8(s.rng.UintN(64))
	}
	index := len(s.Bits) / phy.SlotBits
	s.Bits = Must(s.transmitter.AppendDownlink(s.Bits, &access, slot))(s.t)
	s.Sent = append(s.Sent, Sent{index, mac.Block{Channel: mac.AACH, Bits: Must(pdu.Encode(&access))(s.t)}})
	for _, block := range slot.Blocks {
		s.Sent = append(s.Sent, Sent{index, block})
	}
	s.Time = s.Time.Add(1)
}

// Control sends blocks on a common control channel.
func (s *Site) Control(blocks ...mac.Block) {
	s.t.Helper()
	s.Send(mac.CommonControl, mac.Slot{Blocks: blocks})
}

// BSCH returns the block for the next slot.
func (s *Site) BSCH() mac.Block {
	s.t.Helper()
	sync := &mac.Sync{
		SystemCode: 3, ColourCode: uint8(s.cell.ColourCode), SharingMode: s.SharingMode,
		Slot: s.Time.Slot, Frame: s.Time.Frame, Multiframe: s.Time.Multiframe,
	}
	sdu := fec.Bits{}.AppendUint(uint64(s.cell.MCC), 10).AppendUint(uint64(s.cell.MNC), 14).AppendUint(0, 5)
	return Must(mac.Pack(mac.Downlink, mac.BSCH, mac.Unit{PDU: sync, SDU: sdu}))(s.t)
}

// BNCH returns a SYSINFO with main carrier 1000 in the 400 MHz band, and
// hyperframe 7.
func (s *Site) BNCH() mac.Block {
	s.t.Helper()
	info := &mac.SysInfo{MainCarrier: 1000, Band: mac.Band{FrequencyBand: 4}, Hyperframe: 7}
	return Must(mac.Pack(mac.Downlink, mac.BNCH, mac.Unit{PDU: info, SDU: make(fec.Bits, 42)}))(s.t)
}

// Idle sends unallocated slots, each with a BSCH and a BNCH.
func (s *Site) Idle(slots int) {
	s.t.Helper()
	for range slots {
		s.Send(mac.Unallocated, mac.Slot{Blocks: []mac.Block{s.BSCH(), s.BNCH()}})
	}
}

// Busy sends slots of random blocks: a BSCH and an SCH/HD, two SCH/HD, and an SCH/F
// in turn. Each starts with a null PDU, so that none is a message.
func (s *Site) Busy(slots int) {
	s.t.Helper()
	random := func(channel mac.Channel) mac.Block {
		return mac.Block{Channel: channel, Bits: append(fec.Bits{}.AppendUint(0x0010, 16), s.Random(channel.Bits()-16)...)}
	}
	for i := range slots {
		switch i % 3 {
		case 0:
			s.Control(s.BSCH(), random(mac.SCHHD))
		case 1:
			s.Control(random(mac.SCHHD), random(mac.SCHHD))
		default:
			s.Control(random(mac.SCHF))
		}
	}
}
