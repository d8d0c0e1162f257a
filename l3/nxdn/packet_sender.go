package nxdn

import (
	"slices"

	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// The classes and types of a response packet (TS 1-F table 12.5-1).
const (
	classACK, classSelective, classNACK = 0, 1, 3
	typeUsual, typeAbort                = 1, 3
)

// packetForms gives each header its blocks, answer and channel (TS 1-F clause 12.1).
var packetForms = map[Type]struct {
	data, answer Type
	channel      mac.Channel
}{
	DCallHeader:  {DCallData, DCallAck, mac.UDCH2},
	SDCallHeader: {SDCallData, SDCallResp, mac.FACCH1},
	DWRHeader:    {DWRData, DWRAck, mac.FACCH3},
}

// verdict is what a response packet asks of the sender (TS 1-F table 12.5-2).
type verdict uint8

const (
	unrelatedResponse verdict = iota
	sendAgain
	sendNext
	allDelivered
	aborted
)

// packetSender cuts a message into packets, and chooses what of each to send
// (TS 1-F clause 12.5.1).
type packetSender struct {
	header    CallControl
	key       mac.ScramblerKey
	fragments [][]byte
	// index is that of the current fragment, and selected has a bit for each of its
	// blocks in a selective retry.
	index    int
	selected uint16
}

func newPacketSender(header *CallControl, data []byte, key mac.ScramblerKey) *packetSender {
	size := packetForms[header.Type].channel.PacketOctets()
	return &packetSender{header: *header, key: key, fragments: slices.Collect(slices.Chunk(data, size))}
}

// count is V(S).
func (s *packetSender) count() uint16 { return uint16(len(s.fragments) - 1 - s.index) }

// packet returns the header and the blocks that are due.
func (s *packetSender) packet() []pdu.PDU {
	form, header := packetForms[s.header.Type], s.header
	blocks, pad, _ := mac.SplitPacket(s.fragments[s.index], form.channel) // a fragment always fits
	var due []*UserData
	for i, bits := range blocks {
		if number := uint8(len(blocks) - 1 - i); s.selected == 0 || s.selected>>number&1 != 0 {
			// One transmission is one session of the scrambler (TS 1-F clause 16.4.3).
			s.key.Apply(bits, len(due)*len(bits))
			due = append(due, &UserData{Header: typeDHeader(form.data), Block: number, Data: bits})
		}
	}
	if len(due) == 0 { // the response named only blocks that there are not
		s.selected = 0
		return s.packet()
	}
	header.Packet = PacketInfo{
		Confirmed: header.Packet.Confirmed, SelectiveRetry: s.selected != 0, LastBlock: uint8(len(due) - 1),
		Pad: uint8(pad), First: s.index == 0, Remaining: s.count(),
	}
	messages := []pdu.PDU{&header}
	for i, block := range due {
		block.Frame = uint8(len(due) - 1 - i)
		messages = append(messages, block)
	}
	return messages
}

// advance moves on to the next fragment, and reports whether there is one.
func (s *packetSender) advance() bool {
	s.index, s.selected = s.index+1, 0
	return s.index < len(s.fragments)
}

// judge takes a response packet.
func (s *packetSender) judge(r Response) verdict {
	switch {
	case r.Fragment != s.count():
		return unrelatedResponse
	case r.Class == classACK && s.advance():
		return sendNext
	case r.Class == classACK:
		return allDelivered
	case r.Class == classSelective:
		s.selected = r.ErrorBlocks
	case r.Type == typeUsual:
		s.selected = 0
	default:
		return aborted
	}
	return sendAgain
}
