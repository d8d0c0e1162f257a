package dmr

import (
	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Monitor turns the messages of one carrier into events.
type Monitor struct {
	out    l3.Reporter
	parser parser
	site   site
	lanes  [2]lane
	// reported holds back the repeats of messages and registrations.
	reported recent[topic, string]

	// These describe the message in hand.
	at     l3.Header
	lane   *lane
	uplink bool
}

// NewMonitor returns a monitor that reports to out.
func NewMonitor(out l3.Reporter) *Monitor { return &Monitor{out: out} }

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

func (m *Monitor) setting() setting {
	return setting{
		network:     m.site.network.Value,
		capacityMax: m.site.capacityMax(),
		payload:     m.site.role.Value == payloadRole || m.at.T < m.lane.payloadUntil,
	}
}

// flags returns a set flag for each name whose condition holds.
func flags(conditions ...condition) pdu.Fields {
	var fields pdu.Fields
	for _, c := range conditions {
		if c.holds {
			fields = append(fields, pdu.BoolField(c.name, true))
		}
	}
	return fields
}

type condition struct {
	name  string
	holds bool
}

// party is an address as events give it. ADRNULL is nobody.
func party(a Address) l3.Optional[int64] {
	if a == addressNull {
		return l3.Optional[int64]{}
	}
	return l3.Some(int64(a))
}
