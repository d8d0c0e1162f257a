package tsdu

import "github.com/trunkwave/trunkwave/mac/pdu"

// Status is a terminal's status vector (5.3.56).
type Status uint8

func (s *Status) layout(c *pdu.Codec) {
	if pdu.Uint(c, "rt_status", 8, s); c.Describing() {
		for bit, name := range [...]string{"tra", "ren", "chg", "pro", 5: "fix"} {
			if name != "" {
				c.Note(pdu.BoolField(name, *s>>bit&1 == 1))
			}
		}
	}
}

// RegistrationRequest is U_REGISTRATION_REQ (4.4.117).
type RegistrationRequest struct {
	Terminal                   Address
	System, Sequence, Complete int
	Serial                     [4]byte
	Status                     Status
}

// Op implements [TSDU].
func (*RegistrationRequest) Op() Op { return URegistrationReq }

// Layout implements [TSDU].
func (t *RegistrationRequest) Layout(c *pdu.Codec) {
	t.Terminal.layout(c, "host_adr")
	pdu.Uint(c, "system_id", 8, &t.System)
	octets(c, "serial_nb", t.Serial[:])
	pdu.Uint(c, "reg_seq", 16, &t.Sequence)
	pdu.Uint(c, "complete_reg", 8, &t.Complete)
	t.Status.layout(c)
}

// RegistrationAck is D_REGISTRATION_ACK (4.4.64).
type RegistrationAck struct {
	Terminal Address
	Status   Status
	// Activity and Validity are T730 and T731, in units of the cell's time.
	Activity, Validity, TimeUnit int
	Complete, DataInfo, Group    int
	HasCoverage                  bool
	Coverage                     int
}

// Op implements [TSDU].
func (*RegistrationAck) Op() Op { return DRegistrationAck }

// Layout implements [TSDU].
func (t *RegistrationAck) Layout(c *pdu.Codec) {
	pdu.Uint(c, "complete_reg", 8, &t.Complete)
	pdu.Uint(c, "rt_min_activity", 8, &t.Activity)
	t.Status.layout(c)
	t.Terminal.layout(c, "host_adr")
	pdu.Uint(c, "rt_min_registration", 8, &t.Validity)
	pdu.Uint(c, "tlr_value", 8, &t.TimeUnit)
	pdu.Uint(c, "rt_data_info", 8, &t.DataInfo)
	if c.Parsing() && len(c.Rest()) == 0 {
		return // the implementations differ on whether a group follows
	}
	pdu.Uint(c, "group_id", 12, &t.Group)
	if c.Reserved(4); optional(c, ieiCoverage, &t.HasCoverage) {
		pdu.Uint(c, "coverage_id", 8, &t.Coverage)
	}
}

// RegistrationNak is D_REGISTRATION_NAK (4.4.65).
type RegistrationNak struct {
	Cause       Cause
	Terminal    Address
	BaseNetwork int
	Cell        Cell
}

// Op implements [TSDU].
func (*RegistrationNak) Op() Op { return DRegistrationNak }

// Layout implements [TSDU].
func (t *RegistrationNak) Layout(c *pdu.Codec) {
	pdu.Enum(c, "cause", 8, &t.Cause)
	t.Terminal.layout(c, "host_adr")
	pdu.Uint(c, "bn_id", 8, &t.BaseNetwork)
	layoutPaddedCell(c, &t.Cell)
}

// ForcedRegistration is D_FORCED_REGISTRATION (4.4.41).
type ForcedRegistration struct{ Terminal Address }

// Op implements [TSDU].
func (*ForcedRegistration) Op() Op { return DForcedRegistration }

// Layout implements [TSDU].
func (t *ForcedRegistration) Layout(c *pdu.Codec) { t.Terminal.layout(c, "calling_adr") }

// ActivityAck is D_LOCATION_ACTIVITY_ACK (4.4.56).
type ActivityAck struct{ Status Status }

// Op implements [TSDU].
func (*ActivityAck) Op() Op { return DLocationActivityAck }

// Layout implements [TSDU].
func (t *ActivityAck) Layout(c *pdu.Codec) { t.Status.layout(c) }

// Challenge is D_AUTHENTICATION (4.4.5).
type Challenge struct {
	Key    Key
	Random [8]byte
}

// Op implements [TSDU].
func (*Challenge) Op() Op { return DAuthentication }

// Layout implements [TSDU].
func (t *Challenge) Layout(c *pdu.Codec) {
	t.Key.layout(c, "key")
	octets(c, "valid_rt", t.Random[:])
}

// Response is U_AUTHENTICATION or U_CALL_CONNECT, whose code U_CALL_SWITCH shares
// (4.4.82, 4.4.86).
type Response struct {
	Code   Op
	Valid  int
	Result [4]byte
}

// Op implements [TSDU].
func (t *Response) Op() Op { return t.Code }

// Layout implements [TSDU].
func (t *Response) Layout(c *pdu.Codec) {
	pdu.Uint(c, "val", 8, &t.Valid)
	octets(c, "result_rt", t.Result[:])
}

// Authorisation is D_AUTHORISATION (4.4.6).
type Authorisation struct {
	HasKey bool
	Key    Key
}

// Op implements [TSDU].
func (*Authorisation) Op() Op { return DAuthorisation }

// Layout implements [TSDU].
func (t *Authorisation) Layout(c *pdu.Codec) {
	if optional(c, ieiKeyReference, &t.HasKey) {
		t.Key.layout(c, "key")
	}
}
