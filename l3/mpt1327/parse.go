package mpt1327

import (
	"errors"
	"fmt"

	mac "github.com/trunkwave/trunkwave/mac/mpt1327"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Undefined is an address codeword that the standard reserves, or leaves spare for
// a network's own use.
type Undefined struct {
	// Before and After are the 20 and 23 bits either side of the category.
	Before   uint32
	Category uint8
	After    uint32
}

// Name returns "UNDEFINED".
func (*Undefined) Name() string { return "UNDEFINED" }

// Layout implements [pdu.PDU].
func (m *Undefined) Layout(c *pdu.Codec) {
	addressBit(c)
	pdu.Uint(c, "parameters1", 20, &m.Before)
	c.Const("opcode", 1, 1)
	pdu.Uint(c, "cat", 3, &m.Category)
	pdu.Uint(c, "parameters2", 23, &m.After)
}

// Parser turns messages into PDUs. The zero value is ready. It allocates nothing
// for the messages of an idle control channel.
type Parser struct {
	codec     pdu.Codec
	system    SystemCodeword
	aloha     Aloha
	broadcast BCAST
}

// Parse returns the PDU of a message, which is valid until the next call. If data
// codewords are missing it returns what there is, with [pdu.ErrShort].
func (p *Parser) Parse(m mac.Message) (pdu.PDU, error) {
	if len(m.Bits) < mac.InfoBits {
		return nil, fmt.Errorf("a message of %d bits: %w", len(m.Bits), pdu.ErrMalformed)
	}
	message := p.choose(m)
	_, err := p.codec.Parse(m.Bits, message)
	return message, err
}

// Incomplete reports whether a message calls for another data codeword.
func (p *Parser) Incomplete(m mac.Message) bool {
	_, err := p.Parse(m)
	return errors.Is(err, pdu.ErrShort)
}

// choose follows the tree of clause 5.2.
func (p *Parser) choose(m mac.Message) pdu.PDU {
	info := m.Bits[:mac.InfoBits].Uint()
	radio, group, selector := m.Link == mac.Inbound, info>>23&7, info>>18&31
	first, second := selector&16 != 0, selector&8 != 0
	switch {
	case m.Bits[0] == 0:
		p.system = SystemCodeword{Sync: m.Sync}
		return &p.system
	case info>>26&1 == 0:
		return new(GTC)
	case group == categoryControl:
		return p.chooseControl(selector>>3, selector&7, radio)
	case group == categoryShortData && first:
		return new(HEAD)
	case group == categoryShortData && second:
		return either[SAMO, SAMIU](radio)
	case group == categoryShortData:
		return either[SAMO, SAMIS](radio)
	case group == categoryDataSetUp && first:
		return either[AHYD, RQD](radio)
	case group == categoryDataSetUp:
		return either[GTT, DRUGI](radio)
	case group == categoryDataTraffic && first && second:
		return new(SITH)
	case group == categoryDataTraffic && first:
		return new(SACK)
	case group == categoryDataTraffic:
		return chooseJob(Job(selector), radio)
	}
	return new(Undefined)
}

func (p *Parser) chooseControl(kind, function uint64, radio bool) pdu.PDU {
	switch {
	case kind == typeAloha && function <= uint64(ALHF):
		p.aloha = Aloha{}
		return &p.aloha
	case kind == typeAck:
		return &Ack{FromRadio: radio}
	case kind == typeRequest:
		return chooseRequest(function, radio)
	case kind == typeMiscellaneous:
		switch function {
		case functionMARK:
			return new(MARK)
		case functionMAINT:
			return new(MAINT)
		case functionCLEAR:
			return new(CLEAR)
		case functionMOVE:
			return new(MOVE)
		case functionBCAST:
			p.broadcast = BCAST{}
			return &p.broadcast
		}
	}
	return new(Undefined)
}

func chooseRequest(function uint64, radio bool) pdu.PDU {
	switch function {
	case functionRQS:
		return either[AHY, RQS](radio)
	case functionRQX:
		return either[AHYX, RQX](radio)
	case functionRQT:
		return either[Undefined, RQT](radio)
	case functionRQE:
		return either[Undefined, RQE](radio)
	case functionRQR:
		return either[AHYP, RQR](radio)
	case functionRQQ:
		return either[AHYQ, RQQ](radio)
	case functionRQC:
		return either[AHYC, RQC](radio)
	}
	return new(Undefined)
}

func chooseJob(job Job, radio bool) pdu.PDU {
	switch job {
	case JobDAL, JobDALG, JobDALN, JobGO:
		return new(DACK)
	case jobDACKD:
		return new(DACKD)
	case JobDACKZ, JobExpedited:
		return &Expedited{FromRadio: radio}
	case JobDAHY, JobDRQG, JobRLA:
		return new(Prompt)
	case jobClose:
		return &Close{FromRadio: radio}
	}
	return new(Undefined)
}

type pointerTo[T any] interface {
	*T
	pdu.PDU
}

// either makes the controller's PDU or the radio's, of two that share an opcode.
func either[Outbound, Inbound any, O pointerTo[Outbound], I pointerTo[Inbound]](radio bool) pdu.PDU {
	if radio {
		return I(new(Inbound))
	}
	return O(new(Outbound))
}
