package tetra

import (
	"hash/crc64"
	"math"
	"strings"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/recent"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Monitor follows one carrier and reports its PDUs, cell, registrations, messages
// and the activity of its calls. Activity is to pass through a [Joiner].
type Monitor struct {
	out l3.Reporter
	// at is the time and slot of the latest message.
	at    l3.Header
	codec pdu.Codec

	cell   cell
	slots  [4]slotUse
	speech [4]heldSpeech
	calls  recent.Table[callID, *call]
	// connecting holds the calls that wait for a D-SETUP to name their target.
	connecting recent.Table[callID, *call]
	// isGroup holds the identities whose kind the signalling has shown.
	isGroup    recent.Table[uint32, bool]
	repeats    recent.Set[repeat]
	assemblies recent.Table[assemblyKey, *assembly]
}

// maxRecent bounds each of a monitor's tables. A carrier has 72 slots a second, and
// few hold anything to remember.
const maxRecent = 128

// NewMonitor returns a monitor that reports to out.
func NewMonitor(out l3.Reporter) *Monitor {
	m := &Monitor{out: out}
	m.calls.Limit, m.connecting.Limit, m.assemblies.Limit = maxRecent, maxRecent, maxRecent
	m.isGroup.Limit, m.repeats.Limit = maxRecent, maxRecent
	return m
}

// Handle takes the next message of the carrier, and keeps nothing of it.
func (m *Monitor) Handle(msg *mac.Message) {
	m.at = l3.At(msg.Time, msg.TDMA.Slot)
	m.expire(msg.Time)
	if msg.MAC != nil {
		m.out.PDU(m.at, msg.MAC)
	}
	if msg.LLC != nil {
		m.out.PDU(m.at, msg.LLC)
	}
	switch p := msg.MAC.(type) {
	case *mac.DirectSync:
		m.directMode()
	case *mac.Sync:
		m.sync(msg)
	case *mac.SysInfo:
		m.sysInfo(msg, p)
	case *mac.AccessAssign:
		m.accessAssign(msg, p)
	default:
		if msg.Encrypted {
			m.ciphertext(msg)
		} else if len(msg.SDU) > 0 {
			p, err := parseSDU(msg.Link, msg.SDU)
			m.dispatch(msg, p, err, msg.SDU)
		}
	}
}

// Flush reports what still waits for more signalling, at the end of the input.
func (m *Monitor) Flush() {
	m.expire(math.Inf(1))
	m.reportCell()
}

func (m *Monitor) expire(now float64) {
	m.connecting.Expire(now, m.startWithheld)
	m.assemblies.Expire(now, m.reportAssembly)
}

// dispatch acts on the outcome of parsing bits.
func (m *Monitor) dispatch(msg *mac.Message, p *packet, err error, bits fec.Bits) {
	if err != nil {
		m.out.PDU(m.at, &unparsed{err, bits})
		return
	}
	m.out.PDU(m.at, p)
	switch body := p.body.(type) {
	case enclosing:
		if owner, sdu := body.carried(); len(sdu) > 0 && owner != entityMLE {
			inner, err := parseOf(owner, msg.Link, sdu)
			m.dispatch(msg, inner, err, sdu)
		}
	case callPDU:
		m.callControl(msg, body)
	default:
		m.networkBroadcast(body)
		m.shortData(msg, body)
		m.mobility(msg, body)
	}
}

// parse fills and reports p, or reports why the bits are not p.
func (m *Monitor) parse(bits fec.Bits, p pdu.PDU) bool {
	if _, err := m.codec.Parse(bits, p); err != nil {
		m.out.PDU(m.at, &unparsed{err, bits})
		return false
	}
	m.out.PDU(m.at, p)
	return true
}

// subscriber is the identity that a message is to or from, unless it hides behind
// an event label whose assignment was missed.
func subscriber(msg *mac.Message) l3.Optional[int64] {
	if kind := msg.Address.Kind; kind != mac.SSI && kind != mac.USSI {
		return l3.Optional[int64]{}
	}
	return l3.Some(int64(msg.Address.Value))
}

func (p *party) identity() l3.Optional[int64] {
	if !p.hasSSI() {
		return l3.Optional[int64]{}
	}
	return l3.Some(int64(p.ssi))
}

// broadcastSSI addresses every radio (29.3.3.8.2).
const broadcastSSI = 1<<ssiBits - 1

func (m *Monitor) learnKind(ssi l3.Optional[int64], group bool) {
	if ssi.Known {
		m.isGroup.Put(uint32(ssi.Value), group, math.Inf(1))
	}
}

func (m *Monitor) knownGroup(ssi uint32) (group, known bool) {
	if ssi == broadcastSSI {
		return true, true
	}
	return m.isGroup.Get(ssi, m.at.T)
}

// toGroup judges the address of a downlink message. An SSI does not show its
// kind, but only a single radio can acknowledge.
func (m *Monitor) toGroup(msg *mac.Message) bool {
	group, known := m.knownGroup(msg.Address.Value)
	return unacknowledged(msg) && (group || !known)
}

func unacknowledged(msg *mac.Message) bool {
	return msg.LLC != nil && strings.HasPrefix(msg.LLC.Name(), "BL-UDATA")
}

// repeatWindow is how many seconds after a PDU the same again is a repeat by the
// link, and no new event.
const repeatWindow = 4.0

type repeat struct {
	address mac.Address
	content uint64
}

// repeated reports whether the message was already seen, and otherwise remembers
// it for window seconds.
func (m *Monitor) repeated(msg *mac.Message, window float64) bool {
	key := repeat{msg.Address, crc64.Checksum(msg.SDU, crc64.MakeTable(crc64.ECMA))}
	return m.repeats.Seen(key, m.at.T, window)
}
