package tetra

import (
	"fmt"
	"math"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/geo"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// ShortMessage is a pre-coded status or short data, ready to be sent.
type ShortMessage struct {
	status maybe[uint16]
	// fixed is data of types 1 to 3. Without it or a status, transport is of type 4.
	fixed     fec.Bits
	transport transport
}

const (
	// longestDataBits is the most user defined data of type 4 (14.8.52).
	longestDataBits = 2047
	// appUserDefined is the first protocol identifier that is free for users (table 29.21).
	appUserDefined application = 0x40
	latin1         textScheme  = 1

	// The control flags of an SDS-TRANSFER (tables 29.17 and 29.22).
	wantsReceivedReport, groupOrStandardReport = 0b010, 0b001
)

// The values of table 29.16 that the stations send.
const (
	receivedByDestination    deliveryStatus = 0x00
	unknownDestination       deliveryStatus = 0x45
	destinationNotRegistered deliveryStatus = 0x4B
	destinationNotReachable  deliveryStatus = 0x5A
)

// NewStatus returns a pre-coded status.
func NewStatus(status uint16) (ShortMessage, error) {
	if isShortReport(status) {
		return ShortMessage{}, fmt.Errorf("status %d is reserved for the reports of SDS-TL, as are all from 31744 to 32767", status)
	}
	return ShortMessage{status: some(status)}, nil
}

// NewText returns text for SDS-TL, in Latin-1 if that can hold it and otherwise in
// UTF-16.
func NewText(text string) (ShortMessage, error) {
	content := &textMessage{scheme: latin1}
	var err error
	if content.text, err = latin1.encode(text); err != nil {
		content.scheme = sixteenBit
		content.text, _ = sixteenBit.encode(text) // it has every character
	}
	return variableMessage(appText, content)
}

// NewData returns 2, 4 or 8 bytes as SDS type 1, 2 or 3, and any other length as
// type 4, under the first user-defined protocol identifier.
func NewData(data []byte) (ShortMessage, error) {
	if n := len(data); n == 2 || n == 4 || n == 8 {
		return ShortMessage{fixed: fec.Unpack(data)}, nil
	}
	return variableMessage(appUserDefined, layoutFunc((&opaque{fec.Unpack(data)}).layout))
}

// NewPosition returns a LIP short location report of unknown accuracy and speed.
func NewPosition(p l3.Position) (ShortMessage, error) {
	const unknownError, unknownSpeed = 7, 127
	units := func(degrees float64, bits int) int32 {
		return int32(min(math.Round(degrees/geo.LIPDegreesPerStep), float64(int(1)<<(bits-1)-1)))
	}
	return variableMessage(appLIP, &shortLocationReport{
		longitude: units(p.Longitude, geo.LIPLongitudeBits), latitude: units(p.Latitude, geo.LIPLatitudeBits),
		positionError: unknownError, velocity: unknownSpeed,
	})
}

func variableMessage(app application, content pdu.PDU) (m ShortMessage, err error) {
	m.transport.application = app
	if m.transport.data, err = pdu.Encode(content); err != nil {
		return m, err
	}
	if size := pdu.Measure(m.transport.Layout); size > longestDataBits {
		return m, fmt.Errorf("the message is %d bytes too long for one SDS", (size-longestDataBits+7)/8)
	}
	return m, nil
}

// readShortMessage undoes [ShortMessage.shortData].
func readShortMessage(data shortData) (m ShortMessage) {
	if data.kind != variableData {
		m.fixed = data.bits
	} else if _, err := pdu.Parse(data.bits, &m.transport); err != nil {
		m.transport = transport{data: data.bits}
	}
	return m
}

func (m *ShortMessage) shortData(e *encoder) shortData {
	if m.fixed != nil {
		return shortData{kind: uint8(len(m.fixed) / 32), bits: m.fixed}
	}
	return shortData{kind: variableData, bits: e.bits(&m.transport)}
}

func (m *ShortMessage) wantsReport() bool {
	return m.transport.is(sdsTransfer) && m.transport.control&wantsReceivedReport != 0
}

func (m *ShortMessage) report(status deliveryStatus) ShortMessage {
	t := &m.transport
	return ShortMessage{transport: transport{application: t.application, messageType: sdsReport, status: status, reference: t.reference}}
}

// events describes the message, unless it is only a report.
func (m *ShortMessage) events(source, target uint32, group bool) []l3.Event {
	e, t := &l3.Message{Source: l3.Some(int64(source)), Target: l3.Some(int64(target)), Group: group}, &m.transport
	var text textMessage
	var place shortLocationReport
	parses := func(p pdu.PDU) bool {
		_, err := pdu.Parse(t.data, p)
		return err == nil
	}
	switch {
	case m.status.present:
		e.Status, e.Emergency = l3.Some(int(m.status.value)), m.status.value == emergencyStatus
	case m.fixed != nil:
		e.Data = m.fixed.Hex()
	case t.is(sdsReport):
		return nil
	case t.application == appText && parses(&text):
		e.Text, _ = text.scheme.decode(text.text)
	case t.application == appLIP && parses(&place):
		e.Position = place.position()
	default:
		e.Data = t.data.Hex()
	}
	return []l3.Event{e}
}
