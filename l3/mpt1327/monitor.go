package mpt1327

import (
	"errors"
	"math"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/recent"
	mac "github.com/trunkwave/trunkwave/mac/mpt1327"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Network is what a user knows of a network that its signals do not say.
type Network struct {
	Plan   Plan
	Fleets Fleets
}

// parties lists the written forms of a source and a target. Address 0 is unknown.
func (n Network) parties(source, target Address) pdu.Fields {
	return append(n.party("source_", source), n.party("target_", target)...)
}

func (n Network) party(role string, a Address) pdu.Fields {
	if a == 0 {
		return nil
	}
	fields := pdu.Fields{pdu.TextField(role+"address", a.String())}
	if number := n.Fleets.dialled(a); number != "" {
		fields = append(fields, pdu.TextField(role+"number", number))
	}
	return fields
}

func identity(a Address) l3.Optional[int64] {
	return l3.Optional[int64]{Value: int64(a), Known: a != 0}
}

// Monitor follows one carrier. Its events must pass through a [Joiner], which
// makes calls of what the monitors of a band see.
type Monitor struct {
	out     l3.Reporter
	network Network
	parser  Parser
	// now is the time of the message in hand.
	now float64

	sites     sites
	setUps    recent.Table[Parties, setUp]
	reported  recent.Set[report]
	collector collector

	// channel is the carrier's own number, once a traffic message has given it.
	channel l3.Optional[int]
	// downlink is set by a message that only a controller sends on a traffic channel.
	downlink bool
	// controlAt is the time of the last message of a control or data channel.
	controlAt float64
}

// NewMonitor returns a monitor that reports to out.
func NewMonitor(out l3.Reporter, network Network) *Monitor {
	return &Monitor{out: out, network: network, controlAt: math.Inf(-1)}
}

// Incomplete reports whether a message calls for another data codeword.
func (m *Monitor) Incomplete(message mac.Message) bool { return m.parser.Incomplete(message) }

// truncated is a message whose data codewords were lost.
type truncated struct{ pdu.PDU }

func (t truncated) Layout(c *pdu.Codec) {
	t.PDU.Layout(c)
	c.Note(pdu.BoolField("truncated", true))
}

// Handle takes the carrier's next message.
func (m *Monitor) Handle(message mac.Message) {
	m.now = message.Time
	parsed, err := m.parser.Parse(message)
	switch {
	case errors.Is(err, pdu.ErrShort):
		m.out.PDU(m.at(), truncated{parsed})
	case err != nil:
		return
	default:
		m.out.PDU(m.at(), parsed)
	}
	traffic := message.Sync.IsTraffic()
	if !traffic || message.Bits[0] == 0 {
		m.controlAt = m.now
	}
	if !traffic {
		m.followSite(parsed)
		m.followSetUp(parsed)
	}
	m.followCall(parsed, traffic)
	m.followTransaction(parsed, err == nil)
}

func (m *Monitor) at() l3.Header { return l3.At(m.now, 0) }
