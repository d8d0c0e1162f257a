package tetra_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/tetratest"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

type heardBlock struct {
	time float64
	slot int
	mac.Block
}

// index counts slots from the start of the input.
func (b heardBlock) index() int { return int(math.Round(b.time * phy.Rate / phy.SlotBits)) }

// heardMessage is a message that outlives its call.
type heardMessage struct {
	mac.Message
	name, llcName string
	fields        pdu.Fields
}

// listener is a receiver with all that it has handed up.
type listener struct {
	*mac.Receiver
	framer   *phy.Framer
	blocks   []heardBlock
	messages []heardMessage
	traffic  []mac.Traffic
}

func newListener(cells ...mac.Cell) *listener {
	l := &listener{}
	l.Receiver = mac.NewReceiver(mac.Handler{
		Block: func(time float64, slot int, b mac.Block) {
			b.Bits = slices.Clone(b.Bits)
			l.blocks = append(l.blocks, heardBlock{time, slot, b})
		},
		Message: func(m *mac.Message) {
			heard := heardMessage{Message: *m, name: m.MAC.Name(), fields: pdu.Describe(m.MAC)}
			if m.LLC != nil {
				heard.llcName, heard.fields = m.LLC.Name(), append(heard.fields, pdu.Describe(m.LLC)...)
			}
			if m.Allocation != nil {
				heard.Allocation = new(*m.Allocation)
			}
			heard.MAC, heard.LLC, heard.SDU = nil, nil, slices.Clone(m.SDU)
			l.messages = append(l.messages, heard)
		},
		Traffic: func(t *mac.Traffic) {
			l.traffic = append(l.traffic, mac.Traffic{Time: t.Time, TDMA: t.TDMA, Marker: t.Marker, Soft: slices.Clone(t.Soft)})
		},
	})
	for _, cell := range cells {
		l.AddCell(cell)
	}
	l.framer = phy.NewFramer(l.Burst)
	return l
}

func (l *listener) end() *listener {
	l.framer.Flush()
	l.Flush()
	return l
}

func hearBits(bits fec.Bits, cells ...mac.Cell) *listener {
	l := newListener(cells...)
	l.framer.Bits(bits)
	return l.end()
}

func hearIQ(samples []complex64, cells ...mac.Cell) *listener {
	l := newListener(cells...)
	l.framer.IQ(samples)
	return l.end()
}

// named returns the messages whose MAC PDU has one of some names.
func (l *listener) named(names ...string) []heardMessage {
	return slices.DeleteFunc(slices.Clone(l.messages), func(m heardMessage) bool { return !slices.Contains(names, m.name) })
}

// delivered returns the messages that hold a TL-SDU.
func (l *listener) delivered() []heardMessage {
	return slices.DeleteFunc(slices.Clone(l.messages), func(m heardMessage) bool { return m.llcName == "" || len(m.SDU) == 0 })
}

// score is how a listener did against what was sent.
type score struct {
	sent, heard [mac.SCHS + 1]int
	// wrong counts the blocks that were not sent in their slot, or came twice.
	wrong [mac.SCHS + 1]int
}

func (l *listener) score(sent []tetratest.Sent) (s score) {
	type key struct {
		slot    int
		channel mac.Channel
		bits    string
	}
	waiting := map[key]int{}
	for _, b := range sent {
		s.sent[b.Channel]++
		waiting[key{b.Slot, b.Channel, string(b.Bits)}]++
	}
	for _, b := range l.blocks {
		if k := (key{b.index(), b.Channel, string(b.Bits)}); waiting[k] > 0 {
			waiting[k]--
			s.heard[b.Channel]++
		} else {
			s.wrong[b.Channel]++
		}
	}
	return s
}

// loss is in percent.
func (s score) loss(c mac.Channel) float64 {
	return 100 * float64(s.sent[c]-s.heard[c]) / float64(max(s.sent[c], 1))
}

func (s score) perfect() bool { return s.sent == s.heard && s.wrong == [len(s.wrong)]int{} }

func (s score) String() (text string) {
	for c, sent := range s.sent {
		if sent+s.wrong[c] > 0 {
			text += fmt.Sprintf("%s %.1f%% of %d lost, %d wrong; ", mac.Channel(c), s.loss(mac.Channel(c)), sent, s.wrong[c])
		}
	}
	return text
}

func ssi(value uint32) mac.Address { return mac.Address{Kind: mac.SSI, Value: value} }

func unacknowledged(t testing.TB, sdu fec.Bits, withFCS bool) fec.Bits {
	t.Helper()
	return tetratest.Must(mac.Wrap(&mac.BasicLink{Type: mac.BLUData, HasFCS: withFCS}, sdu))(t)
}

func pack(t testing.TB, link mac.Link, channel mac.Channel, units ...mac.Unit) mac.Block {
	t.Helper()
	return tetratest.Must(mac.Pack(link, channel, units...))(t)
}

func (b heardBlock) is(sent mac.Block) bool {
	return b.Channel == sent.Channel && slices.Equal(b.Bits, sent.Bits)
}

// shows reports whether the fields hold each of some words.
func (m heardMessage) shows(words string) bool {
	have := strings.FieldsFunc(m.fields.String(), func(r rune) bool { return strings.ContainsRune(" {}", r) })
	return !slices.ContainsFunc(strings.Fields(words), func(word string) bool { return !slices.Contains(have, word) })
}

func (m heardMessage) String() string {
	return fmt.Sprintf("[%s %s to %v: %s: %s]", m.name, m.llcName, m.Address, m.fields, m.SDU.Hex())
}

func toRadio(t testing.TB, radio uint32, tmSDU fec.Bits) mac.Block {
	t.Helper()
	return pack(t, mac.Downlink, mac.SCHF, mac.Unit{PDU: &mac.Resource{Address: ssi(radio)}, SDU: tmSDU})
}

// controlSite sends a frame of broadcast, and then each block in slot 1 of a frame.
// The zero block is one that is lost.
func controlSite(t testing.TB, blocks ...mac.Block) *tetratest.Site {
	t.Helper()
	site := tetratest.NewSite(t, tetratest.Cell)
	site.Idle(4)
	for _, block := range blocks {
		switch block.Channel {
		case mac.SCHF:
			site.Control(block)
		case mac.SCHHD:
			site.Control(block, site.BNCH())
		default:
			site.Send(mac.CommonControl, mac.Slot{Traffic: site.Random(432)})
		}
		site.Idle(3)
	}
	return site
}

// hearControl drops the null PDUs of what it hears.
func hearControl(t testing.TB, blocks ...mac.Block) *listener {
	t.Helper()
	l := hearBits(controlSite(t, blocks...).Bits)
	l.messages = slices.DeleteFunc(l.messages, func(m heardMessage) bool { return m.shows("null=true") })
	return l
}

func uplinkBurst(t testing.TB, slot mac.Slot) fec.Bits {
	t.Helper()
	return tetratest.Must(tetratest.Must(mac.NewTransmitter(tetratest.Cell))(t).AppendUplink(nil, slot))(t)
}

// hearUplink sends each block a frame after the last. The zero block is one that is
// lost.
func hearUplink(t testing.TB, blocks ...mac.Block) *listener {
	t.Helper()
	const frame = 4 * phy.SlotBits
	bits := make(fec.Bits, (len(blocks)+1)*frame)
	for i, block := range blocks {
		if block.Bits != nil {
			copy(bits[(i+1)*frame:], uplinkBurst(t, mac.Slot{Blocks: []mac.Block{block}}))
		}
	}
	return hearBits(bits, tetratest.Cell)
}

// filled is a block of some elements and fill bits.
func filled(t testing.TB, channel mac.Channel, elements string) mac.Block {
	t.Helper()
	bits := append(tetratest.Bits(t, elements+" 1"), make(fec.Bits, channel.Bits())...)
	return mac.Block{Channel: channel, Bits: bits[:channel.Bits()]}
}

func (l *listener) wantSDUs(t testing.TB, want ...fec.Bits) {
	t.Helper()
	if got := l.delivered(); !slices.EqualFunc(got, want, func(m heardMessage, sdu fec.Bits) bool { return slices.Equal(m.SDU, sdu) }) {
		t.Errorf("delivered %v, want %d others", got, len(want))
	}
}
