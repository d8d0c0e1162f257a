package dmr

import (
	"fmt"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// repeatWindow is the number of seconds within which the same content between the
// same parties is taken for a repeat.
const repeatWindow = 5.0

// topic is a run of events of which each replaces the one before.
type topic struct {
	Parties
	subject int
}

const (
	messages = iota
	registrations
	attachments
)

// message reports user data. The serial tells a new sending from a repeat, where
// the protocol numbers them.
func (m *Monitor) message(p Parties, event *l3.Message, serial string) {
	content := fmt.Sprint(event.Status, event.Text, event.Position, event.Data, event.Details, serial)
	if m.repeats(topic{p, messages}, content, repeatWindow) {
		return
	}
	event.Header, event.Source, event.Target = m.at, party(p.Source), party(p.Target)
	m.out.Emit(event)
}

// followMessages acts on the single blocks that carry a status, a command or a
// position.
func (m *Monitor) followMessages(p pdu.PDU) {
	switch p := p.(type) {
	case *Request:
		if p.Kind == StatusService && p.Status != statusPoll {
			m.status(p.Parties, p.ToGroup, p.Status)
		}
	case *Ahoy:
		// From SUPLI, the ahoy only asks the sender of a status for its other data.
		if p.Kind == StatusService && p.Status != statusPoll && p.Source != gatewaySupplement {
			m.status(p.Parties, p.ToGroup || p.Group, p.Status)
		} else if command := p.command(); command != "" {
			m.message(p.Parties, &l3.Message{Details: pdu.Fields{pdu.TextField("command", command)}}, "")
		}
	case *Ack:
		if p.Reason == reasonPolledStatus {
			m.status(p.Parties, false, p.Response)
		}
	case *shortDataHeader:
		if p.isStatus() {
			m.message(p.Parties, &l3.Message{Group: p.group, Status: l3.Some(int(p.status))}, "")
		}
	case *PollResponse:
		event := &l3.Message{Position: p.Fix.position(), Data: p.Data.Hex(), Details: pdu.Fields{pdu.IntField("source_hash", p.SourceHash)}}
		if event.Position != nil || event.Data != "" {
			m.message(Parties{}, event, "")
		}
	}
}

func (m *Monitor) status(p Parties, group bool, status uint8) {
	event := &l3.Message{Group: group, Status: l3.Some(int(status)), Emergency: status == statusAlarm}
	if name, ok := statusNames[status]; ok {
		event.Details = pdu.Fields{pdu.TextField("status_name", name)}
	}
	m.message(p, event, "")
}

// packet reports a whole packet, whose content the parser has read.
func (m *Monitor) packet(msg *mac.Message, content pdu.PDU) {
	if udt, ok := content.(*UDT); ok {
		m.udt(udt)
		return
	}
	first, second := m.parser.headers(msg)
	event := &l3.Message{Data: msg.Payload.Hex(), Encrypted: second.encrypted()}
	if second != nil {
		event.Details = pdu.Fields{pdu.IntField("fid", second.features)}
	}
	switch header := first.(type) {
	case *UDTHeader:
		event.Group, event.Emergency, event.Encrypted = header.Group, header.Emergency, header.Protected
		m.message(header.Parties, event, "")
	case *shortDataHeader:
		data, text := header.content(msg.Payload)
		if event.Group, event.Data = header.group, data.Hex(); second.plain() && readable(text) {
			event.Text, event.Data = text, ""
		}
		if !header.isStatus() {
			m.message(header.Parties, event, "")
		}
	case *packetHeader:
		event.Group = header.group
		identification := readDatagram(event, content)
		if second != nil && second.gateway() && !header.continues() {
			readGatewayData(event, second, msg.Payload)
		}
		m.message(header.Parties, event, fmt.Sprint(header.sequence, header.fragment, identification))
	}
}

// readDatagram fills in what a datagram carries, and returns its identification.
func readDatagram(event *l3.Message, content pdu.PDU) uint16 {
	switch d := content.(type) {
	case *ipDatagram:
		event.Details = append(event.Details, d.addresses()...)
		if d.isUDP() {
			event.Details = append(event.Details, pdu.IntField("port", d.targetPort))
			d.application().read(event, d.payload)
		}
		return d.identification
	case *compressedDatagram:
		application := d.application()
		if d.targetPort != 0 {
			event.Details = append(event.Details, pdu.IntField("port", d.targetPort))
		} else if d.targetIndex == motorolaTMSIndex && tmsText(d.payload) != "" {
			application = applications[portTMS]
		}
		application.read(event, d.payload)
		return d.identification
	}
	return 0
}

// readGatewayData reads a packet of Motorola's gateway. Its header names the
// application in its third octet, and ends with the first three octets of data.
func readGatewayData(event *l3.Message, header *proprietaryHeader, payload fec.Bits) {
	applications[gatewayPorts[header.data[16:24].Uint()]].read(event, slices.Concat(header.data[40:], payload))
}

func (m *Monitor) udt(u *UDT) {
	if u.Format == UDTAddresses && u.Target == gatewayAttach {
		m.requestGroups(u.Source, u.Addresses)
		return
	}
	event := &l3.Message{Group: u.Group, Emergency: u.Emergency, Text: u.Text, Data: u.Data.Hex()}
	event.Details = describe.AppendSet(pdu.Fields{pdu.TextField("format", u.Format.String())},
		pdu.BoolField("supplementary", u.Supplementary), pdu.BoolField("diversion", u.Diversion),
		pdu.BoolField("dgna", u.Opcode == OpDGNADown || u.Opcode == OpDGNAUp))
	switch u.Format {
	case UDTLocation:
		event.Position, event.Encrypted, event.Data = u.Location.position(), u.Location.Encrypted, u.Location.Opaque.Hex()
		if event.Position != nil {
			event.Details = append(event.Details, pdu.IntField("speed_knots", u.Location.Knots))
		}
	case UDTIPAddress:
		event.Details = append(event.Details, pdu.TextField("ip", u.IP.String()))
	case UDTAddresses, UDTMixed:
		var addresses pdu.Fields
		for _, address := range u.Addresses {
			if address != addressNull {
				addresses = append(addresses, pdu.IntField("", address))
			}
		}
		event.Details = append(event.Details, pdu.ListField("addresses", addresses...))
	}
	m.message(u.Parties, event, "")
}
