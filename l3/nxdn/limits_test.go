package nxdn

import (
	"testing"

	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
)

func TestRepeatersAreBounded(t *testing.T) {
	j := NewJoiner()
	for i := range 2 * maxRepeaters {
		at := l3.Header{Carrier: i, OffsetHz: l3.Some(6250 * int64(i))}
		j.Join(&repeaterNews{Header: at, info: l3.Some(Info{Kind: SiteID, Site: uint8(i)})}, func(l3.Event) {})
	}
	if len(j.repeaters) != maxRepeaters || len(j.sites) > maxRepeaters {
		t.Errorf("%d repeaters and %d sites are held", len(j.repeaters), len(j.sites))
	}
}

func TestALongMessageIsReportedInPieces(t *testing.T) {
	const packetOctets, packets = 284, 300
	var pieces []int
	m := NewMonitor(l3.Reporter{Emit: func(e l3.Event) { pieces = append(pieces, len(e.(*heardMessage).Data)/2) }})
	m.frame = new(mac.Reception)
	transfer := &m.packets.data
	for i := range packets {
		transfer.header = CallControl{Header: typeDHeader(DCallHeader), Packet: PacketInfo{First: i == 0, Remaining: uint16(fragmentCounts - 1 - i)}}
		m.takePacket(transfer, make([]byte, packetOctets))
	}
	total := 0
	for _, octets := range pieces {
		if total += octets; octets >= maxMessageOctets+packetOctets {
			t.Errorf("a piece has %d octets", octets)
		}
	}
	if total != packets*packetOctets {
		t.Errorf("%d octets are reported", total)
	}
}
