package tetra

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// This file holds a radio's attachment of group identities (16.8.1 and 16.8.2).

const (
	idle    fsm.State = "IDLE"
	waiting fsm.State = "WAITING"

	changeGroups fsm.Event = "TNMM-ATTACH/DETACH GROUP IDENTITY"
	t353         fsm.Event = "T353"
)

var attachmentTable = fsm.Table[*Radio, input]{Name: "attachment", Initial: idle, Rows: []radioRow{
	{From: fsm.In(idle), On: changeGroups, To: waiting, Do: (*Radio).askForGroup},
	{From: fsm.In(waiting), On: "D-ATTACH/DETACH GROUP IDENTITY ACKNOWLEDGEMENT", To: idle, Do: (*Radio).groupAnswered},
	{From: fsm.In(waiting), On: t353, To: idle, Do: (*Radio).groupUnanswered},
	{From: fsm.In(waiting), On: transferFailed, To: idle, Do: (*Radio).groupUnanswered},
	{On: "D-ATTACH/DETACH GROUP IDENTITY", Do: (*Radio).groupsOrdered},
}}

// attachments holds the groups that the user wants, and those that the network has accepted.
type attachments struct {
	wanted, attached []uint32
	// asked is the user's requests, of which the first is under way.
	asked []*groupRequest
}

type groupRequest struct {
	groupChange
	request *station.Request
}

// Attach attaches the request's group.
func (r *Radio) Attach(request *station.Request) { r.changeGroup(request, false) }

// Detach detaches the request's group.
func (r *Radio) Detach(request *station.Request) { r.changeGroup(request, true) }

func (r *Radio) changeGroup(request *station.Request, detach bool) {
	if !detach && len(r.groups.wanted)+len(r.groups.asked) >= mostGroups {
		request.Fail("too many groups")
	} else if !r.refuseOutOfService(request) {
		r.groups.asked = append(r.groups.asked, &groupRequest{changeOf(uint32(request.Target.Value), detach), request})
		r.attachment.Fire(changeGroups, input{})
	}
}

// inGroup counts the group of a call, which its caller need not have attached (14.5.2.2.6).
func (r *Radio) inGroup(ssi uint32) bool {
	return slices.Contains(r.groups.attached, ssi) || r.call != nil && r.call.group && r.call.other == ssi
}

func uplinkChanges(groups []uint32, detach bool) options {
	list := &uplinkGroups{}
	for _, group := range groups {
		list.changes = append(list.changes, changeOf(group, detach))
	}
	return withElement(mmUplinkElements, "group_identity_uplink", list)
}

func (r *Radio) askForGroup(input) {
	asked := r.groups.asked[0]
	r.attachment.StartInState(t353, r.config.Parameters.T353)
	r.send("U-ATTACH/DETACH GROUP IDENTITY", &uAttach{options: uplinkChanges([]uint32{asked.gssi}, asked.detach)},
		mac.Outgoing{Done: ifLost(r.attachment, func() bool { return slices.Contains(r.groups.asked, asked) })})
}

// nextGroupRequest takes the request that has ended off the list, and starts the next.
func (r *Radio) nextGroupRequest() (ended *groupRequest) {
	if ended, r.groups.asked = r.groups.asked[0], r.groups.asked[1:]; len(r.groups.asked) > 0 {
		r.attachment.Fire(changeGroups, input{})
	}
	return ended
}

func (r *Radio) groupAnswered(in input) {
	p, asked := in.body.(*dAttachAcknowledgement), r.nextGroupRequest()
	if p.rejected {
		asked.request.Fail("refused")
	} else {
		r.groups.wanted, r.groups.attached = asked.applied(r.groups.wanted), asked.applied(r.groups.attached)
		asked.request.Succeed()
	}
	r.takeGroups(&p.options)
}

func (r *Radio) groupUnanswered(input) { r.nextGroupRequest().request.Fail(noAnswer) }

// takeGroups makes the changes that a PDU lists, and returns them.
func (r *Radio) takeGroups(o *options) []groupChange {
	list, _ := find[downlinkGroups](o)
	for _, change := range list.changes {
		r.groups.attached = change.applied(r.groups.attached)
	}
	return list.changes
}

func (r *Radio) groupsOrdered(in input) {
	p := in.body.(*dAttach)
	if p.detachAll {
		r.groups.wanted, r.groups.attached = nil, nil
	}
	changes := r.takeGroups(&p.options)
	for _, change := range changes {
		if r.groups.wanted = change.applied(r.groups.wanted); len(r.groups.wanted) > mostGroups {
			r.groups.wanted = r.groups.wanted[1:]
		}
	}
	if !p.wantsAcknowledgement {
		return
	}
	answer := &uAttachAcknowledgement{options: withElement(mmUplinkElements, "group_identity_uplink", &uplinkGroups{changes})}
	r.send("U-ATTACH/DETACH GROUP IDENTITY ACKNOWLEDGEMENT", answer, mac.Outgoing{Sent: onAir(r.config.Observer, func() []l3.Event {
		return changeTruth(r.config.SSI, changes, nil)
	})})
}

// changeTruth describes the changes that were accepted, and the attachments that were not.
func changeTruth(radio uint32, accepted []groupChange, refused []uint32) []l3.Event {
	var attached, detached []uint32
	for _, change := range accepted {
		if change.detach {
			detached = append(detached, change.gssi)
		} else {
			attached = append(attached, change.gssi)
		}
	}
	return slices.Concat(groupTruth(radio, l3.Attach, l3.Accepted, attached), groupTruth(radio, l3.Detach, l3.Accepted, detached),
		groupTruth(radio, l3.Attach, l3.Refused, refused))
}
