package fuzztest

import (
	"encoding/binary"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/internal/tetratest"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/tetra"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

const tetraSlotSeconds = float64(phy.SlotBits) / phy.Rate

// A step is a slot of one carrier, whose first step decides its link. The kind is its
// channels and its usage marker, and the wait counts slots.
var tetraBlockProtocol = &protocol{name: "tetra", period: tetraSlotSeconds, recorded: recordTETRABlocks, start: func(b *band) stack {
	s := &tetraBlockStack{Joiner: tetra.NewJoiner(), band: b, monitor: tetra.NewMonitor(b.reporter(0)), site: tetratest.NewSite(b.t, tetratest.Cell)}
	s.link = mac.NewReceiver(mac.Handler{Traffic: s.monitor.Traffic, Message: func(m *mac.Message) {
		if s.tap != nil {
			s.tap(m)
		}
		s.monitor.Handle(m)
	}})
	s.framer = phy.NewFramer(s.link.Burst)
	return s
}}

// tetraSlots are the channels of a slot, on a downlink and on an uplink.
var tetraSlots = [2][4][]mac.Channel{
	{{mac.SCHF}, {mac.SCHHD, mac.SCHHD}, {mac.BSCH, mac.BNCH}, {mac.STCH, mac.STCH}},
	{{mac.SCHF}, {mac.SCHHU}, {mac.SCHHU}, {mac.STCH, mac.STCH}},
}

type tetraBlockStack struct {
	*tetra.Joiner
	band    *band
	site    *tetratest.Site
	framer  *phy.Framer
	link    *mac.Receiver
	monitor *tetra.Monitor
	uplink  l3.Optional[bool]
	tap     func(*mac.Message)
}

var tetraMobile = must(mac.NewTransmitter(tetratest.Cell))

func (r *tetraBlockStack) hear(s step, _ float64) {
	site, link := r.site, mac.Downlink
	if !r.uplink.Known && s.uplink {
		r.link.AddCell(tetratest.Cell)
	} else if !r.uplink.Known {
		site.Idle(4)
	}
	if r.uplink = r.uplink.Or(l3.Some(s.uplink)); r.uplink.Value {
		link = mac.Uplink
	}
	site.Bits, site.Time = append(site.Bits, make(fec.Bits, s.wait*phy.SlotBits)...), site.Time.Add(s.wait)
	var slot mac.Slot
	for _, channel := range tetraSlots[link][s.kind&3] {
		var octets []byte
		octets, s.data = cut(s.data, (channel.Bits()+7)/8)
		slot.Blocks = append(slot.Blocks, mac.Block{Channel: channel, Bits: Bits(octets, channel.Bits())})
	}
	if link == mac.Uplink {
		burst := must(tetraMobile.AppendUplink(nil, slot))
		site.Bits = slices.Concat(site.Bits, burst, make(fec.Bits, phy.SlotBits-len(burst)))
	} else {
		site.Send(mac.UsageMarker(s.kind>>2)^mac.CommonControl, slot)
	}
	r.framer.Bits(site.Bits)
	r.link.Advance(r.framer.Now() - phy.Lag)
	site.Bits, site.Sent = site.Bits[:0], site.Sent[:0]
}

func (r *tetraBlockStack) flush() {
	r.framer.Flush()
	r.link.Flush()
	r.monitor.Flush()
	r.band.now = max(r.band.now, r.framer.Now())
}

// recordTETRABlocks keeps the signalling in one timeslot, so that fragments join.
func recordTETRABlocks(t testing.TB) []step {
	const nullPDU = "\x00\x10\x80"
	var slots []sent
	for _, b := range example(t, "tetra") {
		switch b.wait = 3; b.channel {
		case "SCH/F":
		case "SCH/HD", "STCH":
			b.kind, b.data = 1, slices.Concat(b.data, []byte(nullPDU))
		default:
			continue
		}
		b.t, b.carrier = 0, 0
		slots = append(slots, b)
	}
	return condensed(slots)
}

// A step is a message, which takes the fuzzer to layer 3 faster than a block does. Its
// data is an address, a usage marker, an allocation, the SDU's spare bits and the SDU.
var tetraMessageProtocol = &protocol{name: "tetra", period: tetraSlotSeconds, recorded: recordTETRAMessages, start: func(b *band) stack {
	s := &tetraMessageStack{Joiner: tetra.NewJoiner()}
	for i := range s.monitors {
		s.monitors[i] = tetra.NewMonitor(b.reporter(i))
	}
	return s
}}

// The kinds of step, and the flags above them. The top two bits are the slot.
const (
	tetraAcknowledged = iota
	tetraUnacknowledged
	tetraSync
	tetraSysInfo
	tetraAccessAssign
	tetraStolen    = 0x08
	tetraEncrypted = 0x10
)

type tetraMessageStack struct {
	*tetra.Joiner
	monitors [carriers]*tetra.Monitor
}

func (r *tetraMessageStack) hear(s step, now float64) {
	head, sdu := cut(s.data, 6)
	m := &mac.Message{
		Time: now, TDMA: mac.TDMATime{Slot: 1 + int(s.kind>>6)}, Cell: tetratest.Cell, MAC: new(mac.Resource), LLC: &mac.BasicLink{Type: mac.BLData},
		Address:     mac.Address{Kind: mac.SSI, Value: binary.BigEndian.Uint32(head) >> 8},
		UsageMarker: mac.UsageMarker(head[3] & 63), Stolen: s.kind&tetraStolen != 0, Encrypted: s.kind&tetraEncrypted != 0,
		SDU: Bits(sdu, max(8*len(sdu)-int(head[5]&7), 0)),
	}
	if head[4] != 0 {
		m.Allocation = &mac.ChannelAllocation{Carrier: int(head[4] >> 4), Timeslots: head[4] & 15}
	}
	if s.uplink {
		m.Link, m.TDMA = mac.Uplink, mac.TDMATime{}
	}
	copies := 1
	switch s.kind & 7 {
	case tetraUnacknowledged:
		m.LLC = &mac.BasicLink{Type: mac.BLUData}
	case tetraSync:
		m.MAC, m.SDU, m.Cell.ColourCode = new(mac.Sync), Bits(sdu, 29), int(m.UsageMarker)
	case tetraSysInfo:
		m.MAC, m.SDU = &mac.SysInfo{MainCarrier: int(head[4]), Band: mac.Band{FrequencyBand: 4}}, Bits(sdu, 42)
	case tetraAccessAssign:
		m.MAC, copies = &mac.AccessAssign{Header: 2, Field1: uint8(m.UsageMarker)}, 3 // as many as make a use steady
	}
	for range copies {
		r.monitors[s.carrier].Handle(m)
	}
}

func (r *tetraMessageStack) flush() {
	for _, m := range r.monitors {
		m.Flush()
	}
}

func recordTETRAMessages(t testing.TB) []step {
	traffic := step{carrier: 1, wait: 3, kind: tetraAccessAssign | 1<<6, data: []byte{3: 4}}
	steps, b := []step{{kind: tetraSync}, {kind: tetraSysInfo}}, newBand(t, tetraBlockProtocol, l3.Calls)
	b.stack.(*tetraBlockStack).tap = func(m *mac.Message) {
		if m.LLC == nil || len(m.SDU) == 0 {
			return
		}
		s := step{wait: 2, data: binary.BigEndian.AppendUint32(nil, m.Address.Value<<8|uint32(m.UsageMarker))}
		if s.data = m.SDU.Pack(append(s.data, 0, byte(-len(m.SDU)&7))); m.LLC.Name() == "BL-UDATA" {
			s.kind = tetraUnacknowledged
		}
		if steps = append(steps, s); m.Allocation != nil {
			s.data[4] = 1<<4 | m.Allocation.Timeslots
			steps = append(steps, traffic, traffic, traffic)
		}
	}
	b.play(recordTETRABlocks(t))
	return steps
}
