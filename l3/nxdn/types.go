package nxdn

import (
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Type is a kind of message. Its code on the air depends on the channel.
type Type uint8

// The kinds of message, as clause 6.4 and TS 1-F abbreviate them.
const (
	unknownType Type = iota

	// Those of a [CallControl].
	CallReq
	CallResp
	CallConnResp
	VCall
	VCallReq
	VCallResp
	VCallRecReq
	VCallRecResp
	VCallConnReq
	VCallConnResp
	VCallAssgn
	VCallAssgnDup
	DCallHeader
	DCallAck
	DCallReq
	DCallResp
	DCallRecReq
	DCallRecResp
	DCallAssgn
	DCallAssgnDup
	HeadDly
	TxRel
	TxRelEx
	DiscReq
	Disc
	SDCallHeader
	SDCallResp
	StatInqReq
	StatInqResp
	StatReq
	StatResp
	RemConReq
	RemConResp
	DWRHeader
	DWRAck

	// Those of a [UserData].
	DCallData
	SDCallData
	DWRData

	// Those of an [InitVector].
	VCallIV
	SDCallIV

	// Those of a [Registration].
	RegReq
	RegResp
	RegCReq
	RegCResp
	RegComm
	GrpRegReq
	GrpRegResp

	// Those of an [Authentication].
	AuthInqReq
	AuthInqResp
	AuthParamInfo
	AuthResp

	// Those of a [Broadcast].
	SiteInfo
	SrvInfo
	CCHInfo
	AdjSiteInfo
	FailStatInfo

	// Those of a [Plain].
	Idle
	DstIDInfo
	PropForm
)

// place is a set of the columns of table 6.4-12, with two more for Type-D.
type place uint8

const (
	controlIn place = 1 << iota
	controlOut
	trafficIn
	trafficOut
	typeDIn
	typeDOut

	control    = controlIn | controlOut
	traffic    = trafficIn | trafficOut
	typeD      = typeDIn | typeDOut
	inbound    = controlIn | trafficIn | typeDIn
	outbound   = controlOut | trafficOut | typeDOut
	everywhere = inbound | outbound
)

// types is table 6.4-12. Type-D's codes are sdrtrunk's. DST_ID_INFO is from a
// later edition, as sdrtrunk and dsd-fme both have it.
var types = [...]struct {
	name   string
	code   uint8
	places place
}{
	unknownType:   {"UNKNOWN", 0, 0},
	CallReq:       {"CALL_REQ", 0x00, typeDIn},
	CallResp:      {"CALL_RESP", 0x00, typeDOut},
	CallConnResp:  {"CALL_CONN_RESP", 0x06, typeDOut},
	VCall:         {"VCALL", 0x01, traffic | typeD},
	VCallReq:      {"VCALL_REQ", 0x01, controlIn},
	VCallResp:     {"VCALL_RESP", 0x01, controlOut},
	VCallRecReq:   {"VCALL_REC_REQ", 0x02, controlOut | trafficOut},
	VCallRecResp:  {"VCALL_REC_RESP", 0x02, controlIn},
	VCallConnReq:  {"VCALL_CONN_REQ", 0x03, controlIn},
	VCallConnResp: {"VCALL_CONN_RESP", 0x03, controlOut},
	VCallAssgn:    {"VCALL_ASSGN", 0x04, outbound},
	VCallAssgnDup: {"VCALL_ASSGN_DUP", 0x05, controlOut | trafficOut},
	DCallHeader:   {"DCALL", 0x09, traffic | typeD},
	DCallAck:      {"DCALL_ACK", 0x0C, traffic | typeD},
	DCallReq:      {"DCALL_REQ", 0x09, controlIn},
	DCallResp:     {"DCALL_RESP", 0x09, controlOut},
	DCallRecReq:   {"DCALL_REC_REQ", 0x0A, controlOut | trafficOut},
	DCallRecResp:  {"DCALL_REC_RESP", 0x0A, controlIn},
	DCallAssgn:    {"DCALL_ASSGN", 0x0E, controlOut | trafficOut},
	DCallAssgnDup: {"DCALL_ASSGN_DUP", 0x0D, controlOut | trafficOut},
	HeadDly:       {"HEAD_DLY", 0x0F, traffic | typeD},
	TxRel:         {"TX_REL", 0x08, traffic | typeD},
	TxRelEx:       {"TX_REL_EX", 0x07, trafficOut | typeDOut},
	DiscReq:       {"DISC_REQ", 0x11, inbound},
	Disc:          {"DISC", 0x11, outbound},
	SDCallHeader:  {"SDCALL_REQ", 0x38, everywhere},
	SDCallResp:    {"SDCALL_RESP", 0x3B, everywhere},
	StatInqReq:    {"STAT_INQ_REQ", 0x30, everywhere},
	StatInqResp:   {"STAT_INQ_RESP", 0x31, everywhere},
	StatReq:       {"STAT_REQ", 0x32, everywhere},
	StatResp:      {"STAT_RESP", 0x33, everywhere},
	RemConReq:     {"REM_CON_REQ", 0x34, everywhere},
	RemConResp:    {"REM_CON_RESP", 0x35, everywhere},
	DWRHeader:     {"DWR", 0x2B, typeDOut},
	DWRAck:        {"DWR_ACK", 0x2D, typeDIn},
	DCallData:     {"DCALL", 0x0B, traffic | typeD},
	SDCallData:    {"SDCALL_REQ", 0x39, everywhere},
	DWRData:       {"DWR", 0x2C, typeDOut},
	VCallIV:       {"VCALL_IV", 0x03, traffic | typeD},
	SDCallIV:      {"SDCALL_IV", 0x3A, everywhere},
	RegReq:        {"REG_REQ", 0x20, controlIn | typeDIn},
	RegResp:       {"REG_RESP", 0x20, controlOut | typeDOut},
	RegCReq:       {"REG_C_REQ", 0x22, controlIn | typeDIn},
	RegCResp:      {"REG_C_RESP", 0x22, controlOut | typeDOut},
	RegComm:       {"REG_COMM", 0x23, controlOut},
	GrpRegReq:     {"GRP_REG_REQ", 0x24, controlIn | typeDIn},
	GrpRegResp:    {"GRP_REG_RESP", 0x24, controlOut | typeDOut},
	AuthInqReq:    {"AUTH_INQ_REQ", 0x28, everywhere &^ controlIn},
	AuthInqResp:   {"AUTH_INQ_RESP", 0x29, everywhere &^ controlOut},
	AuthParamInfo: {"AUTH_PARAM_INFO", 0x26, typeDOut},
	AuthResp:      {"AUTH_RESP", 0x27, typeDIn},
	SiteInfo:      {"SITE_INFO", 0x18, controlOut},
	SrvInfo:       {"SRV_INFO", 0x19, outbound},
	CCHInfo:       {"CCH_INFO", 0x1A, controlOut | trafficOut},
	AdjSiteInfo:   {"ADJ_SITE_INFO", 0x1B, outbound},
	FailStatInfo:  {"FAIL_STAT_INFO", 0x1C, controlOut | trafficOut},
	Idle:          {"IDLE", 0x10, everywhere &^ controlIn},
	DstIDInfo:     {"DST_ID_INFO", 0x17, outbound},
	PropForm:      {"PROP_FORM", 0x3F, everywhere},
}

// typeDVCallReq is VCALL_REQ's code on Type-D, where VCALL has its usual one.
const typeDVCallReq = 0x04

// typeIn returns the type of a message that was heard in one place.
func typeIn(message fec.Bits, where place) Type {
	// Japanese radios send this, with both flags set, for their own TX_REL.
	const aribRelease = 0xE8
	octet := uint8(message[:8].Uint())
	code := octet & 0x3F
	if octet == aribRelease && where&traffic != 0 {
		return unknownType
	}
	if where == typeDIn && code == typeDVCallReq {
		return VCallReq
	}
	for t := range types {
		if types[t].code == code && types[t].places&where != 0 {
			return Type(t)
		}
	}
	return unknownType
}

func (t Type) isUserData() bool { return t >= DCallData && t <= DWRData }

// Header is the first octet of a message (clause 6.2.1), and the form in which
// the rest is laid out.
type Header struct {
	Type Type
	// Flags is F1 and F2, which the standard leaves spare.
	Flags uint8
	// TypeD picks the layouts of Type-D.
	TypeD bool
	// Direct picks the layouts of a site that names frequencies in place of
	// channels.
	Direct bool
}

// Name returns the name of the type.
func (h *Header) Name() string { return types[h.Type].name }

func (h *Header) layoutType(c *pdu.Codec) {
	code := types[h.Type].code
	if h.TypeD && h.Type == VCallReq {
		code = typeDVCallReq
	}
	pdu.Uint(c, "", 2, &h.Flags)
	c.Const("message_type", 6, uint64(code))
	switch h.Type {
	case DCallHeader, SDCallHeader, DWRHeader:
		c.Note(pdu.TextField("format", "header"))
	case DCallData, SDCallData, DWRData:
		c.Note(pdu.TextField("format", "user_data"))
	}
}

// optional says whether an element at the end of a message is there. It may be
// left out of a channel that has no room for it.
func optional(c *pdu.Codec, present *bool, wanted bool, width int) bool {
	if c.Parsing() {
		*present = wanted && len(c.Rest()) >= width
	}
	return *present
}
