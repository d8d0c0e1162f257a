package tetra

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// This file holds what a [Radio] and a [Controller] share.

// The other values of table 14.80.
const (
	notGranted    grant = 0b01
	requestQueued grant = 0b10
)

// The other values of table 14.54.
const (
	pointToMultipoint communication = 0b01
	broadcastCall     communication = 0b11
)

// The values of table 14.55 that the stations send.
const (
	causeUser              disconnectCause = 1
	causeBusy              disconnectCause = 2
	causeNotReachable      disconnectCause = 3
	causeCongestion        disconnectCause = 5
	causeNotAllowed        disconnectCause = 6
	causeIncompatible      disconnectCause = 7
	causePreempted         disconnectCause = 9
	causeInvalidCall       disconnectCause = 10
	causeRejected          disconnectCause = 11
	causeTimer             disconnectCause = 13
	causeNetwork           disconnectCause = 14
	causeUnknownIdentity   disconnectCause = 16
	causeRestorationFailed disconnectCause = 19
)

// The values of table 16.67 that a radio sends.
const (
	roamingUpdate     updateType = 0
	periodicUpdate    updateType = 2
	itsiAttach        updateType = 3
	restorationUpdate updateType = 4
	demandUpdate      updateType = 6
)

const (
	// preemptivePriority is the lowest call priority that pre-empts (table 14.46), and
	// preemptiveDemand the lowest of a U-TX DEMAND (14.8.47).
	preemptivePriority = 12
	preemptiveDemand   = 2
	// callQueued is a call status (table 14.47).
	callQueued callStatus = 1
)

// The seconds of each call time-out (14.8.16) and set-up time-out (14.8.17). 0 is
// none, or the radio's own.
var (
	callTimeouts  = [16]float64{0, 30, 45, 60, 120, 180, 240, 300, 360, 480, 600, 720, 900, 1200, 1800}
	setupTimeouts = [8]float64{0, 1, 2, 5, 10, 20, 30, 60}
)

// encoder turns PDUs into bits, and keeps the first error.
type encoder struct {
	link mac.Link
	err  error
}

func (e *encoder) fail(err error) { e.err = cmp.Or(e.err, err) }

func (e *encoder) bits(p pdu.PDU) fec.Bits {
	bits, err := pdu.Encode(p)
	e.fail(err)
	return bits
}

// encode returns the TL-SDU of the PDU of that name.
func (e *encoder) encode(name string, body part) fec.Bits {
	for _, owner := range []entity{entityCMCE, entityMM, entityMLE} {
		forms := formsOf(owner, e.link)
		if i := slices.IndexFunc(forms, func(f form) bool { return f.name == name }); i >= 0 {
			return e.bits(&packet{entity: owner, form: &forms[i], body: body})
		}
	}
	e.fail(fmt.Errorf("%s: %w", name, pdu.ErrUnsupported))
	return nil
}

// enclose returns a PDU as it goes inside one of the MLE.
func (e *encoder) enclose(name string, body part) envelope {
	sdu := e.encode(name, body)
	return envelope{sdu: sdu[min(discriminatorBits, len(sdu)):]}
}

// withElement returns options that hold one element of type 3 or 4, by its name.
func withElement(kinds *elementKinds, name string, value part) options {
	for id, kind := range kinds {
		if kind.name == name {
			return options{elements: []element{{uint8(id), value}}}
		}
	}
	return options{}
}

func ssiParty(ssi uint32) party { return party{kind: bySSI, ssi: ssi} }

// onAir returns a function for [mac.Outgoing.Sent] that reports some events the first
// time that their PDU goes out on each carrier, which it puts in their FreqHz.
func onAir(observer station.Observer, events func() []l3.Event) func(int64) {
	var carriers []int64
	return func(hz int64) {
		if slices.Contains(carriers, hz) {
			return
		}
		carriers = append(carriers, hz)
		for _, e := range events() {
			e.Head().FreqHz = hz
			observer.Event(e)
		}
	}
}

// groupTruth describes a change of groups that has been accepted or refused.
func groupTruth(radio uint32, action l3.Action, result l3.Result, groups []uint32) []l3.Event {
	if len(groups) == 0 {
		return nil
	}
	e := &l3.Registration{Radio: int64(radio), Action: action, Result: result}
	for _, group := range groups {
		e.Groups = append(e.Groups, int64(group))
	}
	return []l3.Event{e}
}

// changeOf attaches or detaches one group.
func changeOf(group uint32, detach bool) groupChange {
	// The values of tables 16.48, 16.32 and 16.53.
	const untilNextITSIAttach, selectedGroup, userInitiated = 1, 4, 2
	return groupChange{gssi: group, detach: detach, lifetime: untilNextITSIAttach, classOfUsage: selectedGroup, reason: userInitiated}
}

// applied returns a list of groups after a change.
func (g *groupChange) applied(groups []uint32) []uint32 {
	groups = slices.DeleteFunc(groups, func(group uint32) bool { return group == g.gssi })
	if !g.detach {
		groups = append(groups, g.gssi)
	}
	return groups
}
