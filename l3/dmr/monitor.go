package dmr

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/recent"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
)

// Monitor turns the messages of one carrier into events.
type Monitor struct {
	out    l3.Reporter
	parser parser
	site   site
	lanes  [2]lane
	// reported holds back the repeats of messages and registrations.
	reported recent.Table[topic, string]

	// These describe the message in hand.
	at     l3.Header
	lane   *lane
	uplink bool
}

// maxReported bounds the messages and registrations whose repeats are known.
const maxReported = 32

// NewMonitor returns a monitor that reports to out.
func NewMonitor(out l3.Reporter) *Monitor {
	return &Monitor{out: out, reported: recent.Table[topic, string]{Limit: maxReported}}
}

// Handle takes the next message of the carrier, and keeps none of its slices.
func (m *Monitor) Handle(msg *mac.Message) {
	// A burst that the input cuts into starts before 0, where no deadline has passed.
	m.at, m.lane = l3.At(max(msg.Time, 0), msg.Slot), &m.lanes[msg.Lane&1]
	m.uplink = msg.Link != mac.Outbound
	if msg.Kind == mac.Voice {
		if m.voiceBurst(); m.lane.talking(m.at.T) {
			m.out.AMBE(m.at, msg.Payload)
		}
		return
	}
	p := m.parser.parse(msg, m.setting())
	if p != nil {
		m.out.PDU(m.at, p)
	}
	if m.site.observe(msg, p) {
		m.out.Emit(m.site.event(m.at.T))
	}
	switch msg.Kind {
	case mac.CSBK, mac.MBC:
		m.followCalls(p)
		m.followRegistrations(p)
		m.followMessages(p)
	case mac.VoiceHeader:
		m.voiceHeader(p)
	case mac.PIHeader:
		m.privacyHeader(p)
	case mac.EmbeddedLC:
		m.embeddedLC(msg, p)
	case mac.Terminator:
		m.terminator(p)
	case mac.USBD:
		m.followMessages(p)
	case mac.DataHeader:
		m.dataTraffic(p)
		m.followMessages(p)
	case mac.Packet:
		m.packet(msg, p)
	}
}

// repeats reports whether a topic has had this content for less than window
// seconds, and otherwise gives it that content from now.
func (m *Monitor) repeats(about topic, content string, window float64) bool {
	if last, ok := m.reported.Get(about, m.at.T); ok && last == content {
		return true
	}
	m.reported.Put(about, content, m.at.T+window)
	return false
}

func (m *Monitor) setting() setting {
	return setting{
		network:     m.site.network.Value,
		capacityMax: m.site.capacityMax(),
		payload:     m.site.role.Value == payloadRole || m.at.T < m.lane.payloadUntil,
	}
}

// party is an address as events give it. ADRNULL is nobody.
func party(a Address) l3.Optional[int64] {
	if a == addressNull {
		return l3.Optional[int64]{}
	}
	return l3.Some(int64(a))
}
