package tetrapol

import (
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
)

// Emergency sets up the cell's emergency open channel (5.7.7), or with signalled
// leaves what happens to the network (5.7.4). The user then talks on the channel
// that is announced, for the request's seconds if any.
func (r *Radio) Emergency(request *station.Request, talk TalkOptions, signalled bool) {
	op, guard, announcement := tsdu.UECHSetup, fsm.Event("T750"), fsm.Event("T759")
	if signalled {
		op, guard, announcement = tsdu.UEmergencyReq, "T75A", "T75C"
	}
	if !r.ready(request) {
		return
	}
	r.voice.Fire(hangUp, nil)
	p := &procedure{
		application: emergencyApplication, first: &tsdu.Typed{Code: op, Terminal: r.config.ID},
		guard: guard, secondGuard: guard, request: request,
	}
	p.done = func(tsdu.TSDU) {
		r.emergency = newTurn(request, talk, true)
		r.voice.Start(announcement, r.config.Parameters[string(announcement)])
	}
	p.failed = func(refusal tsdu.TSDU) {
		// 5.7.4.2 to 5.7.4.4, 5.7.7.2, 5.7.7.3
		turnedDown := refusal != nil && (refusal.Op() == tsdu.DEmergencyNak || causeOf(refusal) == tsdu.KeyError)
		if !p.cancelled && !turnedDown {
			r.service.Start(goDirect, lastWordSeconds)
		}
	}
	r.enqueue(p)
}

// notified alerts the user (5.5.3.1, 5.7.8.1), who joins unless they ignore calls.
func (r *Radio) notified(t tsdu.TSDU) {
	var initiator tsdu.Address
	group := int64(emergencyChannel)
	switch t := t.(type) {
	case *tsdu.EmergencyNotification:
		initiator, r.inEmergency = t.Initiator, r.config.User.Answer == station.Accept
	case *tsdu.CrisisNotification:
		if initiator = t.Initiator; len(t.Groups) > 0 {
			group = int64(t.Groups[0])
		}
	}
	if initiator != tsdu.RFSI(r.config.ID) {
		r.show("emergency from " + initiator.String())
	} else if r.voice.Running("T75C") {
		r.emergencyAnnounced(group)
	}
}

func (r *Radio) emergencyAnnounced(group int64) {
	turn := r.emergency
	r.emergency = nil
	r.voice.Stop("T759", "T75C")
	if r.inEmergency = r.inEmergency || group == emergencyChannel; turn.frames == 0 {
		turn.request.Succeed()
	} else {
		r.activate(&activationRequest{group: group, turn: turn})
	}
}

func (r *Radio) emergencyUnanswered(tsdu.TSDU) {
	r.emergency.request.Fail("no answer")
	r.emergency = nil
	r.service.Start(goDirect, 0)
}
