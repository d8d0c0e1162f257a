package tetra

import (
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// BasicLinkType is the kind of a [BasicLink] PDU.
type BasicLinkType uint8

// The PDUs of the basic link, numbered as in table 21.1.
const (
	BLAData BasicLinkType = iota
	BLData
	BLUData
	BLAck
)

// BasicLink is the header of an LLC PDU of the basic link (21.2.2).
type BasicLink struct {
	Type   BasicLinkType
	HasFCS bool
	// Received and Sent are N(R) and N(S), where the type has them.
	Received, Sent uint8
	// BadFCS is not on the air. The receiver sets it and drops the TL-SDU.
	BadFCS bool
}

// Name returns the name of the type.
func (p *BasicLink) Name() string {
	return [...]string{"BL-ADATA", "BL-DATA", "BL-UDATA", "BL-ACK"}[p.Type&3]
}

// Layout implements [pdu.PDU].
func (p *BasicLink) Layout(c *pdu.Codec) {
	c.Const("LLC PDU type", 1, 0)
	c.Bool("has_fcs", &p.HasFCS)
	pdu.Uint(c, "", 2, &p.Type)
	if p.Type == BLAData || p.Type == BLAck {
		pdu.Uint(c, "n_r", 1, &p.Received)
	}
	if p.Type == BLAData || p.Type == BLData {
		pdu.Uint(c, "n_s", 1, &p.Sent)
	}
	if p.BadFCS {
		c.Note(pdu.BoolField("bad_fcs", true))
	}
}

// wrap returns the TM-SDU that carries a TL-SDU under this header.
func (p *BasicLink) wrap(sdu fec.Bits) (fec.Bits, error) {
	bits, err := pdu.Encode(p)
	if err != nil {
		return nil, err
	}
	bits = append(bits, sdu...)
	if p.HasFCS {
		bits = bits.AppendUint(uint64(frameCheck(sdu)), fcsBits)
	}
	return bits, nil
}

const fcsBits = 32

// frameCheck is the FCS of a TL-SDU (annex C).
func frameCheck(sdu fec.Bits) uint32 {
	// Of a short frame, only the bits that it has are complemented.
	initial := ^uint32(0) << max(0, fcsBits-len(sdu))
	return fec.CRC{Width: fcsBits, Poly: 0x04C11DB7, Init: initial, XorOut: 0xFFFFFFFF}.Sum(sdu)
}

// withoutFCS returns the TL-SDU before an FCS, if that is right.
func withoutFCS(bits fec.Bits) (fec.Bits, bool) {
	split := len(bits) - fcsBits
	if split <= 0 || frameCheck(bits[:split]) != uint32(bits[split:].Uint()) {
		return nil, false
	}
	return bits[:split], true
}
