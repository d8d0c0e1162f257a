package dmr

import (
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

func (p *parser) dataHeader(bits fec.Bits) pdu.PDU {
	switch bitsAt(bits, 4, 4) {
	case formatUDT:
		return zeroed(&p.udtHeader)
	case formatResponse:
		return zeroed(&p.responseHeader)
	case formatUnconfirmed, formatConfirmed:
		return zeroed(&p.packetHeader)
	case formatDefined, formatRaw:
		return zeroed(&p.shortDataHeader)
	case formatProprietary:
		return zeroed(&p.proprietaryHeader)
	}
	return nil
}

// headers reads the first header of a packet, and its proprietary one or nil.
func (p *parser) headers(msg *mac.Message) (pdu.PDU, *proprietaryHeader) {
	first := p.dataHeader(msg.Bits)
	if !p.fills(msg.Bits, first) {
		return nil, nil
	}
	if second := zeroed(&p.proprietaryHeader); len(msg.Extension) > 0 && p.fills(msg.Extension, second) {
		return first, second
	}
	return first, nil
}

// packet reads what a packet carries. Each is an event, so it may allocate.
func (p *parser) packet(msg *mac.Message) pdu.PDU {
	var content pdu.PDU
	first, second := p.headers(msg)
	switch header := first.(type) {
	case *UDTHeader:
		if udt := new(UDT); !header.Protected && p.fills(p.join(msg), udt) {
			return udt
		}
	case *responseHeader:
		content = new(retryFlags)
	case *packetHeader:
		sap := header.sap
		if second != nil {
			sap = second.sap
		}
		switch {
		case header.continues(), !second.plain():
		case sap == sapIP:
			content = new(ipDatagram)
		case sap == sapCompressedUDP:
			content = new(compressedDatagram)
		}
	}
	return p.read(mac.Packet, msg.Payload, content)
}
