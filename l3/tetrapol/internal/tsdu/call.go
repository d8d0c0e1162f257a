package tsdu

import "github.com/trunkwave/trunkwave/mac/pdu"

// CallWaiting is D_CALL_WAITING, as far as its layout is known.
type CallWaiting struct {
	Application, Call int
	Priority          Priority
}

// Op implements [TSDU].
func (*CallWaiting) Op() Op { return DCallWaiting }

// Layout implements [TSDU].
func (t *CallWaiting) Layout(c *pdu.Codec) {
	pdu.Uint(c, "appli_sap_id", 4, &t.Application)
	pdu.Enum(c, "call_priority", 4, &t.Priority)
	pdu.Uint(c, "call_id", 8, &t.Call)
}

// CallSetup is D_CALL_SETUP (4.4.13).
type CallSetup struct {
	Caller        Address
	HasParameters bool
	Parameters    int
}

// Op implements [TSDU].
func (*CallSetup) Op() Op { return DCallSetup }

// Layout implements [TSDU].
func (t *CallSetup) Layout(c *pdu.Codec) {
	if t.Caller.layout(c, "calling_adr"); optional(c, ieiSetupParameters, &t.HasParameters) {
		pdu.Uint(c, "add_setup_param", 8, &t.Parameters)
	}
}

// CallConnect is D_CALL_CONNECT (4.4.12).
type CallConnect struct {
	Transferred         bool
	Destination, Origin int
	Assignment
	Challenge Challenge
	KeyOfCall [16]byte
}

// Op implements [TSDU].
func (*CallConnect) Op() Op { return DCallConnect }

// Layout implements [TSDU].
func (t *CallConnect) Layout(c *pdu.Codec) {
	c.Reserved(1)
	c.Bool("trfs", &t.Transferred)
	pdu.Uint(c, "destination", 3, &t.Destination)
	pdu.Uint(c, "origin", 3, &t.Origin)
	t.layout(c)
	if t.Challenge.Layout(c); t.Challenge.Key == (Key{keyEscape, keySupplied}) {
		octets(c, "key_of_call", t.KeyOfCall[:])
	}
}

// CallStart is D_CALL_START (4.4.14).
type CallStart struct {
	Authorisation
	HasKeyOfCall bool
	KeyOfCall    []byte
}

// Op implements [TSDU].
func (*CallStart) Op() Op { return DCallStart }

// Layout implements [TSDU].
func (t *CallStart) Layout(c *pdu.Codec) {
	if t.Authorisation.Layout(c); optional(c, ieiKeyOfCall, &t.HasKeyOfCall) {
		c.Sized("key_of_call", 8*count(c, 8, len(t.KeyOfCall)), func() { tail(c, "key_of_call", &t.KeyOfCall) })
		if c.Parsing() {
			t.Authorisation.Layout(c) // they may come in either order
		}
	}
}

// Speech opens or pads an item of speech (PAS 0001-3-4, 5.4.2).
type Speech struct {
	Code            Op
	Block, Priority int
}

// Op implements [TSDU].
func (t *Speech) Op() Op { return t.Code }

// Layout implements [TSDU].
func (t *Speech) Layout(c *pdu.Codec) {
	pdu.Uint(c, "num_block", 8, &t.Block)
	c.Reserved(4)
	pdu.Uint(c, "transmit_priority", 4, &t.Priority)
}

// Signature opens the messages that say who talks.
type Signature struct{ Modifier, Value int }

func (s *Signature) layout(c *pdu.Codec) {
	pdu.Uint(c, "modifier_number", 4, &s.Modifier)
	pdu.Uint(c, "signature", 4, &s.Value)
}

// TalkingParty is TP_ADDRESS (PAS 0001-3-4, 6.4.2.1).
type TalkingParty struct {
	Signature
	Talker Address
}

// Op implements [TSDU].
func (*TalkingParty) Op() Op { return TPAddress }

// Layout implements [TSDU].
func (t *TalkingParty) Layout(c *pdu.Codec) {
	t.layout(c)
	t.Talker.layout(c, "rt_address")
}

// TalkerAlias is TP_ALIAS (PAS 0001-3-4, 6.4.2.2).
type TalkerAlias struct {
	Signature
	Alias [9]byte
}

// Op implements [TSDU].
func (*TalkerAlias) Op() Op { return TPAlias }

// Layout implements [TSDU].
func (t *TalkerAlias) Layout(c *pdu.Codec) {
	t.layout(c)
	octets(c, "rt_alias", t.Alias[:])
}
