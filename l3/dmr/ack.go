package dmr

import (
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Reason is the code of an acknowledgement (7.2.8). Its top two bits are the
// class, and the next is set when the site itself answers.
type Reason uint8

const (
	reasonRadioLacks          Reason = 0x00
	reasonRecipientRefused    Reason = 0x14
	reasonNoDuplex            Reason = 0x16
	reasonNotSupported        Reason = 0x20
	reasonTransient           Reason = 0x23
	reasonNotRegisteredAway   Reason = 0x24
	reasonAway                Reason = 0x25
	reasonDiverted            Reason = 0x26
	reasonSiteBusy            Reason = 0x27
	reasonRegistrationRefused Reason = 0x2A
	reasonRegistrationDenied  Reason = 0x2B
	reasonNotRegistered       Reason = 0x2D
	reasonCalledBusy          Reason = 0x2E
	reasonGroupNotAllowed     Reason = 0x2F
	reasonUploadFailed        Reason = 0x30
	reasonRadioAccepted       Reason = 0x44
	reasonAlerting            Reason = 0x46
	reasonChallengeAnswered   Reason = 0x48 // table 6.17
	reasonAccepted            Reason = 0x60
	reasonRegistered          Reason = 0x62
	reasonPolledStatus        Reason = 0x63
	reasonSiteAuthentic       Reason = 0x64
	reasonAttached            Reason = 0x65
	reasonQueuedForChannel    Reason = 0xA0
	reasonQueuedForBusy       Reason = 0xA1
	reasonWait                Reason = 0xE0
)

// Tables 7.42 to 7.45.
var reasonNames = []string{
	reasonRadioLacks: "MSNot_Supported", 0x11: "LineNot_Supported", 0x12: "StackFull_Refused", 0x13: "EquipBusy_Refused",
	reasonRecipientRefused: "Recipient_Refused", 0x15: "Custom_Refused", reasonNoDuplex: "MS_Duplex_Not_Supported", 0x1F: "Refused_Reason_Unknown",

	reasonNotSupported: "Not_Supported", 0x21: "Perm_User_Refused", 0x22: "Temp_User_Refused", reasonTransient: "Transient_Sys_Refused",
	reasonNotRegisteredAway: "NoregMSaway_Refused", reasonAway: "MSaway_Refused", reasonDiverted: "Div_Cause_Fail", reasonSiteBusy: "SYSbusy_Refused",
	0x28: "SYS_NotReady", 0x29: "Call_Cancel_Refused",
	reasonRegistrationRefused: "Reg_Refused", reasonRegistrationDenied: "Reg_Denied",
	0x2C: "IP_Connection_failed", reasonNotRegistered: "MS_Not_Registered", reasonCalledBusy: "Called_Party_Busy", reasonGroupNotAllowed: "Called_Group_Not_Allowed",
	reasonUploadFailed: "CRC_error_in_the_UDT_Upload_phase", 0x31: "Duplex_Congestion", 0x3F: "Refused_Reason_Unknown",

	reasonRadioAccepted: "MS_Accepted", 0x45: "CallBack", reasonAlerting: "MS_ALERTING", reasonChallengeAnswered: "Authentication_Response",

	reasonAccepted: "Message_Accepted", 0x61: "Store_Forward", reasonRegistered: "Reg_Accepted",
	reasonPolledStatus: "Status_Poll_Accepted", reasonSiteAuthentic: "Authentication_Response", reasonAttached: "Reg_Subscription",

	reasonQueuedForChannel: "Queued_for_resource", reasonQueuedForBusy: "Queued_for_busy",
	reasonWait: "Wait",
}

var reasonClasses = [4]string{"NACK", "ACK", "QACK", "WACK"}

func (r Reason) String() string { return describe.Name(r, reasonNames...) }

func (r Reason) refuses() bool { return r>>6 == 0 }

// promises reports whether more signalling is to follow (6.6.2.1.3).
func (r Reason) promises() bool { return r>>7 == 1 || r == reasonAlerting }

// Ack is an acknowledgement of any class, in either direction, on a control or
// payload channel (tables 7.23 and 7.27).
type Ack struct {
	Opcode     Opcode
	FeatureSet FeatureSet
	// Response is Response_Info, whose meaning follows the reason (table 7.41).
	Response uint8
	Reason   Reason
	// The target of a radio's answer to a challenge is that answer.
	Parties
}

var ackNames = [4]string{"C_ACKD", "C_ACKU", "P_ACKD", "P_ACKU"}

// Name is that of the opcode in table B.1, whatever the class.
func (a *Ack) Name() string { return ackNames[a.Opcode&3] }

// Layout implements [pdu.PDU].
func (a *Ack) Layout(c *pdu.Codec) {
	layoutOpcodeRange(c, true, &a.Opcode, OpAckDown, OpPayloadAckUp, &a.FeatureSet)
	pdu.Uint(c, "response_info", 7, &a.Response)
	pdu.Enum(c, "reason", 8, &a.Reason)
	c.Note(pdu.TextField("class", reasonClasses[a.Reason>>6]))
	switch a.Reason {
	case reasonRegistered:
		c.Note(pdu.IntField("power_save_offset", a.Response))
	case reasonPolledStatus:
		noteStatus(c, a.Response)
	case reasonAttached:
		c.Note(pdu.IntField("validation_index", a.Response))
	default:
		c.Note(pdu.BoolField("group", a.Response>>6 != 0), pdu.IntField("response_check", a.Response&0x3F))
	}
	c.Reserved(1)
	if a.Reason == reasonChallengeAnswered {
		pdu.Uint(c, "challenge_response", 24, &a.Target)
	} else {
		a.Target.layout(c, "target")
	}
	a.Source.layout(c, "source")
}
