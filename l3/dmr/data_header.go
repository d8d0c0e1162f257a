package dmr

import (
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Tables in this file are those of part 1.

// The data packet formats (table 9.30).
const (
	formatUDT         uint8 = 0
	formatResponse    uint8 = 1
	formatUnconfirmed uint8 = 2
	formatConfirmed   uint8 = 3
	formatDefined     uint8 = 13
	formatRaw         uint8 = 14 // or status, when no blocks follow
	formatProprietary uint8 = 15
)

// The service access points (table 9.31).
const (
	sapCompressedUDP = 3
	sapIP            = 4
)

var sapNames = []string{
	0: "UDT", 2: "compressed TCP/IP", sapCompressedUDP: "compressed UDP/IP", sapIP: "IP", 5: "ARP",
	9: "proprietary", 10: "short data",
}

// envelope is what the first 64 bits of every first header hold.
type envelope struct {
	group, responseRequested bool
	sap                      uint8
	Parties
}

// layoutEnvelope is those bits. They hold a count, in two parts, that
// each format uses in its own way.
func (e *envelope) layoutEnvelope(c *pdu.Codec, format uint8, countName string, countBits int, count *uint8) {
	c.Bool("group", &e.group)
	c.Bool("response_requested", &e.responseRequested)
	c.Reserved(6 - countBits)
	part(c, count, countBits-4, 4, true)
	c.Const("dpf", 4, uint64(format))
	named(c, "sap", 4, &e.sap, sapNames)
	part(c, count, 4, 0, false)
	if countName != "" {
		c.Note(pdu.IntField(countName, *count))
	}
	e.layoutParties(c)
}

// packetHeader heads confirmed or unconfirmed data (tables 9.10 and 9.15).
type packetHeader struct {
	envelope
	confirmed          bool
	padOctets, blocks  uint8
	firstTry, resync   bool
	sequence, fragment uint8
}

func (h *packetHeader) Name() string {
	if h.confirmed {
		return "C_HEAD"
	}
	return "U_HEAD"
}

func (h *packetHeader) Layout(c *pdu.Codec) {
	if c.Parsing() {
		h.confirmed = ahead(c, 4, 4, formatUnconfirmed) == formatConfirmed
	}
	format := formatUnconfirmed
	if h.confirmed {
		format = formatConfirmed
	}
	h.layoutEnvelope(c, format, "pad_octets", 5, &h.padOctets)
	c.Bool("full_message", &h.firstTry)
	pdu.Uint(c, "blocks", 7, &h.blocks)
	if h.confirmed {
		c.Bool("resync", &h.resync)
		pdu.Uint(c, "ns", 3, &h.sequence)
	} else {
		c.Reserved(4)
	}
	pdu.Uint(c, "fsn", 4, &h.fragment)
}

// continues reports whether the packet is a later fragment of a message (9.3.25).
func (h *packetHeader) continues() bool { return h.confirmed && h.fragment&7 != 0 }

// responseHeader answers confirmed data (table 9.13).
type responseHeader struct {
	envelope
	blocks uint8
	// result is the class and the type together.
	result, status uint8
}

const responseACK = 0o01

// Table 8.3.
var responseNames = []string{
	responseACK: "ACK", 0o10: "illegal format", 0o11: "packet CRC failed", 0o12: "memory full", 0o13: "fragment out of sequence",
	0o14: "undeliverable", 0o15: "packet out of sequence", 0o16: "invalid user", 0o20: "SACK",
}

func (*responseHeader) Name() string { return "C_RHEAD" }

func (h *responseHeader) Layout(c *pdu.Codec) {
	h.layoutEnvelope(c, formatResponse, "", 4, new(uint8))
	c.Reserved(1)
	pdu.Uint(c, "blocks", 7, &h.blocks)
	pdu.Uint(c, "", 5, &h.result)
	c.Note(pdu.IntField("class", h.result>>3), pdu.IntField("type", h.result&7),
		pdu.TextField("response_name", describe.Name(h.result, responseNames...)))
	pdu.Uint(c, "status", 3, &h.status)
}

// retryFlags lists the blocks that a recipient wants again (table 9.14).
type retryFlags struct{ flags fec.Bits }

func (*retryFlags) Name() string { return "C_RDATA" }

func (r *retryFlags) Layout(c *pdu.Codec) { c.Tail("retry_flags", &r.flags) }

// shortDataHeader heads defined or raw short data, or is itself a status (tables
// 9.17A to 9.17C).
type shortDataHeader struct {
	envelope
	defined                bool
	blocks                 uint8
	format                 uint8
	sourcePort, targetPort uint8
	status                 uint16
	selectiveRetry         bool
	firstTry               bool
	padBits                uint8
}

func (h *shortDataHeader) isStatus() bool { return !h.defined && h.blocks == 0 }

func (h *shortDataHeader) Name() string {
	switch {
	case h.defined:
		return "DD_HEAD"
	case h.isStatus():
		return "SP_HEAD"
	}
	return "R_HEAD"
}

func (h *shortDataHeader) Layout(c *pdu.Codec) {
	if c.Parsing() {
		h.defined = ahead(c, 4, 4, formatRaw) == formatDefined
	}
	if h.defined {
		h.layoutEnvelope(c, formatDefined, "blocks", 6, &h.blocks)
		named(c, "format", 6, &h.format, definedFormatNames)
	} else {
		h.layoutEnvelope(c, formatRaw, "blocks", 6, &h.blocks)
		pdu.Uint(c, "source_port", 3, &h.sourcePort)
		pdu.Uint(c, "target_port", 3, &h.targetPort)
	}
	if h.isStatus() {
		pdu.Uint(c, "status", 10, &h.status)
		return
	}
	c.Bool("sarq", &h.selectiveRetry)
	c.Bool("full_message", &h.firstTry)
	pdu.Uint(c, "pad_bits", 8, &h.padBits)
}

// proprietaryHeader is a manufacturer's second header (table 9.17).
type proprietaryHeader struct {
	sap      uint8
	features FeatureSet
	data     fec.Bits
}

// sapMotorolaGateway marks the packets of Motorola's network gateway, MNIS.
const sapMotorolaGateway = 1

func (*proprietaryHeader) Name() string { return "P_HEAD" }

func (h *proprietaryHeader) Layout(c *pdu.Codec) {
	named(c, "sap", 4, &h.sap, sapNames)
	c.Const("dpf", 4, uint64(formatProprietary))
	h.features.layout(c)
	c.Bits("data", 64, &h.data)
}

func (h *proprietaryHeader) motorola() bool {
	return h.features == featureMotorola || h.features == featureConnectPlus
}

func (h *proprietaryHeader) gateway() bool { return h.motorola() && h.sap == sapMotorolaGateway }

// namesCipher reports whether this is Motorola's or Hytera's privacy header, whose
// first octet is a cipher or 0.
func (h *proprietaryHeader) namesCipher() bool {
	return h.motorola() && !h.gateway() || h.features == featureHytera
}

// encrypted and plain are both false for a header that is not understood. A packet
// that has none, for which h is nil, is plain.
func (h *proprietaryHeader) encrypted() bool {
	return h != nil && h.namesCipher() && h.data[:8].Uint() != 0
}

func (h *proprietaryHeader) plain() bool { return h == nil || h.namesCipher() && !h.encrypted() }

// dataTerminator is the full LC that holds a channel for a response (part 3).
type dataTerminator struct {
	Parties
	group, responseRequested bool
	firstTry, resync         bool
	sequence                 uint8
}

func (*dataTerminator) Name() string { return "TD_LC" }

func (t *dataTerminator) Layout(c *pdu.Codec) {
	layoutFixedLC(c, lcDataTerminator, new(FeatureSet))
	t.layoutParties(c)
	c.Bool("group", &t.group)
	c.Bool("response_requested", &t.responseRequested)
	c.Bool("full_message", &t.firstTry)
	c.Reserved(1)
	c.Bool("resync", &t.resync)
	pdu.Uint(c, "ns", 3, &t.sequence)
}
