package tetra

import "github.com/trunkwave/trunkwave/mac/pdu"

// This file holds the call control PDUs of 14.7.2.

// uConnect is 14.7.2.3.
type uConnect struct {
	callHeader
	mode    callMode
	service maybe[basicService]
	options options
}

func (p *uConnect) layout(c *pdu.Codec) {
	p.identifier(c)
	p.mode.layout(c)
	p.options.layout(c, cmceElements, func(c *pdu.Codec) { maybePart(c, &p.service) })
}

// uAlert is 14.7.2.1. Its mode.hook is reserved, and sent as 1.
type uAlert struct{ uConnect }

// uCallRestore is 14.7.2.2.
type uCallRestore struct {
	callHeader
	otherTalksFirst bool
	other           party
	service         maybe[basicService]
	options         options
}

func (p *uCallRestore) layout(c *pdu.Codec) {
	p.identifier(c)
	requestToTransmit(c, &p.otherTalksFirst)
	p.other.as(c, &otherParty)
	p.options.layout(c, cmceElements, func(c *pdu.Codec) { maybePart(c, &p.service) })
}

// requestToTransmit is table 14.74.
func requestToTransmit(c *pdu.Codec, otherTalksFirst *bool) {
	c.Bool("other_party_transmits_first", otherTalksFirst)
}

// uRelease is U-DISCONNECT and U-RELEASE (14.7.2.4 and 14.7.2.9).
type uRelease struct {
	callHeader
	cause   disconnectCause
	options options
}

func (p *uRelease) layout(c *pdu.Codec) {
	p.identifier(c)
	pdu.Enum(c, "disconnect_cause", 5, &p.cause)
	p.options.layout(c, cmceElements, nil)
}

// uInfo is 14.7.2.6.
type uInfo struct {
	callHeader
	pollResponse bool
	modify       maybe[modification]
	options      options
}

func (p *uInfo) layout(c *pdu.Codec) {
	p.identifier(c)
	c.Bool("poll_response", &p.pollResponse)
	p.options.layout(c, cmceElements, func(c *pdu.Codec) { maybePart(c, &p.modify) })
}

// uSetup is 14.7.2.10.
type uSetup struct {
	area            uint8
	mode            callMode
	service         basicService
	otherTalksFirst bool
	priority, clir  uint8
	called          party
	options         options
}

func (p *uSetup) layout(c *pdu.Codec) {
	pdu.Uint(c, "area_selection", 4, &p.area)
	p.mode.layout(c)
	p.service.layout(c)
	requestToTransmit(c, &p.otherTalksFirst)
	pdu.Uint(c, "call_priority", 4, &p.priority)
	pdu.Uint(c, "clir_control", 2, &p.clir)
	p.called.as(c, &calledParty)
	p.options.layout(c, cmceElements, nil)
}

// uTxCeased is 14.7.2.11.
type uTxCeased struct {
	callHeader
	options options
}

func (p *uTxCeased) layout(c *pdu.Codec) {
	p.identifier(c)
	p.options.layout(c, cmceElements, nil)
}

// uTxDemand is 14.7.2.12.
type uTxDemand struct {
	callHeader
	priority            uint8
	encrypted, reserved bool
	options             options
}

func (p *uTxDemand) layout(c *pdu.Codec) {
	p.identifier(c)
	pdu.Uint(c, "tx_demand_priority", 2, &p.priority)
	c.Bool("encryption_control", &p.encrypted)
	c.Bool("", &p.reserved)
	p.options.layout(c, cmceElements, nil)
}
