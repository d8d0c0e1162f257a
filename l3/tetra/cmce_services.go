package tetra

import (
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// This file holds the CMCE PDUs that need no call: status, short data and
// supplementary services.

// dStatus is 14.7.1.11.
type dStatus struct {
	caller  party
	status  uint16
	options options
}

func (p *dStatus) layout(c *pdu.Codec) {
	p.caller.as(c, &callingParty)
	pdu.Uint(c, "precoded_status", 16, &p.status)
	p.options.layout(c, cmceElements, nil)
}

// uStatus is 14.7.2.7.
type uStatus struct {
	area    uint8
	called  party
	status  uint16
	options options
}

func (p *uStatus) layout(c *pdu.Codec) {
	pdu.Uint(c, "area_selection", 4, &p.area)
	p.called.as(c, &calledParty)
	pdu.Uint(c, "precoded_status", 16, &p.status)
	p.options.layout(c, cmceElements, nil)
}

// shortData is user defined data of types 1 to 4 (table 14.76).
type shortData struct {
	// kind is the type less one.
	kind uint8
	bits fec.Bits
}

const variableData = 0b11

func (d *shortData) layout(c *pdu.Codec) {
	pdu.Uint(c, "short_data_type_identifier", 2, &d.kind)
	if d.kind >= variableData {
		prefixed(c, "user_defined_data", 11, &d.bits)
	} else {
		c.Bits("user_defined_data", 16<<d.kind, &d.bits)
	}
}

// dSDSData is 14.7.1.10.
type dSDSData struct {
	caller  party
	data    shortData
	options options
}

func (p *dSDSData) layout(c *pdu.Codec) {
	p.caller.as(c, &callingParty)
	p.data.layout(c)
	p.options.layout(c, cmceElements, nil)
}

// uSDSData is 14.7.2.8.
type uSDSData struct {
	area    uint8
	called  party
	data    shortData
	options options
}

func (p *uSDSData) layout(c *pdu.Codec) {
	pdu.Uint(c, "area_selection", 4, &p.area)
	p.called.as(c, &calledParty)
	p.data.layout(c)
	p.options.layout(c, cmceElements, nil)
}

// facility is D-FACILITY and U-FACILITY, framed as in table E.2.
type facility struct {
	services []fec.Bits
	options  options
}

func (p *facility) layout(c *pdu.Codec) {
	counted(c, "ss_pdus", 4, &p.services, func(c *pdu.Codec, service *fec.Bits) {
		// Each starts with these two elements (table E.3).
		if bits := *service; c.Describing() && len(bits) >= 11 {
			c.Note(pdu.IntField("ss_type", bits[:6].Uint()), pdu.IntField("ss_pdu_type", bits[6:11].Uint()))
		}
		prefixed(c, "data", 11, service)
	})
	p.options.layout(c, cmceElements, nil)
}

// cmceNotSupported is 14.7.3.2.
type cmceNotSupported struct {
	pduType uint8
	id      maybe[callID]
	pointer uint8
	extract fec.Bits
	options options
}

func (p *cmceNotSupported) layout(c *pdu.Codec) {
	pdu.Uint(c, "not_supported_pdu_type", 5, &p.pduType)
	maybeUint(c, "call_identifier", callIDBits, &p.id)
	pdu.Uint(c, "function_not_supported_pointer", 8, &p.pointer)
	if p.pointer != 0 {
		prefixed(c, "received_pdu_extract", 8, &p.extract)
	}
	p.options.layout(c, cmceElements, nil)
}
