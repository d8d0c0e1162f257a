package mpt1327

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
)

const (
	requesting fsm.State = "requesting"
	waiting    fsm.State = "waiting"
	onDemand   fsm.State = "registering on demand"

	recordNeeded fsm.Event = "no record"
	progress     fsm.Event = "progress"
	accepted     fsm.Event = "ACK"
	denied       fsm.Event = "denied"
	refused      fsm.Event = "refused"
	accessFailed fsm.Event = "access failed"
	abandoned    fsm.Event = "abandoned"
	expiryTJ     fsm.Event = "TJ"
)

var registering = fsm.In(requesting, waiting, onDemand)

var registrationTable = fsm.Table[*registration, Reception]{Name: "registration", Initial: idle, Rows: []fsm.Row[*registration, Reception]{
	{From: fsm.In(idle), On: recordNeeded, To: requesting, Do: func(g *registration, _ Reception) { g.access.start(g.request()) }},
	{On: demanded, To: onDemand, Do: (*registration).answerDemand},
	{From: fsm.In(requesting, waiting), On: progress, To: waiting, Do: (*registration).wait},
	{From: registering, On: accepted, To: idle, Do: (*registration).accept},
	{From: registering, On: denied, To: idle, Do: (*registration).deny},
	{From: fsm.In(requesting, waiting), On: refused, To: idle, Do: (*registration).huntOn},
	{From: fsm.In(requesting), On: accessFailed, To: idle, Do: (*registration).huntOn},
	{From: fsm.In(waiting), On: expiryTJ, To: idle, Do: (*registration).huntOn},
	{From: fsm.In(onDemand), On: expiryWAIT, To: idle},
	{From: registering, On: abandoned, To: idle, Do: func(g *registration, _ Reception) { g.access.stop() }},
}}

// mostDenials is the length of the list of denied areas (MPT 1343 clause 10.2.2.1).
const mostDenials = 8

// registration keeps a radio's records, and registers it (MPT 1343 clause 10).
// Single registration is multiple registration with room for one record.
type registration struct {
	*fsm.Machine[*registration, Reception]
	radio  *Radio
	access *access

	// records has the prime one first, and room for NA.
	records []record
	room    int
	denied  []int
	// temporary is the last REG.
	temporary l3.Optional[bool]
}

type record struct {
	area int
	// null is set while the network's own record is in doubt.
	null      bool
	temporary l3.Optional[bool]
	// expires counts for all but the prime record.
	expires float64
}

func newRegistration(r *Radio) *registration {
	g := &registration{radio: r, room: 1}
	g.Machine = registrationTable.New(g, r.out, 0)
	g.access = newAccess(r, func() { g.makePrime(true) }, func() { g.Fire(accessFailed, Reception{}) })
	return g
}

func (g *registration) request() *RQR { return &RQR{Address: g.radio.config.Address} }

// area is that of the last confirmed channel.
func (g *registration) area() int { return g.radio.hunt.lastSystem.leading(g.radio.config.LA) }

func (g *registration) find(area int) int {
	return slices.IndexFunc(g.records, func(r record) bool { return r.area == area })
}

func (g *registration) holds(area int) bool {
	i := g.find(area)
	return i >= 0 && !g.records[i].null
}

func (g *registration) holdsAny() bool {
	return slices.ContainsFunc(g.records, func(r record) bool { return !r.null })
}

// valid reports whether the radio is registered, or need not be (MPT 1343 clause 10.3.3).
func (g *registration) valid() bool {
	return g.area() == 0 || g.radio.hunt.fallBack || g.holds(g.area())
}

func (g *registration) advance(now float64) {
	g.Advance(now)
	g.access.Advance(now)
	for last := len(g.records) - 1; last > 0 && g.records[last].expires <= now; last-- {
		g.records = g.records[:last]
	}
	if g.radio.hunt.usable() && !g.valid() {
		g.Fire(recordNeeded, Reception{})
	}
}

// makePrime gives the current area the prime record (MPT 1343 clause 10.3.4.1).
func (g *registration) makePrime(null bool) {
	if len(g.records) > 0 {
		g.records[0].expires = g.Now() + g.radio.config.TD
	}
	g.records = slices.DeleteFunc(g.records, func(r record) bool { return r.area == g.area() })
	g.records = slices.Insert(g.records, 0, record{area: g.area(), null: null, temporary: g.temporary})
	g.records = g.records[:min(len(g.records), g.room)]
}

// implicitly notes how a transaction ended in an area whose record is not the prime
// one: surely, or with the network's view in doubt (MPT 1343 clause 10.3.5).
func (g *registration) implicitly(sure bool) {
	if g.find(g.area()) > 0 && !g.radio.hunt.fallBack {
		g.makePrime(!sure)
	}
}

func (g *registration) hearAck(p *Ack) {
	switch {
	case p.Called != REGI || p.caller() != g.radio.config.Address:
	case p.Kind == ACK && !p.Qualifier:
		g.Fire(accepted, Reception{})
	case p.Kind == ACKI:
		g.Fire(progress, Reception{})
	case p.Kind == ACKX && p.Qualifier:
		g.Fire(refused, Reception{})
	case p.Kind == ACKX:
		g.Fire(denied, Reception{})
	}
}

func (g *registration) answerDemand(m Reception) {
	g.radio.reply(m, g.request())
	g.makePrime(true)
	g.StartInState(expiryWAIT, m.End()+(float64(g.radio.invitation.wait)+2.5)*slotSeconds-g.Now())
}

func (g *registration) wait(Reception) {
	g.access.stop()
	g.StartInState(expiryTJ, g.radio.config.TJ)
}

func (g *registration) accept(Reception) {
	g.access.stop()
	g.makePrime(false)
	g.radio.out.Note("registered in area %d", g.area())
}

func (g *registration) deny(m Reception) {
	g.denied = append(g.denied[max(0, len(g.denied)+1-mostDenials):], g.area())
	g.radio.out.Note("denied in area %d", g.area())
	g.huntOn(m)
}

// huntOn takes up the hunt where it stopped (MPT 1343 clause 9.4.1 h, j and k).
func (g *registration) huntOn(Reception) {
	g.access.stop()
	g.radio.hunt.next()
}

// learn applies MPT 1343 clause 10.3.7.
func (g *registration) learn(b *BCAST) {
	if b.Topic != RegistrationRules {
		return
	}
	if g.radio.config.MultipleRegistration && b.Registration.Records > 0 {
		g.room = int(b.Registration.Records)
		g.records = g.records[:min(len(g.records), g.room)]
	}
	g.temporary = l3.Some(b.Registration.Temporary)
	switch i := g.find(g.area()); {
	case i < 0:
	case !g.records[i].temporary.Known:
		g.records[i].temporary = g.temporary
	case g.temporary.Value:
		g.markTemporary()
	case g.records[i].temporary.Value:
		g.records[i].null = true
	}
}

// markTemporary labels the current area's record, away from the home zone (MPT 1343
// clauses 10.3.7 d and 10.3.8).
func (g *registration) markTemporary() {
	config, code := &g.radio.config, g.radio.hunt.system
	if i := g.find(code.leading(config.LA)); i >= 0 && code.leading(config.LZ) != config.Home.leading(config.LZ) {
		g.records[i].temporary = l3.Some(true)
	}
}

func (g *registration) switchOff() {
	g.Fire(abandoned, Reception{})
	g.records, g.denied, g.temporary = g.records[:min(len(g.records), bit(!g.radio.config.Forgetful))], nil, l3.Optional[bool]{}
	if len(g.records) > 0 {
		g.records[0].temporary.Known = true
	}
}
