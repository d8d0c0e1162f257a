package tsdu

import "github.com/trunkwave/trunkwave/mac/pdu"

// GroupType is the kind of a group communication (5.3.3).
type GroupType uint8

func (g GroupType) String() string {
	return [...]string{"open channel", "internal group call", "broadcast", "external group call"}[g&3]
}

// Activation names a group, and says how its terminals are to join.
type Activation struct {
	Type        GroupType
	Hook, Group int
}

func (a *Activation) layout(c *pdu.Codec) {
	pdu.Enum(c, "activation_type", 2, &a.Type)
	pdu.Uint(c, "hook", 2, &a.Hook)
	pdu.Uint(c, "group_id", 12, &a.Group)
}

// GroupActivation is D_GROUP_ACTIVATION (4.4.44).
type GroupActivation struct {
	Activation
	Coverage int
	Assignment
	Key    Key
	HasTTI bool
	TTI    uint16
}

// Op implements [TSDU].
func (*GroupActivation) Op() Op { return DGroupActivation }

// Layout implements [TSDU].
func (t *GroupActivation) Layout(c *pdu.Codec) {
	t.Activation.layout(c)
	pdu.Uint(c, "coverage_id", 8, &t.Coverage)
	t.Assignment.layout(c)
	if t.Key.layout(c, "key"); optional(c, ieiTTI, &t.HasTTI) {
		pdu.Uint(c, "tti", 16, &t.TTI)
	}
}

// GroupPaging is D_GROUP_PAGING (4.4.51).
type GroupPaging struct {
	Activation
	Coverage int
	Key      Key
}

// Op implements [TSDU].
func (*GroupPaging) Op() Op { return DGroupPaging }

// Layout implements [TSDU].
func (t *GroupPaging) Layout(c *pdu.Codec) {
	t.layout(c)
	pdu.Uint(c, "coverage_id", 8, &t.Coverage)
	t.Key.layout(c, "key")
}

// GroupReject is D_GROUP_REJECT.
type GroupReject struct {
	Activation
	Coverage int
	Cause    Cause
}

// Op implements [TSDU].
func (*GroupReject) Op() Op { return DGroupReject }

// Layout implements [TSDU].
func (t *GroupReject) Layout(c *pdu.Codec) {
	t.layout(c)
	pdu.Uint(c, "coverage_id", 8, &t.Coverage)
	if len(c.Rest()) > 8 {
		c.Reserved(8) // one implementation has the cause an octet later
	}
	pdu.Enum(c, "cause", 8, &t.Cause)
}

// CrisisNotification is D_CRISIS_NOTIFICATION (4.4.21).
type CrisisNotification struct {
	Initiator              Address
	Organisation, Coverage int
	Groups                 []int
}

// Op implements [TSDU].
func (*CrisisNotification) Op() Op { return DCrisisNotification }

// Layout implements [TSDU].
func (t *CrisisNotification) Layout(c *pdu.Codec) {
	t.Initiator.layout(c, "calling_adr")
	pdu.Uint(c, "organisation", 8, &t.Organisation)
	pdu.Uint(c, "coverage_id", 8, &t.Coverage)
	c.Reserved(8)
	groups(c, &t.Groups)
}

// EmergencyNotification is D_EMERGENCY_NOTIFICATION.
type EmergencyNotification struct {
	Initiator Address
	Cell      Cell
}

// Op implements [TSDU].
func (*EmergencyNotification) Op() Op { return DEmergencyNotification }

// Layout implements [TSDU].
func (t *EmergencyNotification) Layout(c *pdu.Codec) {
	t.Initiator.layout(c, "calling_adr")
	layoutPaddedCell(c, &t.Cell)
}

// EmergencyOverload is D_ECH_OVERLOAD_ID (4.4.33).
type EmergencyOverload struct {
	Activation
	Cell         Cell
	Organisation int
}

// Op implements [TSDU].
func (*EmergencyOverload) Op() Op { return DECHOverloadID }

// Layout implements [TSDU].
func (t *EmergencyOverload) Layout(c *pdu.Codec) {
	t.layout(c)
	layoutPaddedCell(c, &t.Cell)
	pdu.Uint(c, "organisation", 8, &t.Organisation)
}
