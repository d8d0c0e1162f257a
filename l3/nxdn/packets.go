package nxdn

import (
	"hash/crc64"

	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

const (
	// packetSeconds is how long a packet waits for a block, a retry or the next
	// fragment: a little over Ts_ack (TS 1-F table 18.1-2).
	packetSeconds = 6
	// maxMessageOctets cuts a longer message into several. It is the most that
	// system data can be (TS 1-F clause 17.1.1).
	maxMessageOctets = 1 << 16
	fragmentCounts   = 512 // clause 6.5.19
)

var contentTable = crc64.MakeTable(crc64.ECMA)

// transfer joins blocks into packets and packets into a message (TS 1-F
// clause 12).
type transfer struct {
	header CallControl
	packet mac.Packet
	// heard is when the header or its latest block came.
	heard float64
	// countdown is the highest frame number still to come.
	countdown int

	// joined is the packets not yet reported, and fromStart whether they begin the
	// message.
	joined    []byte
	fromStart bool
	// last is the header of the latest whole packet, if any, and content its hash.
	last    CallControl
	content uint64
}

// packetWatch has a transfer for each kind of header, as short data may come in
// the middle of another.
type packetWatch struct{ data, short, system transfer }

func (w *packetWatch) of(t Type) *transfer {
	switch t {
	case DCallHeader, DCallData:
		return &w.data
	case SDCallHeader, SDCallData:
		return &w.short
	}
	return &w.system
}

func sameParties(a, b *CallControl) bool {
	return a.Type == b.Type && a.Source == b.Source && a.Destination == b.Destination
}

func (w *packetWatch) open(header *CallControl, now float64) {
	t := w.of(header.Type)
	resumed := now-t.heard < packetSeconds && sameParties(header, &t.header)
	if !resumed {
		t.last = CallControl{}
	}
	t.heard, t.countdown = now, int(header.Packet.LastBlock)
	if !header.Packet.SelectiveRetry {
		t.header = *header
		t.packet.Start(int(header.Packet.LastBlock)+1, int(header.Packet.Pad), header.Encryption.Cipher != 0)
	} else if !resumed || header.Packet.Remaining != t.header.Packet.Remaining {
		t.header = CallControl{}
		t.packet.Start(0, 0, false)
	}
}

// blockGapSeconds is the longest silence between the blocks of a packet. A later
// block belongs to a header that was lost, and may be from other parties.
const blockGapSeconds = 1

func (m *Monitor) takeUserData(p *UserData, message mac.Block) {
	if m.news != nil && !message.Doubtful {
		m.news.data = m.news.data || p.Type == DCallData
	}
	t := m.packets.of(p.Type)
	size := 8 * message.Channel.UserDataOctets()
	if size == 0 || size > len(p.Data) || m.at.T-t.heard > blockGapSeconds || !t.expects(p, message.Doubtful) {
		return
	}
	t.heard = m.at.T
	if data, whole := t.packet.Add(int(p.Block), p.Data[:size], message.Doubtful); whole {
		m.takePacket(t, data)
	}
}

// expects reports whether a block continues the countdown since the header. One
// that does not shows that another header was lost.
func (t *transfer) expects(p *UserData, doubtful bool) bool {
	expected := int(p.Frame) <= t.countdown
	switch {
	case doubtful:
	case expected:
		t.countdown = int(p.Frame) - 1
	case int(p.Frame) > t.countdown+1: // the same block again is harmless
		t.countdown = -1
	}
	return expected
}

// takePacket joins fragments (TS 1-F clause 12.3). Where one is missing, or their
// number is open, each is reported as it comes.
func (m *Monitor) takePacket(t *transfer, data []byte) {
	header := &t.header
	packet := header.Packet
	content := crc64.Update(uint64(packet.Remaining), contentTable, data)
	follows := t.last.Type != 0 && !packet.First && t.last.Packet.Remaining == (packet.Remaining+1)%fragmentCounts
	retried := t.last.Type != 0 && t.last.Packet == packet && content == t.content
	if m.reports.Renew(reportKey{header.Type, header.Source, header.Destination, content}, m.at.T, repeatSeconds) || retried && packet.Confirmed {
		return
	}
	t.last, t.content = *header, content
	if !follows {
		t.joined, t.fromStart = t.joined[:0], packet.First
	}
	t.joined = append(t.joined, data...)
	complete := t.fromStart && packet.Remaining == 0 && !packet.Circular
	if !complete && t.fromStart && !packet.Circular && len(t.joined) < maxMessageOctets {
		return
	}
	event := m.newMessage(header)
	switch {
	case !complete:
		event.Details = append(event.Details, pdu.IntField("fragment", packet.Remaining))
		event.Data = fec.Unpack(t.joined).Hex()
	case header.Type == DWRHeader && !event.Encrypted:
		m.takeSystemData(t.joined)
		event.Details = append(event.Details, pdu.BoolField("system_data", true))
		fallthrough
	case event.Encrypted:
		event.Data = fec.Unpack(t.joined).Hex()
	default:
		readPayload(event, t.joined)
	}
	t.joined, t.fromStart = t.joined[:0], false
	m.emitMessage(event)
}

func (m *Monitor) takeSystemData(data []byte) {
	for record := range systemRecords(data) {
		m.out.PDU(m.at, record)
		if m.news != nil {
			m.news.repeaters = append(m.news.repeaters, record.Repeaters...)
		}
	}
}
