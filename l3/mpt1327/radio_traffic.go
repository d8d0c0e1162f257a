package mpt1327

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/internal/recent"
	"github.com/trunkwave/trunkwave/mac/pdu"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

const (
	listening fsm.State = "listening"
	talking   fsm.State = "talking"
	including fsm.State = "including"
	releasing fsm.State = "releasing"

	userSpeaks   fsm.Event = "user speaks"
	presselOn    fsm.Event = "pressel on"
	presselOff   fsm.Event = "pressel off"
	periodicDue  fsm.Event = "TP"
	carrierSeen  fsm.Event = "carrier"
	clearedDown  fsm.Event = "cleared"
	lastBitSent  fsm.Event = "sent"
	expiryTN     fsm.Event = "TN"
	expiryTT     fsm.Event = "TT"
	expiryTSCLIM fsm.Event = "TSCLIM"
)

var inCall = fsm.In(listening, talking, including)

var trafficTable = fsm.Table[*trafficUse, Reception]{Name: "traffic channel", Initial: idle, Rows: slices.Concat(includeRows, []fsm.Row[*trafficUse, Reception]{
	{From: fsm.In(listening, including), On: carrierSeen, Do: func(t *trafficUse, _ Reception) { t.Start(expiryTN, t.radio.config.TN) }},
	{From: fsm.In(idle), On: sentToTraffic, To: listening, Do: (*trafficUse).arrive},
	{From: fsm.In(listening), On: userSpeaks, Do: func(t *trafficUse, _ Reception) { t.item = t.own; t.Fire(presselOn, Reception{}) }},
	{From: fsm.In(listening), On: presselOn, To: talking, Do: (*trafficUse).startItem},
	{From: fsm.In(talking), On: periodicDue, Do: (*trafficUse).sendPeriodic},
	{From: fsm.In(talking), On: presselOff, If: (*trafficUse).lastWord, To: releasing, Do: hangingUp("hung up")},
	{From: fsm.In(talking), On: presselOff, To: listening, Do: (*trafficUse).pause},
	{From: inCall, On: onHook, To: releasing, Do: hangingUp("hung up")},
	{From: inCall, On: expiryTT, To: releasing, Do: hangingUp("item too long")},
	{From: inCall, On: expiryTSCLIM, To: releasing, Do: hangingUp("call too long")},
	{From: fsm.In(releasing), On: lastBitSent, To: idle, Do: func(t *trafficUse, _ Reception) { t.radio.hunt.goTo(0) }},
	{From: inCall, On: clearedDown, To: idle, Do: (*trafficUse).clearDown},
	{From: inCall, On: expiryTN, To: idle, Do: func(t *trafficUse, _ Reception) { t.end("no signal"); t.radio.hunt.goTo(0) }},
	{On: switchedOff, To: idle},
})}

const (
	// reactionSeconds is how long a caller takes to start speaking.
	reactionSeconds = 0.4
	// burstSeconds is the length of a message of one codeword.
	burstSeconds = (phy.PreambleBits + phy.SyncBits + phy.CodewordBits) * bitSeconds
)

// trafficUse is a radio on a traffic channel (clause 9.2.3).
type trafficUse struct {
	*fsm.Machine[*trafficUse, Reception]
	radio *Radio
	rules MaintenanceParameters

	// grant is the GTC that began the call, at the time since.
	grant           GTC
	since           float64
	channel         int
	data, inhibited bool
	// own is the order that made the call, and item the one being spoken.
	own, item *Order
	inclusion
	// left holds a group call that the user has left, whose GTCs go on.
	left recent.Set[GTC]
}

func newTrafficUse(r *Radio) *trafficUse {
	t := &trafficUse{radio: r}
	t.Machine = trafficTable.New(t, r.out, 0)
	return t
}

// forgetBroadcasts returns to the defaults of clause 9.2.2.6.
func (t *trafficUse) forgetBroadcasts() { t.rules = MaintenanceParameters{} }

func (t *trafficUse) learn(b *BCAST) {
	if b.Topic == CallMaintenance {
		t.rules = b.Maintenance
	}
}

func (t *trafficUse) isCaller() bool { return t.grant.caller() == t.radio.config.Address }
func (t *trafficUse) isCalled() bool { return t.grant.called() == t.radio.config.Address }

// retune obeys a first GTC or a replacement (clauses 9.2.2.5 and 9.2.3.4).
func (t *trafficUse) retune(p *GTC) {
	t.channel, t.data, t.inhibited = p.Channel, p.Data, p.Called == ALLI && p.caller() != t.radio.config.Address
	t.Start(expiryTN, t.radio.config.TN)
}

func (t *trafficUse) arrive(m Reception) {
	t.since = t.Now()
	t.retune(&t.grant)
	t.radio.hunt.Fire(sentToTraffic, m)
	t.radio.out.Note("in a call on channel %d", t.channel)
	if t.own == nil {
		return
	}
	if t.own.Request.Succeed(); t.isCaller() {
		t.Start(userSpeaks, reactionSeconds)
	}
}

func (t *trafficUse) talk(o *Order) {
	switch {
	case !t.In(inCall...):
		o.Request.Fail("no call")
	case t.inhibited || !t.In(listening):
		o.Request.Fail("may not transmit")
	default:
		o.Request.Succeed()
		t.item = o
		t.Fire(presselOn, Reception{})
	}
}

// maintenance is so many of a MAINT (clause 9.2.3.1).
func (t *trafficUse) maintenance(count int, operation Operation) []pdu.PDU {
	label := t.radio.config.Address
	if !t.isCaller() && !t.isCalled() && !t.rules.OwnAddress {
		label = t.grant.called()
	}
	if t.data && operation != Disconnect {
		count = 0
	}
	return slices.Repeat([]pdu.PDU{&MAINT{Address: label, Channel: t.channel, Operation: operation}}, count)
}

// send returns how long the messages take.
func (t *trafficUse) send(messages ...pdu.PDU) float64 {
	if len(messages) > 0 {
		t.radio.air.Send(t.channel, t.Now()+keyingDelay, true, messages...)
	}
	return keyingDelay + float64(len(messages))*burstSeconds
}

func (t *trafficUse) startItem(Reception) {
	config := &t.radio.config
	t.Stop(expiryTN)
	opening := t.send(t.maintenance(config.NPON*bit(!t.rules.NoPresselOn), PresselOn)...)
	t.radio.air.Speak(t.channel, t.item.Speech)
	t.StartInState(presselOff, opening+t.item.Seconds)
	t.StartInState(expiryTT, config.TT)
	t.schedulePeriodic()
}

func (t *trafficUse) schedulePeriodic() {
	interval := float64(t.rules.Interval)
	if interval == 0 {
		interval = t.radio.config.TP
	}
	if !t.rules.NoPeriodic {
		t.StartInState(periodicDue, interval-burstSeconds)
	}
}

func (t *trafficUse) sendPeriodic(Reception) {
	t.send(t.maintenance(1, Periodic)...)
	t.schedulePeriodic()
}

// endItem returns the messages that close the item, if there is one.
func (t *trafficUse) endItem() []pdu.PDU {
	if t.item == nil {
		return nil
	}
	if t.item != t.own {
		t.item.Request.End("")
	}
	t.item = nil
	t.radio.air.Hush()
	return t.maintenance(t.radio.config.NPOFF, PresselOff)
}

func (t *trafficUse) lastWord(Reception) bool { return t.item == t.own && t.own.Hold == 0 }

func (t *trafficUse) pause(Reception) {
	if t.item == t.own {
		t.Start(onHook, t.own.Hold)
	}
	t.send(t.endItem()...)
	t.Start(expiryTN, t.radio.config.TN)
}

// hangingUp follows clause 9.2.3.5: a called member of a group leaves in silence.
func hangingUp(cause string) func(*trafficUse, Reception) {
	return func(t *trafficUse, _ Reception) {
		count := t.radio.config.ND1 * bit(t.isCalled())
		if t.isCaller() {
			count = t.radio.config.ND2
		}
		if count == 0 {
			t.noteLeft(t.grant)
		}
		closing := append(t.endItem(), t.maintenance(count, Disconnect)...)
		t.end(cause)
		t.StartInState(lastBitSent, t.send(closing...))
	}
}

func (t *trafficUse) noteLeft(p GTC) {
	p.Frame = 0
	t.left.Renew(p, t.Now(), 2*lateEntrySeconds)
}

// hasLeft reports whether a GTC repeats that of a call that the user has left.
func (t *trafficUse) hasLeft(p GTC) bool {
	p.Frame = 0
	_, left := t.left.Take(p, t.Now())
	if left {
		t.noteLeft(p)
	}
	return left
}

func (t *trafficUse) end(cause string) {
	t.endItem()
	t.endInclusion("call ended")
	t.StopAll()
	t.radio.out.Note("call ended: %s", cause)
	if t.own != nil {
		t.own.Request.End(cause)
	}
	t.own = nil
}

func (t *trafficUse) clearDown(m Reception) {
	t.end("cleared")
	control := 0
	if p, ok := m.PDU.(*CLEAR); ok {
		control = p.Control
	}
	t.radio.hunt.goTo(control)
}

func (t *trafficUse) switchOff(cause string) {
	if t.In(inCall...) {
		t.end(cause)
	}
	t.Fire(switchedOff, Reception{})
}

// fromHere checks the site label of a message (MPT 1343 clause 11.9.2.3.8). SIL is
// taken to be all of NDD.
func (t *trafficUse) fromHere(channel int, label SiteLabel) bool {
	return channel == t.channel && (!label.Present || label == t.radio.hunt.lastSystem.siteLabel())
}

func (t *trafficUse) hear(m Reception) {
	r, own := t.radio, t.radio.config.Address
	if !t.In(listening, including) {
		return
	}
	if !m.traffic {
		// The channel has gone back to control, unless this is the tail of the set-up.
		if t.Now() > t.since+1 {
			t.Fire(clearedDown, m)
		}
		return
	}
	switch p := m.PDU.(type) {
	case *CLEAR:
		if t.fromHere(p.Channel, p.Site) {
			t.Fire(clearedDown, m)
		}
	case *MAINT:
		t.obey(m, p)
	case *GTC:
		if p.caller() == own || p.called() == own || r.belongsTo(p.called()) {
			t.retune(p)
		}
	case *AHYP:
		if called := p.called(); called == own || called == t.grant.called() && !t.isCaller() || p.Called == ALLI {
			r.acknowledge(m, p.Parties, ACK, false)
		}
	case *AHY:
		if !p.ToCaller && p.called() == own {
			r.acknowledge(m, p.Parties, ACK, false)
		}
	case *AHYC:
		if p.called() == own {
			r.answerInterrogation(m, p)
		}
	}
	t.hearInclusion(m)
}

// obey follows clauses 9.2.3.3 and 9.2.3.7.
func (t *trafficUse) obey(m Reception, p *MAINT) {
	label := NewAddress(p.Address.Prefix(), p.Address.Ident())
	switch {
	case !t.fromHere(p.Channel, p.Site):
	case p.Operation == ClearOthers && label != t.grant.called() && label != t.grant.caller():
		t.Fire(clearedDown, m)
	case p.Operation == DisableTransmission:
		t.inhibited = t.inhibited || label == t.radio.config.Address || label == Address(ALLI) || label == t.grant.called() && !t.isCaller()
	}
}
