package nxdn

import (
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// CallControl is any message that opens with options and two parties: those of
// clause 6.4.1, and Type-D's for links and for writing system data. Its type says
// which of the later fields are on the air.
type CallControl struct {
	Header
	Emergency bool
	// MultiSystem marks a call between systems or, on Type-D, one in a system of
	// several sites (TS 1-F clause 4.2.1).
	MultiSystem bool
	Priority    bool
	CallType    CallType
	// Option is that of a voice, data or status call (clauses 6.5.13 to 6.5.15).
	// Type-D's TX_REL names a free repeater here.
	Option              uint8
	Source, Destination uint16

	Encryption Encryption
	Cause      Cause
	Status     Status
	Packet     PacketInfo
	Response   Response
	// Vector is in a DCALL header under DES or AES.
	Vector    uint64
	CallTimer uint8
	Channel   Channel
	// Delay is the number of frames until the data that HEAD_DLY announces.
	Delay uint16
	// MayTransmit is TX_REL_EX's flag.
	MayTransmit bool
	SpeedDial   uint8
	Digits      string
	// ToUnit, Confirmed, Command and Parameter are those of remote control.
	ToUnit, Confirmed bool
	Command           Command
	Parameter         uint16

	Other OtherSystem
	// Temporary is the unit ID that goes with Other in an assignment.
	Temporary uint16
}

// Layout implements [pdu.PDU].
func (m *CallControl) Layout(c *pdu.Codec) {
	m.layoutType(c)
	c.Bool("emergency", &m.Emergency)
	c.Bool("multi_system", &m.MultiSystem)
	c.Bool("priority", &m.Priority)
	c.Reserved(5)
	m.layoutKind(c)
	layoutID(c, "source", &m.Source, m.TypeD)
	layoutID(c, "destination", &m.Destination, m.TypeD)
	if m.layoutRest(c) && m.Other.layout(c, m.MultiSystem, m.TypeD) && m.Type.assigns() && !m.TypeD {
		pdu.Uint(c, "temporary_unit", 16, &m.Temporary)
	}
}

func (m *CallControl) layoutKind(c *pdu.Codec) {
	switch m.Type {
	case DWRHeader, DWRAck:
		c.Reserved(8)
	case RemConReq, RemConResp: // figures 6.4-20 and 6.4-21
		c.Bool("to_unit", &m.ToUnit)
		c.Reserved(1)
		c.Bool("confirmed", &m.Confirmed)
		pdu.Enum(c, "command", 5, &m.Command)
	default:
		name := "option"
		if m.TypeD && m.Type == TxRel {
			name = "free_repeater"
		}
		pdu.Enum(c, "call_type", 3, &m.CallType)
		pdu.Uint(c, name, 5, &m.Option)
	}
}

// layoutRest covers octet 7 on, and reports whether another system may be named
// after it.
func (m *CallControl) layoutRest(c *pdu.Codec) bool {
	switch m.Type {
	case VCall: // figure 6.4-1
		m.Encryption.layout(c)
		return false
	case DCallHeader, DWRHeader: // figure 6.4-3
		m.Encryption.layout(c)
		m.Packet.layout(c, true)
		if m.Encryption.Cipher > 1 {
			layoutVector(c, &m.Vector, m.TypeD)
		}
		return false
	case DCallAck, DWRAck: // figure 6.4-5
		m.Response.layout(c)
		return false
	case TxRel: // figure 6.4-6
		return false
	case TxRelEx: // figure 6.4-7
		c.Bool("may_transmit", &m.MayTransmit)
		c.Reserved(7)
		return false
	case HeadDly: // figure 6.4-8
		pdu.Uint(c, "delay_count", 16, &m.Delay)
		return false
	case SDCallHeader: // figures 6.4-9 and 6.4-10
		m.Encryption.layout(c)
		m.Packet.layout(c, false)
	case StatInqResp: // figure 6.4-17
		m.Cause.layout(c, callCauses)
		pdu.Enum(c, "status", 8, &m.Status)
	case StatReq: // figure 6.4-18
		c.Reserved(8)
		pdu.Enum(c, "status", 8, &m.Status)
	case RemConReq:
		pdu.Uint(c, "parameter", 16, &m.Parameter)
	case RemConResp:
		c.Reserved(8)
		m.Cause.layout(c, callCauses)
	case VCallReq, VCallRecReq:
		return !m.layoutDialling(c)
	case VCallAssgn, VCallAssgnDup, DCallAssgn, DCallAssgnDup: // figures 6.4-31 to 6.4-33, 6.4-38 to 6.4-40
		pdu.Uint(c, "call_timer", 6, &m.CallTimer)
		m.Channel.layoutPair(c, "channel", m.Direct)
	case DiscReq, Disc: // figures 6.4-42 and 6.4-43
		m.Cause.layout(c, disconnectCauses)
	case SDCallResp, StatResp, VCallResp, VCallRecResp, VCallConnResp, DCallResp, DCallRecResp, CallConnResp:
		m.Cause.layout(c, callCauses)
	}
	return true
}

// layoutDialling covers figures 6.4-23, 6.4-24 and 6.4-27, and reports whether
// the message is one of those.
func (m *CallControl) layoutDialling(c *pdu.Codec) bool {
	switch {
	case m.CallType == SpeedDialCall && m.Type == VCallReq:
		pdu.Uint(c, "speed_dial", 8, &m.SpeedDial)
	case m.CallType == InterconnectCall:
		m.Other.layout(c, m.TypeD && m.MultiSystem, m.TypeD)
		layoutDigits(c, &m.Digits)
	default:
		return false
	}
	return true
}

func (t Type) assigns() bool {
	return t == VCallAssgn || t == VCallAssgnDup || t == DCallAssgn || t == DCallAssgnDup
}

// isGroup reports whether the destination is a group.
func (m *CallControl) isGroup() bool {
	switch m.Type {
	case RemConReq, RemConResp:
		return !m.ToUnit
	case DWRHeader, DWRAck:
		return false
	}
	return m.CallType == BroadcastCall || m.CallType == ConferenceCall
}

// A Type-D identity is a prefix of five bits, which stands for a home repeater,
// and a number of eleven (TS 1-F clause 5.1).
const (
	numberBits = 11
	numberMask = 1<<numberBits - 1
)

func layoutID(c *pdu.Codec, name string, id *uint16, typeD bool) {
	pdu.Uint(c, name, 16, id)
	if typeD && c.Describing() {
		c.Note(splitID(name, *id)...)
	}
}

func splitID(name string, id uint16) pdu.Fields {
	return pdu.Fields{pdu.IntField(name+"_prefix", id>>numberBits), pdu.IntField(name+"_number", id&numberMask)}
}

// InitVector is VCALL_IV or SDCALL_IV (clauses 6.4.1.2 and 6.4.1.12).
type InitVector struct {
	Header
	Vector uint64
}

// Layout implements [pdu.PDU].
func (m *InitVector) Layout(c *pdu.Codec) {
	m.layoutType(c)
	layoutVector(c, &m.Vector, m.TypeD)
}

func layoutVector(c *pdu.Codec, vector *uint64, typeD bool) {
	width := 64 // clause 6.5.41
	if typeD {
		width = 23
	}
	layoutHex(c, "iv", width, vector)
}

// UserData is one block of a packet (clauses 6.4.1.4 and 6.4.1.10).
type UserData struct {
	Header
	// Frame and Block both count down to 0. They differ in a selective retry.
	Frame, Block uint8
	Data         fec.Bits
}

// Layout implements [pdu.PDU].
func (m *UserData) Layout(c *pdu.Codec) {
	m.layoutType(c)
	pdu.Uint(c, "frame_number", 4, &m.Frame)
	pdu.Uint(c, "block_number", 4, &m.Block)
	c.Tail("data", &m.Data)
}

// Plain is IDLE, a station's identity, a maker's own message, or one of an
// unknown type.
type Plain struct {
	Header
	// Code is the type of an unknown message, the maker's number in PROP_FORM
	// (clause 6.4.4.1), or the option octet of DST_ID_INFO.
	Code uint8
	Data fec.Bits
}

// Layout implements [pdu.PDU].
func (m *Plain) Layout(c *pdu.Codec) {
	if m.Type == unknownType {
		pdu.Uint(c, "flags", 2, &m.Flags)
		pdu.Uint(c, "message_type", 6, &m.Code)
	} else {
		m.layoutType(c)
	}
	switch m.Type {
	case Idle:
		return
	case PropForm:
		pdu.Uint(c, "manufacturer", 8, &m.Code)
	case DstIDInfo:
		pdu.Uint(c, "option", 8, &m.Code)
	}
	c.Tail("data", &m.Data)
}
