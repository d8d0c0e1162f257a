package tetra

import (
	"fmt"

	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// contentOf returns a PDU to parse an application's data into, or nil if we know
// none.
func contentOf(app application, data fec.Bits) pdu.PDU {
	switch app {
	case appSimpleText, appSimpleImmediate, appText, appImmediateText:
		return new(textMessage)
	case appHeaderText:
		return &textMessage{hasHeader: true}
	case appSimpleLocation, appLocation:
		return new(locationSystem)
	case appSimpleParts, appParts:
		return new(concatenation)
	case appLIP:
		if len(data) >= lipTypeBits && data[:lipTypeBits].Uint() == lipShortReport {
			return new(shortLocationReport)
		}
	}
	return nil
}

// textMessage is tables 29.27, 29.28 and 29.45.
type textMessage struct {
	// hasHeader is not on the air: the protocol identifier implies it.
	hasHeader bool
	stamp     maybe[timeStamp]
	scheme    textScheme
	header    fec.Bits
	text      fec.Bits
}

func (*textMessage) Name() string { return "TEXT MESSAGE" }

func (m *textMessage) Layout(c *pdu.Codec) {
	m.stamp.flag(c)
	pdu.Uint(c, "text_coding_scheme", 7, &m.scheme)
	if m.stamp.present {
		m.stamp.value.layout(c)
	}
	if m.hasHeader {
		octets(c, "user_data_header", &m.header)
	}
	c.Tail("", &m.text)
	if !c.Describing() {
		return
	}
	if text, ok := m.scheme.decode(m.text); ok {
		c.Note(pdu.TextField("text", text))
	} else {
		payload(c, "data", &m.text)
	}
}

// partNumber places one part in a long message.
type partNumber struct {
	reference    uint16
	count, index uint8
}

func (p partNumber) valid() bool { return p.index >= 1 && p.index <= p.count }

// partNumber finds the concatenation element of the header (tables 29.46 to 29.48).
func (m *textMessage) partNumber() (partNumber, bool) {
	const shortReference, longReference = 0x00, 0x08
	for rest := m.header.Pack(nil); len(rest) >= 2 && len(rest) >= 2+int(rest[1]); {
		id, data := rest[0], rest[2:2+int(rest[1])]
		switch {
		case id == shortReference && len(data) == 3:
			return partNumber{uint16(data[0]), data[1], data[2]}, true
		case id == longReference && len(data) == 4:
			return partNumber{uint16(data[0])<<8 | uint16(data[1]), data[2], data[3]}, true
		}
		rest = rest[2+len(data):]
	}
	return partNumber{}, false
}

// timeStamp is table 29.40.
type timeStamp struct{ frame, reserved, month, day, hour, minute uint8 }

func (t *timeStamp) layout(c *pdu.Codec) {
	c.Group("time_stamp", func() {
		pdu.Uint(c, "timeframe_type", 2, &t.frame)
		pdu.Uint(c, "", 2, &t.reserved)
		pdu.Uint(c, "month", 4, &t.month)
		pdu.Uint(c, "day", 5, &t.day)
		pdu.Uint(c, "hour", 5, &t.hour)
		pdu.Uint(c, "minute", 6, &t.minute)
	})
}

// String is the form of ISO 8601 without a year.
func (t timeStamp) String() string {
	const utc = 1
	text := fmt.Sprintf("--%02d-%02dT%02d:%02d", t.month, t.day, t.hour, t.minute)
	if t.frame == utc {
		text += "Z"
	}
	return text
}

// concatenation is tables 29.60 and 29.62 after the protocol identifier.
type concatenation struct {
	// high and low are the two pieces of the reference.
	high              maybe[uint8]
	low, count, index uint8
	application       application
	data              fec.Bits
}

func (*concatenation) Name() string { return "CONCATENATION TRANSFER" }

func (p *concatenation) Layout(c *pdu.Codec) {
	c.Const("concatenation_control_pdu_type", 3, 0)
	maybeUint(c, "", 8, &p.high)
	pdu.Uint(c, "", 4, &p.low)
	c.Note(pdu.IntField("concatenation_reference", p.partNumber().reference))
	pdu.Uint(c, "number_of_parts", 8, &p.count)
	if pdu.Uint(c, "sequence_number", 8, &p.index); p.index == 1 {
		pdu.Enum(c, "protocol_identifier", 8, &p.application)
	}
	payload(c, "user_data", &p.data)
}

func (p *concatenation) partNumber() partNumber {
	return partNumber{uint16(p.high.value)<<4 | uint16(p.low), p.count, p.index}
}
