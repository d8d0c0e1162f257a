package tetrapol

import (
	"encoding/hex"
	"slices"
	"strings"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

// Monitor follows one carrier, in either direction. Its events must pass through a
// [Joiner].
type Monitor struct {
	out    l3.Reporter
	coding phy.Coding
	// downlink is known once the carrier has sent what only one end sends.
	downlink l3.Optional[bool]

	cell      cell
	terminals map[mac.Address]*terminal
	traffic   traffic
}

// NewMonitor returns a monitor that reports to out.
func NewMonitor(out l3.Reporter) *Monitor { return &Monitor{out: out} }

// Frame takes each frame, before any message that it completes.
func (m *Monitor) Frame(frame *phy.Received) {
	if frame.Coding != m.coding {
		m.coding, m.traffic = frame.Coding, traffic{}
	}
	if frame.Voice {
		m.inCall(frame.Time, l3.Traffic, l3.CallInfo{})
	}
}

// Inverted reports whether the carrier's spectrum is the mirror image of what its
// messages show that it should be.
func (m *Monitor) Inverted() bool { return m.downlink == l3.Some(m.coding.Mirrored) }

func (m *Monitor) isDownlink() bool { return m.downlink.Or(l3.Some(!m.coding.Mirrored)).Value }

// Handle takes the next message.
func (m *Monitor) Handle(message *mac.Message) {
	switch message.Kind {
	case mac.Fill:
		m.downlink = l3.Some(true)
	case mac.Paging, mac.Answer:
		m.addressList(message)
	case mac.Fragment:
		m.describeRaw(message, "FRAGMENT")
	case mac.Link:
		switch message.Control.Command() {
		case mac.UIVCH:
			m.read(message, tsdu.Voice)
		case mac.UICD:
			m.read(message, tsdu.Circuit)
		default:
			m.describeRaw(message, message.Control.String())
		}
	case mac.Connected, mac.Datagram:
		if len(message.Payload) > 0 {
			m.read(message, tsdu.Transport)
		} else {
			m.describeRaw(message, m.emptyName(message.TPDU))
		}
	}
}

// emptyName names what a TPDU means when it has no TSDU (4.3.5, 4.3.6).
func (m *Monitor) emptyName(kind mac.TPDU) string {
	switch {
	case kind == mac.CC && m.isDownlink():
		return tsdu.DAck.String()
	case kind == mac.CC:
		return tsdu.UAck.String()
	case kind == mac.DR || kind == mac.FDR:
		return tsdu.XEmpty.String()
	}
	return kind.String()
}

func (m *Monitor) read(message *mac.Message, space tsdu.Op) {
	op := space | tsdu.Op(message.Payload[0])
	if op == tsdu.UEnd && m.isDownlink() {
		op = tsdu.DEnd // they share a code
	} else if name := op.String(); op != tsdu.UEnd && name[1] == '_' {
		m.downlink = l3.Some(name[0] == 'D')
	}
	t, rest, err := tsdu.Parse(space, message.Payload)
	if m.out.Detail >= l3.PDUs {
		var fields pdu.Fields
		if err != nil {
			reason := strings.TrimPrefix(err.Error(), op.String()+": ")
			fields, rest = pdu.Fields{pdu.TextField("error", reason)}, message.Payload[1:]
		} else {
			fields = tsdu.Describe(t)
		}
		m.describe(message, op.String(), fields, rest)
	}
	if err == nil {
		m.followCell(message.Time, t)
		m.followGroups(message, t)
		m.followTerminal(message, t)
		m.followMessages(message, t)
	}
}

func (m *Monitor) describeRaw(message *mac.Message, name string) {
	if m.out.Detail >= l3.PDUs {
		m.describe(message, name, nil, message.Payload)
	}
}

// describe reports a PDU. rest is what fields does not cover.
func (m *Monitor) describe(message *mac.Message, name string, fields pdu.Fields, rest []byte) {
	all := pdu.Fields{pdu.TextField("channel", message.Channel.String()), pdu.IntField("address", message.Address)}
	if message.TSAP >= 0 {
		all = append(all, pdu.IntField("tsap", message.TSAP))
	}
	switch message.Kind {
	case mac.Datagram:
		all = append(all, pdu.IntField("priority", message.Priority))
	case mac.Connected:
		all = append(all, pdu.TextField("tpdu", message.TPDU.String()))
	}
	if len(message.References) > 0 {
		all = append(all, hexField("references", message.References))
	}
	all = append(all, fields...)
	if slices.ContainsFunc(rest, func(octet byte) bool { return octet != 0 }) {
		all = append(all, hexField("hex", rest))
	}
	m.out.Emit(&l3.PDU{Header: l3.At(message.Time, 0), Name: name, Fields: all})
}

func hexField(name string, octets []byte) pdu.Field {
	return pdu.TextField(name, hex.EncodeToString(octets))
}

// addressList reports a PCH or an RCH, unless it is empty (PAS 0001-3-3, 7.4.2 and
// 7.4.3).
func (m *Monitor) addressList(message *mac.Message) {
	const bitmapOctets, noise, collision = 8, 0xc, 0xd
	if m.out.Detail < l3.PDUs {
		return
	}
	var fields, addresses, failures pdu.Fields
	list, name := message.Payload, "acknowledged"
	if message.Kind == mac.Paging {
		if [bitmapOctets]byte(list) != [bitmapOctets]byte{} {
			fields = append(fields, hexField("activation_bitmap", list[:bitmapOctets]))
		}
		list, name = list[bitmapOctets:], "paged"
	}
	for pair := range slices.Chunk(list, 2) {
		address := mac.Address(pair[0])<<8 | mac.Address(pair[1])
		switch {
		case address.Identity() == mac.NoStation:
		case message.Kind == mac.Paging || address == address.Identity():
			addresses = append(addresses, pdu.IntField("", address))
		case address>>12 == noise:
			failures = append(failures, pdu.TextField("", "noise"))
		case address>>12 == collision:
			failures = append(failures, pdu.TextField("", "collision"))
		default:
			failures = append(failures, hexField("", pair))
		}
	}
	if fields = appendList(appendList(fields, name, addresses), "failed", failures); fields != nil {
		m.out.Emit(&l3.PDU{Header: l3.At(message.Time, 0), Name: message.Channel.String(), Fields: fields})
	}
}

func appendList(fields pdu.Fields, name string, items pdu.Fields) pdu.Fields {
	if len(items) == 0 {
		return fields
	}
	return append(fields, pdu.ListField(name, items...))
}
