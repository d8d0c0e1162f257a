package tetra

import (
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// This file holds SDS-TL (29.4), which fills user defined data of type 4.

// application is a protocol identifier (table 29.21).
type application uint8

const (
	appSimpleText      application = 0x02
	appSimpleLocation  application = 0x03
	appSimpleEncrypted application = 0x08
	appSimpleImmediate application = 0x09
	appLIP             application = 0x0A
	appSimpleParts     application = 0x0C
	appText            application = 0x82
	appLocation        application = 0x83
	appEncrypted       application = 0x88
	appImmediateText   application = 0x89
	appHeaderText      application = 0x8A
	appParts           application = 0x8C

	// usesTransport is set in the identifiers of applications that use SDS-TL.
	usesTransport application = 0x80
	// extendedApplication, with or without that bit, announces a second octet.
	extendedApplication application = 0x7F
)

var applicationNames = map[application]string{
	0x01: "OTAK", appSimpleText: "simple text", appSimpleLocation: "simple location system", 0x04: "WAP",
	0x05: "WCMP", 0x06: "M-DMO", 0x07: "PIN authentication", appSimpleEncrypted: "end-to-end encrypted",
	appSimpleImmediate: "simple immediate text", appLIP: "LIP", 0x0B: "NAP2", appSimpleParts: "concatenated",
	0x0D: "DOTAM", 0x0E: "simple AGNSS", appText: "text", appLocation: "location system", 0x84: "WAP",
	0x85: "WCMP", 0x86: "M-DMO", appEncrypted: "end-to-end encrypted", appImmediateText: "immediate text",
	appHeaderText: "text with header", appParts: "concatenated", 0x8D: "AGNSS",
}

func (a application) String() string {
	const userDefined = 0x40
	switch name, known := applicationNames[a]; {
	case known:
		return name
	case a&extendedApplication == extendedApplication:
		return "extended"
	case a&userDefined != 0:
		return "user defined"
	}
	return "reserved"
}

// The message types of table 29.20.
const (
	sdsTransfer = 0b0000
	sdsReport   = 0b0001
	sdsAck      = 0b0010
)

// transport is the whole of user defined data of type 4 (tables 29.11, 29.12,
// 29.14 and 29.26).
type transport struct {
	application application
	extension   uint8
	messageType uint8
	// control is the flags that follow the message type.
	control   uint16
	status    deliveryStatus
	reference uint8
	forward   maybe[forwarding]
	data      fec.Bits
}

// is reports whether this is the SDS-TL PDU of a type.
func (t *transport) is(messageType uint8) bool {
	return t.application&usesTransport != 0 && t.messageType == messageType
}

func (t *transport) Name() string {
	switch {
	case t.is(sdsTransfer):
		return "SDS-TRANSFER"
	case t.is(sdsReport):
		return "SDS-REPORT"
	case t.is(sdsAck):
		return "SDS-ACK"
	}
	return "USER DEFINED DATA-4"
}

func (t *transport) Layout(c *pdu.Codec) {
	pdu.Enum(c, "protocol_identifier", 8, &t.application)
	if t.application&extendedApplication == extendedApplication {
		pdu.Uint(c, "protocol_identifier_extension", 8, &t.extension)
	}
	if t.application&usesTransport != 0 {
		pdu.Uint(c, "message_type", 4, &t.messageType)
		t.header(c)
	}
	payload(c, "user_data", &t.data)
}

func (t *transport) header(c *pdu.Codec) {
	switch t.messageType {
	case sdsTransfer:
		flags(c, &t.control, "consumed_report_requested", "received_report_requested", "service_selection")
		t.forward.flag(c)
	case sdsReport:
		flags(c, &t.control, "acknowledgement_required", "", "")
		t.forward.flag(c)
		pdu.Enum(c, "delivery_status", 8, &t.status)
	case sdsAck:
		pdu.Uint(c, "", 4, &t.control)
		pdu.Enum(c, "delivery_status", 8, &t.status)
	default:
		return
	}
	pdu.Uint(c, "message_reference", 8, &t.reference)
	if t.forward.present {
		t.forward.value.layout(c)
	}
}

// deliveryStatus is table 29.16.
type deliveryStatus uint8

// String names the range that the status is in.
func (s deliveryStatus) String() string {
	return describe.Name(s>>5, "success", "still trying", "failed", "flow control", "end-to-end control")
}

// forwarding holds the far party of a message that passes through a service
// centre (table 29.18).
type forwarding struct {
	validity uint8
	party    party
	number   string
	dummy    uint8
}

var forwardParty = partyRole{"forward_address_type", "forward_sna", "forward_ssi", "forward_extension"}

func (f *forwarding) layout(c *pdu.Codec) {
	const byExternalNumber = 0b011
	pdu.Uint(c, "validity_period", 5, &f.validity)
	pdu.Uint(c, forwardParty.kind, 3, &f.party.kind)
	if f.party.address(c, &forwardParty); f.party.kind != byExternalNumber {
		return
	}
	count := len(f.number)
	pdu.Uint(c, "", 8, &count)
	if digits(c, "forward_number", externalDigits, count, &f.number); count%2 != 0 {
		pdu.Uint(c, "", digitBits, &f.dummy)
	}
}

// shortReport is table 29.13, which fills a pre-coded status.
type shortReport struct {
	kind      shortReportType
	reference uint8
}

const shortReportPrefix = 0b011111

func isShortReport(status uint16) bool { return status>>10 == shortReportPrefix }

func (*shortReport) Name() string { return "SDS-SHORT REPORT" }

func (r *shortReport) Layout(c *pdu.Codec) {
	c.Const("sds_tl_pdu", 6, shortReportPrefix)
	pdu.Enum(c, "short_report_type", 2, &r.kind)
	pdu.Uint(c, "message_reference", 8, &r.reference)
}

// shortReportType is table 29.23.
type shortReportType uint8

func (t shortReportType) String() string {
	return describe.Name(t, "not supported", "memory full", "received", "consumed")
}
