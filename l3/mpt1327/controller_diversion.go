package mpt1327

import (
	"cmp"
	"maps"
	"slices"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

// diversionKey is the speech or the data calls of a unit or group.
type diversionKey struct {
	blocked Address
	data    bool
}

func (j *job) isDiversion(pdu.PDU) bool { return j.kind == jobDiversion }

// divertedParty is whose calls a request diverts or returns (clause 12).
func (j *job) divertedParty() Address {
	if j.diversion.Cancel && j.to.Address != Address(DIVERTI) {
		return j.to.Address
	}
	return cmp.Or(j.blocked, j.caller())
}

func (j *job) mayDivert() bool {
	authorised := j.divertedParty() == j.caller() || slices.Contains(j.c.config.Dispatchers, j.caller())
	return authorised && (j.diversion.Cancel || j.divertedParty() != j.to.Address)
}

func (j *job) changeDiversions(pdu.PDU) {
	for _, data := range [...]bool{false, true} {
		switch key := (diversionKey{j.divertedParty(), data}); {
		case !j.diversion.Calls.cover(data):
		case !j.diversion.Cancel:
			j.c.diversions[key] = j.to
		case j.to.Address == Address(DIVERTI):
			maps.DeleteFunc(j.c.diversions, func(key diversionKey, to Destination) bool { return key.data == data && to.Address == j.caller() })
		default:
			delete(j.c.diversions, key)
		}
	}
	j.conclude(&Ack{Kind: ACK})
}

// isDiverted lets through the party that calls are diverted to, who has nowhere else
// to be sent, and the operator.
func (j *job) isDiverted(pdu.PDU) bool {
	to, is := j.c.diversions[diversionKey{j.to.Address, j.data}]
	return is && to.Address != j.caller() && j.parties.Caller != TSCI && !j.alerted
}

// redirect follows clause 9.1.1.4.
func (j *job) redirect(pdu.PDU) {
	to := j.c.diversions[diversionKey{j.to.Address, j.data}]
	group := j.c.isGroup(to.Address)
	ack := &Ack{Kind: ACKT, Parties: j.parties, Diversion: Diversion{Digits: to.Digits, Short: to.Digits == "", Extension: to.Extension}}
	ack.Called = to.Address.Ident()
	if ack.Called.IsUser() && (to.Address.Prefix() != ack.Prefix || group != j.c.isGroup(j.to.Address)) {
		ack.Called, ack.Diversion = IPFIXI, Diversion{Address: to.Address, Group: group}
	}
	j.conclude(ack)
}
