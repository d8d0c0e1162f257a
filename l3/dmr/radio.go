package dmr

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/internal/recent"
	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// RadioConfig is what is programmed into a radio.
type RadioConfig struct {
	ID Address
	// Groups are those that it subscribes to: up to 7, or one with PowerSave.
	Groups []Address
	// Network is the code of any site of its network. Category is 1 for A and 2 for
	// B, and AreaBits is DMRLA, or 0 for all of SITE (6.3.2.2).
	Network  SiteCode
	Category uint8
	AreaBits int
	// ShortHunt lists the likely control channels, and Channels all of the network's,
	// of which there is at least one.
	ShortHunt, Channels []int
	// PowerSave is PowerSave_RQ (table 6.13).
	PowerSave uint8

	Key           Key
	Authenticator Authenticator
	// ChallengesStun has it authenticate a site that stuns or revives it.
	ChallengesStun bool
	// These take features away. NoStun covers kill.
	NoDuplex, NoStun, NoPolling bool

	// Position, Status and Reply are its answers to polls.
	Position *l3.Position
	Status   uint8
	Reply    string

	User       station.User
	Parameters Parameters
	Rand       *rand.Rand
	Observer   station.Observer
}

type (
	radioTable   = fsm.Table[*Radio, radioInput]
	radioRow     = fsm.Row[*Radio, radioInput]
	radioMachine = fsm.Machine[*Radio, radioInput]
)

// radioInput is what comes with an event: a message, or whether a slot is free.
type radioInput struct {
	Reception
	free bool
}

// The state in which most machines rest, and events that several take.
const (
	stIdle fsm.State = "Idle"

	evSlot    fsm.Event = "inbound slot"
	evGrant   fsm.Event = "channel grant"
	evHangUp  fsm.Event = "hang up"
	evCancel  fsm.Event = "cancel"
	evAck     fsm.Event = "acknowledgement"
	evUDT     fsm.Event = "UDT"
	evStopped fsm.Event = "switched off"
)

// Radio is a Tier III mobile station (clause 6). It is off until SwitchOn. Each
// method that takes a request reports to it.
type Radio struct {
	config RadioConfig
	now    float64

	acquisition, access, called, payload *radioMachine

	hunt         hunt
	control      controlChannel
	registration registration
	sleep        sleep
	attempt      attempt
	incoming     Ahoy
	session      session
	// left is the grant of a group call that the user has left (6.6.2.4.1).
	left Grant

	groups  []Address
	dynamic dynamicGroups
	// order is a stun, revive or kill that waits for the site's answer to a challenge.
	order           Ahoy
	challenge       Address
	stunned, killed bool

	// outbox goes before all else, one to a slot. A nil leaves a slot empty.
	outbox  []*Transmission
	packets uint16
	noted   recent.Set[string]
}

// NewRadio returns a radio at time 0.
func NewRadio(config RadioConfig) *Radio {
	r := &Radio{config: config, groups: slices.Clone(config.Groups)}
	r.hunt.short = slices.Clone(config.ShortHunt)
	r.acquisition = acquisitionTable.New(r, config.Observer, 0)
	r.access = accessTable.New(r, config.Observer, 0)
	r.called = calledTable.New(r, config.Observer, 0)
	r.payload = radioPayloadTable.New(r, config.Observer, 0)
	return r
}

// Tuned returns what the radio listens to, if it is on, and whether it transmits
// with offset timing.
func (r *Radio) Tuned() (to Tuning, offset, on bool) {
	if r.acquisition.In(stOnPayload) {
		return r.session.tuning(), r.session.duplex(), true
	}
	if r.acquisition.In(stConfirmed) {
		return r.control.Tuning, false, true
	}
	return Tuning{Channel: r.hunt.channel}, false, !r.acquisition.In(stOff)
}

// ColourCode is that of the site, which the radio's bursts carry (6.3.2.4).
func (r *Radio) ColourCode() int { return r.control.colourCode }

// Advance moves the radio's time on.
func (r *Radio) Advance(now float64) {
	r.now = now
	for _, m := range [...]*radioMachine{r.acquisition, r.access, r.called, r.payload} {
		m.Advance(now)
	}
	r.keepRegistered()
	r.startNextJob()
}

// Hear takes a message from the channel that the radio is tuned to.
func (r *Radio) Hear(message Reception) {
	in := radioInput{Reception: message}
	switch {
	case r.acquisition.In(stOnPayload):
		r.receiveOnPayload(in)
	case r.acquisition.In(stConfirmed):
		if in.PDU != nil && !r.asleep(in.Time) && (in.Kind == mac.ShortLC || in.Slot == r.control.Slot) {
			r.receiveOnControl(in)
		}
	default:
		if _, ok := in.PDU.(*Aloha); ok {
			r.acquisition.Fire(evAloha, in)
		}
	}
}

func (r *Radio) receiveOnControl(in radioInput) {
	r.acquisition.Fire(evSignal, in)
	switch p := in.PDU.(type) {
	case *Aloha:
		r.acquisition.Fire(evAloha, in)
	case *Move:
		r.acquisition.Fire(evMove, in)
	case *SystemParameters:
		r.sleep.synchronize(p, in.Time)
	case *Broadcast:
		r.receiveBroadcast(p, in)
	case *Grant:
		r.receiveGrant(p, in)
	case *Ahoy:
		r.receiveAhoy(p, in)
	case *Ack:
		r.receiveAck(p, in)
	case *UDTHeader:
		if r.addressed(p.Target, p.Group) {
			r.stayAwake()
		}
	case *UDT:
		r.receiveUDT(p, in)
	case *Poll:
		r.answerPoll(p)
	}
}

// Next offers the radio the next inbound slot of its logical channel, once what
// it sent before is out. free is what the CACH has said of that slot. It may
// return nil.
func (r *Radio) Next(free bool) *Transmission {
	if len(r.outbox) == 0 {
		if r.acquisition.In(stOnPayload) {
			r.payload.Fire(evSlot, radioInput{free: free})
		} else if r.acquisition.In(stConfirmed) {
			r.access.Fire(evSlot, radioInput{free: free})
		}
	}
	if len(r.outbox) == 0 {
		return nil
	}
	next := r.outbox[0]
	r.outbox = r.outbox[1:]
	r.stayAwake()
	if r.killed && len(r.outbox) == 0 {
		r.stop("killed")
	}
	return next
}

func (r *Radio) send(p pdu.PDU) { r.outbox = append(r.outbox, carrying(p)) }

func (r *Radio) acknowledge(to Address, reason Reason) {
	r.send(&Ack{Opcode: OpAckUp, Response: r.control.System.responseCheck(), Reason: reason, Parties: r.to(to)})
}

func (r *Radio) to(target Address) Parties { return Parties{Target: target, Source: r.config.ID} }

func (r *Radio) addressed(target Address, group bool) bool {
	if !group {
		return target == r.config.ID
	}
	return target >= allOfSite || slices.Contains(r.groups, target) || r.dynamic.has(target)
}

func (r *Radio) timer(name fsm.Event) float64 { return r.config.Parameters.of(name) }

// note tells the user something, unless it is only the site repeating itself.
func (r *Radio) note(format string, args ...any) {
	const repeatsWithin = 2
	if text := fmt.Sprintf(format, args...); !r.noted.Seen(text, r.now, repeatsWithin) {
		r.config.Observer.Note("%s", text)
	}
}

// usable fails a request that the radio is in no state to take.
func (r *Radio) usable(user *station.Request) bool {
	switch {
	case r.acquisition.In(stOff) || r.registration.switchingOff != nil:
		user.Fail("the radio is off")
	case r.stunned:
		user.Fail("the radio is stunned")
	default:
		return true
	}
	return false
}
