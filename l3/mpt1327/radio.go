package mpt1327

import (
	"math/rand/v2"
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// RadioConfig is what is programmed into a radio (MPT 1343 table 6.1).
type RadioConfig struct {
	Address Address
	Groups  []Address
	// Serial is its security number, of 38 bits.
	Serial uint64
	User   station.User
	// Home gives its network, its home zone, and the code of its fall-back channel.
	Home SystemCode
	// Zones and Areas are where it may take service. With neither it may anywhere.
	Zones, Areas []int
	// Category is its control category, from 0 for A to 3 for D.
	Category int
	// ControlChannels make up the normal hunt, and AllChannels the comprehensive one.
	ControlChannels, AllChannels []int
	// FallBackChannel is 0 in a radio without fall-back mode.
	FallBackChannel      int
	MultipleRegistration bool
	// Forgetful drops even the prime registration at switch-off.
	Forgetful bool
	Parameters
}

// Transceiver is the part of a radio below layer 3.
type Transceiver interface {
	// Level measures a downlink's carrier, in dBm, if it has one.
	Level(channel int) (dBm float64, present bool)
	// Send sends messages back to back, with the first preamble at a time.
	Send(channel int, at float64, traffic bool, messages ...pdu.PDU)
	// Speak holds the carrier on with speech between any messages, until Hush.
	Speak(channel int, speech []int16)
	Hush()
}

// The bits from the start of a slot, or from the end of a message on a traffic
// channel, to a radio's preamble (clauses 6.2.1.3 and 6.2.2.2.1), and its link
// establishment time (clause 6.2.2.2).
const (
	slotDelay    = 36 * bitSeconds
	trafficDelay = 40 * bitSeconds
	keyingDelay  = 12 * bitSeconds
)

// idle is the state in which most machines start.
const idle fsm.State = "idle"

// Radio is a radio unit. It is off until [Radio.SwitchOn].
type Radio struct {
	config RadioConfig
	air    Transceiver
	out    station.Observer
	rng    *rand.Rand
	now    float64

	hunt         *hunt
	invitation   invitation
	registration *registration
	transaction  *transaction
	incoming     *incoming
	traffic      *trafficUse

	// switchedOn waits for service until serviceBy.
	switchedOn *station.Request
	serviceBy  float64
}

// NewRadio returns a radio that sends through air.
func NewRadio(config RadioConfig, air Transceiver, out station.Observer, rng *rand.Rand) *Radio {
	r := &Radio{config: config, air: air, out: out, rng: rng}
	r.hunt, r.registration, r.transaction = newHunt(r), newRegistration(r), newTransaction(r)
	r.incoming, r.traffic = newIncoming(r), newTrafficUse(r)
	return r
}

// SwitchOn starts the hunt. The request succeeds once the radio is in service.
func (r *Radio) SwitchOn(request *station.Request) {
	if !r.hunt.In(off) {
		request.Fail("already on")
		return
	}
	r.switchedOn, r.serviceBy = request, r.now+r.config.TC+r.config.TJ
	r.hunt.switchOn()
}

// SwitchOff ends all that the radio is doing, and keeps only its last control
// channel and its prime registration (MPT 1343 clauses 9.2.1 and 10.3.2.2).
func (r *Radio) SwitchOff(request *station.Request) {
	const cause = "switched off"
	r.reportService(cause)
	r.traffic.switchOff(cause)
	r.transaction.abandonAll(cause)
	r.incoming.Fire(abandoned, Reception{})
	r.registration.switchOff()
	r.hunt.Fire(switchedOff, Reception{})
	request.Succeed()
}

// reportService concludes the switching on, with success if there is no cause.
func (r *Radio) reportService(cause string) {
	if cause == "" {
		r.switchedOn.Succeed()
	} else {
		r.switchedOn.Fail(cause)
	}
	r.switchedOn = nil
}

// Tuned is the number of the channel that the radio is tuned to, or 0.
func (r *Radio) Tuned() int {
	if r.hunt.In(inTraffic) {
		return r.traffic.channel
	}
	return r.hunt.tuned
}

// Do takes a user's order. One that needs the control channel waits until the
// radio is in service and has finished those before it.
func (r *Radio) Do(o Order) {
	switch {
	case r.hunt.In(off):
		o.Request.Fail("switched off")
	case o.Kind == OrderTalk:
		r.traffic.talk(&o)
	case o.Kind == OrderInclude:
		r.traffic.include(&o)
	case o.Kind == OrderAnswer:
		conclude(o.Request, r.incoming.Fire(offHook, Reception{}), "not ringing")
	case o.Kind == OrderHangUp:
		done := r.traffic.Fire(onHook, Reception{}) || r.incoming.Fire(onHook, Reception{}) || r.transaction.cancel()
		conclude(o.Request, done, "no call")
	case o.Kind == OrderCallBack, o.Kind == OrderDoNotDisturb:
		r.incoming.set(o)
		o.Request.Succeed()
	default:
		r.transaction.add(&o)
	}
}

func conclude(request *station.Request, done bool, otherwise string) {
	if done {
		request.Succeed()
	} else {
		request.Fail(otherwise)
	}
}

// Advance moves time on, and starts whatever has become due.
func (r *Radio) Advance(now float64) {
	r.now = now
	r.hunt.Advance(now)
	r.traffic.Advance(now)
	r.incoming.Advance(now)
	r.registration.advance(now)
	r.transaction.advance(now)
	if r.inService() {
		r.reportService("")
	} else if now > r.serviceBy {
		r.reportService("no service")
	}
}

// Carrier says that the channel that the radio is tuned to has a carrier.
func (r *Radio) Carrier() { r.traffic.Fire(carrierSeen, Reception{}) }

// Hear takes a message from the channel that the radio is tuned to.
func (r *Radio) Hear(m Reception) {
	if r.hunt.In(inTraffic) {
		r.traffic.hear(m)
		return
	}
	if !r.hunt.hear(m) {
		return
	}
	switch p := m.PDU.(type) {
	case *GTC:
		r.considerGrant(m, p)
	case *BCAST:
		r.hunt.learn(p)
		if p.System == r.hunt.system {
			r.registration.learn(p)
			r.traffic.learn(p)
		}
	case *Aloha:
		r.invitation.learn(p)
		if p.Mask == individualMask && p.Address == r.config.Address {
			r.answerAloha(m, p)
		}
	case *Ack:
		r.registration.hearAck(p)
		r.transaction.hearAck(m, p)
	default:
		r.transaction.hearAhoy(m)
		r.incoming.hear(m)
	}
	r.registration.access.hear(m)
	r.transaction.access.hear(m)
}

// answerAloha answers an Aloha that names this radio (clause 7.4.1).
func (r *Radio) answerAloha(m Reception, p *Aloha) {
	switch own := r.config.Address; {
	case r.registration.access.demand(m), r.transaction.access.demand(m):
	case p.Kind == ALHR:
		r.registration.Fire(demanded, m)
	default:
		r.acknowledge(m, Parties{own.Prefix(), TSCI, own.Ident()}, ACKX, false)
	}
}

// inService reports whether the radio may ask for anything on a control channel.
func (r *Radio) inService() bool { return r.hunt.usable() && r.registration.valid() }

// maySend keeps a radio that is not registered to what registering needs (MPT 1343
// clause 10.2.3).
func (r *Radio) maySend(message pdu.PDU) bool {
	switch p := message.(type) {
	case *RQR, *SAMIS:
		return r.hunt.usable()
	case *Ack:
		return r.inService() || r.hunt.usable() && p.Called == REGI
	}
	return r.inService()
}

// reply sends a message in answer to m, and reports whether it could.
func (r *Radio) reply(m Reception, message pdu.PDU) bool {
	switch {
	case m.traffic:
		r.air.Send(r.Tuned(), m.End()+trafficDelay, true, message)
	case r.maySend(message):
		r.air.Send(r.Tuned(), m.nextSlot()+slotDelay, false, message)
	default:
		return false
	}
	return true
}

func (r *Radio) acknowledge(m Reception, parties Parties, kind AckKind, qualifier bool) bool {
	return r.reply(m, &Ack{Kind: kind, FromRadio: true, Parties: parties, Qualifier: qualifier})
}

// answerInterrogation sends the security number (clause 15.2).
func (r *Radio) answerInterrogation(m Reception, p *AHYC) {
	const restBits = 18
	if serial := r.config.Serial; p.Caller == TSCI && p.Descriptor == 0 && p.Slots == 1 {
		r.reply(m, &SAMIS{Address: Address(serial >> restBits), Rest: uint32(serial % (1 << restBits))})
	} else {
		r.acknowledge(m, p.Parties, ACKX, false)
	}
}

// belongsTo reports whether an address is one of the radio's groups, or everyone's.
func (r *Radio) belongsTo(a Address) bool {
	return a == Address(ALLI) || slices.Contains(r.config.Groups, a)
}

// selectedBy reports whether an Aloha or a MOVE applies (clauses 7.3.1 and 7.4.2).
func (r *Radio) selectedBy(a Address, mask uint8) bool {
	return mask <= individualMask && (a^r.config.Address)%(1<<mask) == 0 || mask == individualMask && slices.Contains(r.config.Groups, a)
}

// waiting reports whether the radio expects signalling for a call or transaction.
func (r *Radio) waiting() bool {
	a := r.transaction.current
	return a != nil && a.sent || !r.incoming.In(idle)
}
