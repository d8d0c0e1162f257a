package tetra

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// mobility reports the registrations and group attachments in an MM PDU.
func (m *Monitor) mobility(msg *mac.Message, body part) {
	radio := subscriber(msg)
	events := registrationsOf(body)
	if !radio.Known || len(events) == 0 || m.repeated(msg, repeatWindow) {
		return
	}
	for _, event := range events {
		event.Header, event.Radio = m.at, radio.Value
		for _, group := range event.Groups {
			m.learnKind(l3.Some(group), true)
		}
		if event.Action == l3.Register {
			m.learnKind(radio, false)
		}
		m.out.Emit(event)
	}
}

func registrationsOf(body part) []*l3.Registration {
	switch p := body.(type) {
	case *uLocationUpdateDemand:
		event := registration(l3.Requested, p.kind.String())
		if p.ssi.present {
			event.Details = append(event.Details, pdu.IntField("issi", p.ssi.value))
		}
		groups, _ := find[groupLocationDemand](&p.options)
		return append([]*l3.Registration{event}, requestedGroups(&groups.options, groups.detachAll)...)
	case *dLocationUpdateAccept:
		event := registration(l3.Accepted, p.kind.String())
		if p.alias.present {
			event.Details = append(event.Details, pdu.IntField("assigned_ssi", p.alias.value))
		}
		groups, _ := find[groupLocationAccept](&p.options)
		return append([]*l3.Registration{event}, answeredGroups(&groups.answer)...)
	case *dLocationUpdateReject:
		event := registration(l3.Refused, p.kind.String())
		event.Cause = p.cause.String()
		return []*l3.Registration{event}
	case *uITSIDetach:
		return []*l3.Registration{{Action: l3.Deregister, Result: l3.Requested}}
	case *uAttach:
		return requestedGroups(&p.options, p.detachAll)
	case *dAttachAcknowledgement:
		return orUnlisted(answeredGroups(p), p.rejected)
	case *dAttach:
		return orderedGroups(p)
	case *uAttachAcknowledgement:
		groups, _ := find[uplinkGroups](&p.options)
		return orUnlisted(groupEvents(groups.changes, answer[uplinkDetachment](p.rejected)), p.rejected)
	}
	return nil
}

func registration(result l3.Result, kind string) *l3.Registration {
	return &l3.Registration{Action: l3.Register, Result: result, Details: pdu.Fields{pdu.TextField("type", kind)}}
}

// outcome is what a change of one group amounts to.
type outcome struct {
	action l3.Action
	result l3.Result
	cause  string
}

type detachment interface {
	~uint8
	String() string
}

// order reads the changes of a request or command.
func order[D detachment](result l3.Result) func(*groupChange) outcome {
	return func(g *groupChange) outcome {
		if g.detach {
			return outcome{l3.Detach, result, D(g.reason).String()}
		}
		return outcome{l3.Attach, result, ""}
	}
}

// answer reads the changes of an acknowledgement, where a detachment is how an
// attachment is refused (annex G.1, rules 5 and 7).
func answer[D detachment](rejected bool) func(*groupChange) outcome {
	return func(g *groupChange) outcome {
		if g.detach && rejected {
			return outcome{l3.Attach, l3.Refused, D(g.reason).String()}
		}
		return order[D](l3.Accepted)(g)
	}
}

// groupEvents makes one event of the groups that share an outcome.
func groupEvents(changes []groupChange, outcomeOf func(*groupChange) outcome) []*l3.Registration {
	var events []*l3.Registration
	for i := range changes {
		o := outcomeOf(&changes[i])
		at := slices.IndexFunc(events, func(e *l3.Registration) bool { return o == outcome{e.Action, e.Result, e.Cause} })
		if at < 0 {
			at, events = len(events), append(events, &l3.Registration{Action: o.action, Result: o.result, Cause: o.cause})
		}
		events[at].Groups = append(events[at].Groups, int64(changes[i].onAir()))
	}
	return events
}

func requestedGroups(o *options, detachAll bool) []*l3.Registration {
	groups, _ := find[uplinkGroups](o)
	return replacing(groupEvents(groups.changes, order[uplinkDetachment](l3.Requested)), detachAll, l3.Requested)
}

func answeredGroups(p *dAttachAcknowledgement) []*l3.Registration {
	groups, _ := find[downlinkGroups](&p.options)
	return groupEvents(groups.changes, answer[downlinkDetachment](p.rejected))
}

// orderedGroups reads a change by the network, which stands unless the radio is
// asked to answer.
func orderedGroups(p *dAttach) []*l3.Registration {
	result := l3.Accepted
	if p.wantsAcknowledgement {
		result = l3.Requested
	}
	groups, _ := find[downlinkGroups](&p.options)
	events := replacing(groupEvents(groups.changes, order[downlinkDetachment](result)), p.detachAll, result)
	for _, event := range events {
		event.Details = append(event.Details, pdu.BoolField("by_network", true))
	}
	return events
}

// replacing marks a change that first detaches all groups (table 16.49).
func replacing(events []*l3.Registration, detachAll bool, result l3.Result) []*l3.Registration {
	if !detachAll {
		return events
	}
	if len(events) == 0 {
		events = append(events, &l3.Registration{Action: l3.Detach, Result: result})
	}
	events[0].Details = pdu.Fields{pdu.BoolField("detach_all", true)}
	return events
}

// orUnlisted stands in for an acknowledgement that names no groups, as one that
// accepts them all need not (annex G.1, rule 6).
func orUnlisted(events []*l3.Registration, rejected bool) []*l3.Registration {
	if len(events) > 0 {
		return events
	}
	event := &l3.Registration{Action: l3.Attach, Result: l3.Accepted}
	if rejected {
		event.Result = l3.Refused
	}
	event.Details = pdu.Fields{pdu.BoolField("as_requested", true)}
	return []*l3.Registration{event}
}
