package tsdu

import "github.com/trunkwave/trunkwave/mac/pdu"

// Typed is a message whose layout is not public, with the elements that
// PAS 0001-3-1 says it has. It cannot be encoded.
type Typed struct {
	Code  Op
	Cause Cause
	// Terminal is the party that it names, and Sender the one that it is from.
	Terminal, Sender int64
	Groups           []int64
	Priority         Priority
	// Value is a status, an open channel's number or a temporary identity.
	Value          int
	Serial, Result [4]byte
	Data           []byte
	Assignment     Assignment
}

// Op implements [TSDU].
func (t *Typed) Op() Op { return t.Code }

// Layout implements [TSDU].
func (t *Typed) Layout(c *pdu.Codec) {
	note := func(set bool, field pdu.Field) {
		if set {
			c.Note(field)
		}
	}
	note(t.Cause != Normal, pdu.TextField("cause_name", t.Cause.String()))
	note(t.Terminal != 0, pdu.IntField("terminal", t.Terminal))
	note(t.Sender != 0, pdu.IntField("sender", t.Sender))
	for _, group := range t.Groups {
		c.Note(pdu.IntField("group_id", group))
	}
	note(t.Priority != 0, pdu.TextField("call_priority_name", t.Priority.String()))
	note(t.Value != 0, pdu.IntField("value", t.Value))
	note(t.Assignment != Assignment{}, pdu.IntField("channel_id", t.Assignment.Channel))
	if len(t.Data) > 0 {
		octets(c, "data", t.Data)
	}
}

// CallSwitch is D_CALL_SWITCH, which does the work of D_CALL_CONNECT for a terminal
// that is in a call (PAS 0001-3-1, 4.3.8). It cannot be encoded.
type CallSwitch struct{ CallConnect }

// Op implements [TSDU].
func (*CallSwitch) Op() Op { return DCallSwitch }
