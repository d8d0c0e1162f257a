package dmr

import (
	"encoding/binary"
	"strings"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/geo"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// The UDP ports of the standard's applications (6.6.3.4) and of Motorola's.
const (
	portText     = 5016
	portLocation = 5017

	portLRRP = 4001
	portXCMP = 4004
	portARS  = 4005
	portTMS  = 4007
)

// application is a use of packet data. Its readers are nil where its format is
// not public, and give nothing for a payload that is not what they read.
type application struct {
	name     string
	text     func(fec.Bits) string
	position func(fec.Bits) *l3.Position
}

var applications = map[uint16]application{
	portText:     {name: "text", text: utf16Big.decode},
	portLocation: {name: "LIP", position: lipPosition},
	portLRRP:     {name: "LRRP", position: lrrpPosition},
	portXCMP:     {name: "XCMP"},
	portARS:      {name: "ARS"},
	portTMS:      {name: "TMS", text: tmsText},
}

// Motorola names its applications by these in a gateway's header.
var gatewayPorts = map[uint64]uint16{0x11: portLRRP, 0x33: portARS, 0x88: portXCMP}

// motorolaTMSIndex is the port index that Motorola's text messages have in a
// compressed header. Its range is any manufacturer's to use.
const motorolaTMSIndex = 98

func (u *udp) application() application {
	if known, ok := applications[u.targetPort]; ok {
		return known
	}
	return applications[u.sourcePort]
}

// read gives a message the best reading of a payload.
func (a application) read(event *l3.Message, payload fec.Bits) {
	if a.name != "" {
		event.Details = append(event.Details, pdu.TextField("application", a.name))
	}
	if a.text != nil {
		if text := trimPadding(a.text(payload)); readable(text) {
			event.Text = text
		}
	}
	if a.position != nil {
		event.Position = a.position(payload)
	}
	if event.Data = ""; event.Text == "" && event.Position == nil {
		event.Data = payload.Hex()
	}
}

func lipPosition(payload fec.Bits) *l3.Position {
	var report shortLocationReport
	if _, err := pdu.Parse(payload, &report); err != nil {
		return nil
	}
	return report.position()
}

// tmsText reads Motorola's simple text message: a length, a first header, an
// address with its length, further headers, and UTF-16LE.
func tmsText(payload fec.Bits) string {
	const anotherHeader, controlAndType = 0x80, 0x1F
	octets := payload.Pack(nil)
	if len(octets) < 4 || int(binary.BigEndian.Uint16(octets))+2 != len(octets) || octets[2]&controlAndType != 0 {
		return ""
	}
	at := 4 + int(octets[3])
	for header := octets[2]; header&anotherHeader != 0 && at < len(octets); at++ {
		header = octets[at]
	}
	if at >= len(octets) {
		return ""
	}
	// A line break ends the subject, which is mostly empty.
	return strings.TrimPrefix(utf16Little.decode(payload[8*at:]), "\r\n")
}

// The documents and tokens of Motorola's location protocol, LRRP.
const (
	lrrpImmediateReport   = 0x07
	lrrpTriggeredReport   = 0x0D
	lrrpUnsolicitedReport = 0x13

	lrrpRequestID      = 0x22
	lrrpShortRequestID = 0x23
	lrrpTime           = 0x34
	lrrpSuccess        = 0x38

	lrrpCircle            = 0x51
	lrrpCylinder          = 0x54
	lrrpAccurateCylinder  = 0x55
	lrrpPoint             = 0x66
	lrrpPointWithAltitude = 0x69
	lrrpAccuratePoint     = 0x6A
)

// lrrpPosition reads the shape of a location report. Tokens do not state their
// lengths, so it gives up at one that it does not know.
func lrrpPosition(payload fec.Bits) *l3.Position {
	octets := payload.Pack(nil)
	if len(octets) < 2 || int(octets[1])+2 > len(octets) {
		return nil
	}
	if kind := octets[0]; kind != lrrpImmediateReport && kind != lrrpTriggeredReport && kind != lrrpUnsolicitedReport {
		return nil
	}
	const shapeOctets = 9
	for tokens := octets[2 : 2+int(octets[1])]; len(tokens) >= shapeOctets; {
		var size int
		switch tokens[0] {
		case lrrpRequestID:
			size = 2 + int(tokens[1])
		case lrrpShortRequestID:
			size = 2
		case lrrpTime:
			size = 6
		case lrrpSuccess:
			size = 1
		case lrrpCircle, lrrpCylinder, lrrpAccurateCylinder, lrrpPoint, lrrpPointWithAltitude, lrrpAccuratePoint:
			return lrrpCoordinates(binary.BigEndian.Uint32(tokens[1:]), binary.BigEndian.Uint32(tokens[5:]))
		default:
			return nil
		}
		tokens = tokens[min(size, len(tokens)):]
	}
	return nil
}

// lrrpCoordinates reads a latitude in sign and magnitude, and a longitude in two's
// complement.
func lrrpCoordinates(latitude, longitude uint32) *l3.Position {
	const sign = 1 << 31
	if latitude == 0 && longitude == 0 {
		return nil
	}
	north := float64(latitude&^sign) * 90 / sign
	if latitude&sign != 0 {
		north = -north
	}
	return new(geo.Rounded(north, float64(int32(longitude))*180/sign))
}
