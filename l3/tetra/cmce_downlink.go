package tetra

import "github.com/trunkwave/trunkwave/mac/pdu"

// This file holds the call control PDUs of 14.7.1.

// dAlert is 14.7.1.1.
type dAlert struct {
	callHeader
	setupTimeout uint8
	// mode.hook is reserved, and sent as 1.
	mode         callMode
	queued       bool
	service      maybe[basicService]
	notification maybe[uint8]
	options      options
}

func (p *dAlert) layout(c *pdu.Codec) {
	p.identifier(c)
	pdu.Uint(c, "call_timeout_setup_phase", 3, &p.setupTimeout)
	p.mode.layout(c)
	c.Bool("call_queued", &p.queued)
	p.options.layout(c, cmceElements, func(c *pdu.Codec) {
		maybePart(c, &p.service)
		notification(c, &p.notification)
	})
}

// dCallProceeding is 14.7.1.2.
type dCallProceeding struct {
	callHeader
	setupTimeout uint8
	mode         callMode
	service      maybe[basicService]
	status       maybe[callStatus]
	notification maybe[uint8]
	options      options
}

func (p *dCallProceeding) layout(c *pdu.Codec) {
	p.identifier(c)
	pdu.Uint(c, "call_timeout_setup_phase", 3, &p.setupTimeout)
	p.mode.layout(c)
	p.options.layout(c, cmceElements, func(c *pdu.Codec) {
		maybePart(c, &p.service)
		maybePart(c, &p.status)
		notification(c, &p.notification)
	})
}

// dCallRestore is 14.7.1.3.
type dCallRestore struct {
	callHeader
	floor                 floor
	resetTimer            bool
	newID                 maybe[callID]
	timeout, notification maybe[uint8]
	status                maybe[callStatus]
	modify                maybe[modification]
	options               options
}

func (p *dCallRestore) layout(c *pdu.Codec) {
	p.identifier(c)
	p.floor.layout(c)
	c.Bool("reset_call_timeout", &p.resetTimer)
	p.options.layout(c, cmceElements, func(c *pdu.Codec) {
		maybeUint(c, "new_call_identifier", callIDBits, &p.newID)
		maybeUint(c, "call_timeout", 4, &p.timeout)
		maybePart(c, &p.status)
		maybePart(c, &p.modify)
		notification(c, &p.notification)
	})
}

// dConnect is 14.7.1.4.
type dConnect struct {
	callHeader
	timeout                uint8
	mode                   callMode
	floor                  floor
	owner                  bool
	priority, notification maybe[uint8]
	service                maybe[basicService]
	temporaryAddress       maybe[uint32]
	options                options
}

func (p *dConnect) layout(c *pdu.Codec) {
	p.identifier(c)
	pdu.Uint(c, "call_timeout", 4, &p.timeout)
	p.mode.layout(c)
	p.floor.layout(c)
	c.Bool("call_ownership", &p.owner)
	p.options.layout(c, cmceElements, func(c *pdu.Codec) {
		maybeUint(c, "call_priority", 4, &p.priority)
		maybePart(c, &p.service)
		maybeUint(c, "temporary_address", ssiBits, &p.temporaryAddress)
		notification(c, &p.notification)
	})
}

// notice ends the PDUs whose one type 2 element is the notification indicator.
type notice struct {
	notification maybe[uint8]
	options      options
}

func (n *notice) layout(c *pdu.Codec) {
	n.options.layout(c, cmceElements, func(c *pdu.Codec) { notification(c, &n.notification) })
}

// dConnectAcknowledge is 14.7.1.5.
type dConnectAcknowledge struct {
	callHeader
	timeout uint8
	floor   floor
	notice  notice
}

func (p *dConnectAcknowledge) layout(c *pdu.Codec) {
	p.identifier(c)
	pdu.Uint(c, "call_timeout", 4, &p.timeout)
	p.floor.layout(c)
	p.notice.layout(c)
}

// dRelease is D-DISCONNECT and D-RELEASE (14.7.1.6 and 14.7.1.9).
type dRelease struct {
	callHeader
	cause  disconnectCause
	notice notice
}

func (p *dRelease) layout(c *pdu.Codec) {
	p.identifier(c)
	pdu.Enum(c, "disconnect_cause", 5, &p.cause)
	p.notice.layout(c)
}

// dInfo is 14.7.1.8.
type dInfo struct {
	callHeader
	resetTimer, pollRequest    bool
	newID                      maybe[callID]
	timeout, setupTimeout      maybe[uint8]
	owner                      maybe[bool]
	modify                     maybe[modification]
	status                     maybe[callStatus]
	temporaryAddress           maybe[uint32]
	notification               maybe[uint8]
	pollPercentage, pollNumber maybe[uint8]
	options                    options
}

func (p *dInfo) layout(c *pdu.Codec) {
	p.identifier(c)
	c.Bool("reset_call_timeout", &p.resetTimer)
	c.Bool("poll_request", &p.pollRequest)
	p.options.layout(c, cmceElements, func(c *pdu.Codec) {
		maybeUint(c, "new_call_identifier", callIDBits, &p.newID)
		maybeUint(c, "call_timeout", 4, &p.timeout)
		maybeUint(c, "call_timeout_setup_phase", 3, &p.setupTimeout)
		if p.owner.flag(c) {
			c.Bool("call_ownership", &p.owner.value)
		}
		maybePart(c, &p.modify)
		maybePart(c, &p.status)
		maybeUint(c, "temporary_address", ssiBits, &p.temporaryAddress)
		notification(c, &p.notification)
		maybeUint(c, "poll_response_percentage", 6, &p.pollPercentage)
		maybeUint(c, "poll_response_number", 6, &p.pollNumber)
	})
}

// dSetup is 14.7.1.12.
type dSetup struct {
	callHeader
	timeout          uint8
	mode             callMode
	service          basicService
	floor            floor
	priority         uint8
	notification     maybe[uint8]
	temporaryAddress maybe[uint32]
	caller           maybe[party]
	options          options
}

func (p *dSetup) layout(c *pdu.Codec) {
	p.identifier(c)
	pdu.Uint(c, "call_timeout", 4, &p.timeout)
	p.mode.layout(c)
	p.service.layout(c)
	p.floor.layout(c)
	pdu.Uint(c, "call_priority", 4, &p.priority)
	p.options.layout(c, cmceElements, func(c *pdu.Codec) {
		notification(c, &p.notification)
		maybeUint(c, "temporary_address", ssiBits, &p.temporaryAddress)
		if p.caller.flag(c) {
			p.caller.value.as(c, &callingParty)
		}
	})
}

// dTxCeased is D-TX CEASED and D-TX WAIT (14.7.1.13 and 14.7.1.17).
type dTxCeased struct {
	callHeader
	requestsForbidden bool
	notice            notice
}

func (p *dTxCeased) layout(c *pdu.Codec) {
	p.identifier(c)
	requestPermission(c, &p.requestsForbidden)
	p.notice.layout(c)
}

// dTxContinue is 14.7.1.14.
type dTxContinue struct {
	callHeader
	resume, requestsForbidden bool
	notice                    notice
}

func (p *dTxContinue) layout(c *pdu.Codec) {
	p.identifier(c)
	c.Bool("continue", &p.resume)
	requestPermission(c, &p.requestsForbidden)
	p.notice.layout(c)
}

// dTxGranted is D-TX GRANTED and D-TX INTERRUPT (14.7.1.15 and 14.7.1.16).
type dTxGranted struct {
	callHeader
	floor               floor
	encrypted, reserved bool
	notification        maybe[uint8]
	talker              maybe[party]
	options             options
}

func (p *dTxGranted) layout(c *pdu.Codec) {
	p.identifier(c)
	p.floor.layout(c)
	c.Bool("encryption_control", &p.encrypted)
	c.Bool("", &p.reserved)
	p.options.layout(c, cmceElements, func(c *pdu.Codec) {
		notification(c, &p.notification)
		if p.talker.flag(c) {
			p.talker.value.as(c, &transmittingParty)
		}
	})
}
