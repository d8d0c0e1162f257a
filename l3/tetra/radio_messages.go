package tetra

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// This file holds a radio's status and short data (14.5.5 and 29.3.3).

// reportSeconds is how long a text waits for its report: more than a radio in the
// deepest economy sleeps.
const reportSeconds = 45

type messages struct {
	reference  uint8
	unreported []unreported
	// lastToGroup arrived at lastAt. The network sends such a message more than once.
	lastToGroup fec.Bits
	lastAt      float64
}

type unreported struct {
	reference uint8
	until     float64
	request   *station.Request
}

// take removes and returns the request of a message reference, or nil.
func (m *messages) take(reference uint8) (request *station.Request) {
	if i := slices.IndexFunc(m.unreported, func(u unreported) bool { return u.reference == reference }); i >= 0 {
		request = m.unreported[i].request
		m.unreported = slices.Delete(m.unreported, i, i+1)
	}
	return request
}

func (m *messages) expire(now float64) {
	for len(m.unreported) > 0 && m.unreported[0].until <= now {
		m.take(m.unreported[0].reference).Fail("no report")
	}
}

// Send sends a message to the request's target. A text to one radio succeeds when
// that reports it received, and any other when the base station has it.
func (r *Radio) Send(request *station.Request, m ShortMessage) {
	if r.refuseOutOfService(request) {
		return
	}
	if t := &m.transport; t.is(sdsTransfer) {
		r.messages.reference++
		if t.reference, t.control = r.messages.reference, groupOrStandardReport; !request.Group {
			t.control |= wantsReceivedReport
			r.messages.unreported = append(r.messages.unreported, unreported{t.reference, r.now + reportSeconds, request})
		}
	}
	target := uint32(request.Target.Value)
	r.sendMessage(target, &m, mac.Outgoing{
		Emergency: m.status == some[uint16](emergencyStatus),
		Sent:      onAir(r.config.Observer, func() []l3.Event { return m.events(r.config.SSI, target, request.Group) }),
		Done: func(acknowledged bool) {
			switch {
			case m.wantsReport() && !acknowledged:
				r.messages.take(m.transport.reference).Fail(string(transferFailed))
			case !acknowledged:
				request.Fail(string(transferFailed))
			case !m.wantsReport():
				request.Succeed()
			}
		},
	})
}

func (r *Radio) sendMessage(target uint32, m *ShortMessage, out mac.Outgoing) {
	if m.status.present {
		r.send("U-STATUS", &uStatus{called: ssiParty(target), status: m.status.value}, out)
	} else {
		r.send("U-SDS-DATA", &uSDSData{called: ssiParty(target), data: m.shortData(&r.encoder)}, out)
	}
}

func (r *Radio) receive(msg *mac.Message, from uint32, m ShortMessage) {
	if t := &m.transport; t.is(sdsReport) {
		r.reported(t)
		return
	}
	if s := &r.messages; !r.individual(msg) {
		if slices.Equal(msg.SDU, s.lastToGroup) && r.now < s.lastAt+repeatWindow {
			return
		}
		s.lastToGroup, s.lastAt = append(s.lastToGroup[:0], msg.SDU...), r.now
	} else if m.wantsReport() {
		report := m.report(receivedByDestination)
		r.sendMessage(from, &report, mac.Outgoing{})
	}
	switch e := m.events(from, msg.Address.Value, false)[0].(*l3.Message); {
	case e.Status.Known:
		r.config.Observer.Note("status %d from %d", e.Status.Value, from)
	case e.Position != nil:
		r.config.Observer.Note("position %g, %g from %d", e.Position.Latitude, e.Position.Longitude, from)
	case e.Data != "":
		r.config.Observer.Note("data %s from %d", e.Data, from)
	default:
		r.config.Observer.Note("text %q from %d", e.Text, from)
	}
}

var deliveryFailures = map[deliveryStatus]string{
	unknownDestination: "unknown destination", destinationNotRegistered: "destination not registered",
	destinationNotReachable: "destination not reachable",
}

func (r *Radio) reported(t *transport) {
	// The ranges of table 29.16.
	const firstTemporary, firstFailure = 0x20, 0x40
	if t.status < firstTemporary {
		r.messages.take(t.reference).Succeed()
	} else if t.status >= firstFailure {
		r.messages.take(t.reference).Fail(cmp.Or(deliveryFailures[t.status], fmt.Sprintf("delivery status %d", t.status)))
	}
}
