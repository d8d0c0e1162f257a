package tetra

import (
	"slices"
	"strings"
	"unicode"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
)

const (
	// emergencyStatus is in table 14.72.
	emergencyStatus = 0
	// transferWindow is the repeat window of SDS-TL, in seconds. It can be long,
	// since each new message has a new reference (29.4.3.7).
	transferWindow = 60.0
)

// shortData reports the message in a status or SDS PDU.
func (m *Monitor) shortData(msg *mac.Message, body part) {
	switch p := body.(type) {
	case *dStatus:
		m.status(msg, m.newMessage(msg, &p.caller, &p.options), p.status)
	case *uStatus:
		m.status(msg, m.newMessage(msg, &p.called, &p.options), p.status)
	case *dSDSData:
		m.userData(msg, m.newMessage(msg, &p.caller, &p.options), &p.data)
	case *uSDSData:
		m.userData(msg, m.newMessage(msg, &p.called, &p.options), &p.data)
	}
}

// newMessage addresses a message between the MAC's address and the far party.
func (m *Monitor) newMessage(msg *mac.Message, far *party, o *options) *l3.Message {
	event := &l3.Message{Header: m.at}
	if msg.Link == mac.Uplink {
		event.Source, event.Target = subscriber(msg), far.identity()
		event.Group, _ = m.knownGroup(far.ssi)
		note(event, pdu.BoolField("uplink", true))
		if far.kind == bySNA {
			note(event, pdu.IntField("short_number", far.shortNumber))
		}
	} else {
		event.Source, event.Target, event.Group = far.identity(), subscriber(msg), m.toGroup(msg)
	}
	if far.kind == byTSI {
		note(event, pdu.IntField("mcc", far.network.mcc), pdu.IntField("mnc", far.network.mnc))
	}
	if number, ok := find[externalNumber](o); ok {
		note(event, pdu.TextField("external_number", number.digits))
	}
	return event
}

func note(event *l3.Message, fields ...pdu.Field) { event.Details = append(event.Details, fields...) }

func (m *Monitor) status(msg *mac.Message, event *l3.Message, status uint16) {
	if isShortReport(status) {
		m.parse(fec.Bits{}.AppendUint(uint64(status), 16), new(shortReport))
	} else if !m.repeated(msg, repeatWindow) {
		event.Status, event.Emergency = l3.Some(int(status)), status == emergencyStatus
		m.out.Emit(event)
	}
}

func (m *Monitor) userData(msg *mac.Message, event *l3.Message, data *shortData) {
	var t transport
	if data.kind != variableData || !m.parse(data.bits, &t) {
		if !m.repeated(msg, repeatWindow) {
			note(event, pdu.IntField("sds_type", data.kind+1))
			m.emitData(event, data.bits)
		}
		return
	}
	if t.is(sdsAck) || t.is(sdsReport) && len(t.data) == 0 {
		return
	}
	window := repeatWindow
	var content pdu.PDU
	if t.is(sdsTransfer) {
		window = transferWindow
	}
	if t.is(sdsTransfer) || t.application&usesTransport == 0 {
		content = m.parseContent(t.application, t.data)
	}
	if m.repeated(msg, window) {
		return
	}
	if far := &t.forward.value; far.party.hasSSI() {
		note(event, pdu.IntField("forward_ssi", far.party.ssi))
	} else if far.number != "" {
		note(event, pdu.TextField("forward_number", far.number))
	}
	if !m.collect(event, t.application, content) {
		m.emitContent(event, t.application, content, t.data)
	}
}

// parseContent reports and returns an application's PDU, or returns nil.
func (m *Monitor) parseContent(app application, data fec.Bits) pdu.PDU {
	if content := contentOf(app, data); content != nil && m.parse(data, content) {
		return content
	}
	return nil
}

// emitContent reports a message by its content, or as data where that has no
// better reading.
func (m *Monitor) emitContent(event *l3.Message, app application, content pdu.PDU, data fec.Bits) {
	noteApplication(event, app)
	read := false
	switch p := content.(type) {
	case *textMessage:
		event.Text, read = p.scheme.decode(p.text)
		noteStamp(event, p.stamp)
	case *shortLocationReport:
		if event.Position, read = p.position(), true; event.Position == nil {
			note(event, pdu.BoolField("no_fix", true))
		} else {
			note(event, p.motion()...)
		}
	case *locationSystem:
		sentences := strings.TrimRight(string(p.data.Pack(nil)), "\r\n\x00")
		if read = p.scheme == nmeaScheme && !slices.ContainsFunc([]byte(sentences), isBinary); read {
			event.Text, event.Position = sentences, nmeaPosition(sentences)
		}
	}
	if read {
		m.out.Emit(event)
	} else {
		m.emitData(event, data)
	}
}

func isBinary(octet byte) bool {
	return octet >= unicode.MaxASCII || octet < ' ' && octet != '\r' && octet != '\n'
}

func noteApplication(event *l3.Message, app application) {
	note(event, pdu.IntField("protocol_identifier", app), pdu.TextField("application", app.String()))
	event.Encrypted = app == appSimpleEncrypted || app == appEncrypted
}

func noteStamp(event *l3.Message, stamp maybe[timeStamp]) {
	if stamp.present {
		note(event, pdu.TextField("sent", stamp.value.String()))
	}
}

func (m *Monitor) emitData(event *l3.Message, data fec.Bits) {
	if event.Data = data.Hex(); len(data)%8 != 0 {
		note(event, pdu.IntField("data_bits", len(data)))
	}
	m.out.Emit(event)
}
