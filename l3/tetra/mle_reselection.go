package tetra

import (
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// This file holds the MLE PDUs with which a radio changes cell or channel.

// enclosing is an MLE PDU that may end with the PDU of another entity.
type enclosing interface {
	carried() (entity, fec.Bits)
}

// envelope is the O-bit and the SDU that end such a PDU (table E.15).
type envelope struct {
	oBit oBit
	sdu  fec.Bits
}

func (e *envelope) layout(c *pdu.Codec, type2 func(*pdu.Codec)) {
	e.oBit.layout(c, type2)
	if c.Parsing() || len(e.sdu) > 0 {
		payload(c, "sdu", &e.sdu)
	}
}

// dNewCell is table 18.6.
type dNewCell struct {
	command  uint8
	envelope envelope
}

func (p *dNewCell) layout(c *pdu.Codec) {
	pdu.Uint(c, "channel_command_valid", 2, &p.command)
	p.envelope.layout(c, nil)
}

func (p *dNewCell) carried() (entity, fec.Bits) { return entityMM, p.envelope.sdu }

// dPrepareFail is table 18.7.
type dPrepareFail struct {
	cause    uint8
	envelope envelope
}

func (p *dPrepareFail) layout(c *pdu.Codec) {
	pdu.Uint(c, "fail_cause", 2, &p.cause)
	p.envelope.layout(c, nil)
}

func (p *dPrepareFail) carried() (entity, fec.Bits) { return entityMM, p.envelope.sdu }

// dRestoreAck is table 18.8.
type dRestoreAck struct{ envelope envelope }

func (p *dRestoreAck) layout(c *pdu.Codec) { p.envelope.layout(c, nil) }

func (p *dRestoreAck) carried() (entity, fec.Bits) { return entityCMCE, p.envelope.sdu }

// dRestoreFail is table 18.9.
type dRestoreFail struct {
	cause uint8
	oBit  oBit
}

func (p *dRestoreFail) layout(c *pdu.Codec) {
	pdu.Uint(c, "fail_cause", 2, &p.cause)
	p.oBit.layout(c, nil)
}

// dChannelResponse is table 18.10.
type dChannelResponse struct {
	rejected           bool
	reason, retryDelay uint8
	oBit               oBit
	reserved           [2]maybe[uint32]
}

func (p *dChannelResponse) layout(c *pdu.Codec) {
	c.Bool("rejected", &p.rejected)
	pdu.Uint(c, "reason_for_channel_request", 3, &p.reason)
	pdu.Uint(c, "retry_delay", 4, &p.retryDelay)
	p.oBit.layout(c, func(c *pdu.Codec) { reservedOptions(c, p.reserved[:], 8, 8) })
}

// uPrepare is table 18.11.
type uPrepare struct {
	cell     maybe[uint8]
	envelope envelope
}

func (p *uPrepare) layout(c *pdu.Codec) { p.forCell(c, caCellBits) }

func (p *uPrepare) forCell(c *pdu.Codec, cellBits int) {
	p.envelope.layout(c, func(c *pdu.Codec) { maybeUint(c, "cell_identifier", cellBits, &p.cell) })
}

func (p *uPrepare) carried() (entity, fec.Bits) { return entityMM, p.envelope.sdu }

// uPrepareDA is table 18.12.
type uPrepareDA struct{ uPrepare }

func (p *uPrepareDA) layout(c *pdu.Codec) { p.forCell(c, daCellBits) }

// uRestore is table 18.13. It names the cell that the radio comes from.
type uRestore struct {
	mcc, mnc, la maybe[uint16]
	envelope     envelope
}

func (p *uRestore) layout(c *pdu.Codec) {
	p.envelope.layout(c, func(c *pdu.Codec) {
		maybeUint(c, "mcc", mccBits, &p.mcc)
		maybeUint(c, "mnc", mncBits, &p.mnc)
		maybeUint(c, "la", laBits, &p.la)
	})
}

func (p *uRestore) carried() (entity, fec.Bits) { return entityCMCE, p.envelope.sdu }

// advice is what tables 18.14 and 18.16 share.
type advice struct {
	identifiers []uint32
	owner       maybe[entity]
	priority    maybe[uint8]
	envelope    envelope
}

func (a *advice) about(c *pdu.Codec, name string, width int) {
	countedFrom(c, name, 2, 1, &a.identifiers, eachNumber(width))
	maybeUint(c, "protocol_discriminator", discriminatorBits, &a.owner)
	a.envelope.layout(c, func(c *pdu.Codec) { maybeUint(c, "data_priority", 3, &a.priority) })
}

func (a *advice) carried() (entity, fec.Bits) { return a.owner.or(entitySNDCP), a.envelope.sdu }

type uChannelClassAdvice struct{ advice }

func (p *uChannelClassAdvice) layout(c *pdu.Codec) { p.about(c, "channel_classes", classIDBits) }

type uIrregularChannelAdvice struct{ advice }

func (p *uIrregularChannelAdvice) layout(c *pdu.Codec) { p.about(c, "channels", channelIDBits) }

// uChannelRequest is table 18.15.
type uChannelRequest struct {
	reason            uint8
	oBit              oBit
	classes, channels maybe[[]uint32]
	reserved          maybe[uint8]
}

func (p *uChannelRequest) layout(c *pdu.Codec) {
	pdu.Uint(c, "reason_for_channel_request", 3, &p.reason)
	p.oBit.layout(c, func(c *pdu.Codec) {
		if p.classes.flag(c) {
			countedFrom(c, "channel_classes", 3, 1, &p.classes.value, eachNumber(classIDBits))
		}
		if p.channels.flag(c) {
			countedFrom(c, "channels", 3, 1, &p.channels.value, eachNumber(channelIDBits))
		}
		maybeUint(c, "", 6, &p.reserved)
	})
}
