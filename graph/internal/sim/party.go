package sim

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
)

// party is what a site and a radio share. It is their [station.Observer].
type party struct {
	Name string
	// Settings holds the keys that are the protocol's to read.
	Settings *settings.Map
	// Rand is the party's own source of chance.
	Rand *rand.Rand

	network *Network
	// home is where its events are said to happen.
	home  *Site
	luck  *rand.Rand
	drops []drop
	calls map[int]l3.Call
}

// drop is an order to lose some PDUs of one name, after letting some through.
type drop struct {
	name        string
	skip, count int
}

func (n *Network) newParty(name string, keys *settings.Map) party {
	return party{
		Name: name, Settings: keys, Rand: n.randFor(name), network: n,
		luck: n.randFor(name + "/loss"), calls: map[int]l3.Call{},
	}
}

// Event implements [station.Observer].
func (p *party) Event(e l3.Event) {
	h := e.Head()
	h.T = cmp.Or(h.T, p.network.Now())
	if call, ok := e.(*l3.Call); ok && !p.renumber(call) {
		return
	}
	p.network.journal.truth(p.home.Channels[0].Downlink, e)
}

// renumber gives a call its number in the run, and reports whether it is known.
func (p *party) renumber(call *l3.Call) bool {
	own := call.Number
	start, open := p.calls[own]
	if call.Phase == l3.Start {
		p.network.journal.calls++
		call.Number = p.network.journal.calls
		p.calls[own] = *call
		return true
	}
	if call.Number = start.Number; call.Phase == l3.End {
		call.Duration = l3.Some(rounded(call.T - start.T))
		delete(p.calls, own)
	}
	return open
}

// Note implements [station.Observer].
func (p *party) Note(format string, args ...any) {
	p.record(station.Noted, "", fmt.Sprintf(format, args...))
}

// Transition implements [station.Observer].
func (p *party) Transition(machine, from, event, to string) {
	p.record(station.Moved, machine, fmt.Sprintf("%s -> %s on %s", from, to, event))
}

func (p *party) record(kind station.RecordKind, name, text string) {
	p.network.journal.record(station.Record{Kind: kind, T: p.network.Now(), From: p.Name, BySite: p == &p.home.party, Name: name, Text: text})
}

func (p *party) receives(name string, blocks int, blockLoss float64) bool {
	if i := slices.IndexFunc(p.drops, func(d drop) bool { return strings.EqualFold(d.name, name) }); i >= 0 {
		d := &p.drops[i]
		if d.skip--; d.skip < 0 {
			if d.count--; d.count == 0 {
				p.drops = slices.Delete(p.drops, i, i+1)
			}
			p.record(station.Dropped, name, "")
			return false
		}
	}
	return blockLoss == 0 || p.luck.Float64() < math.Pow(1-blockLoss, float64(blocks))
}

// Site is a base station.
type Site struct {
	party
	// Channels has at least one, in the scenario's order.
	Channels    []*Channel
	impairments impairments
}

// Receives says whether the site gets a PDU, of so many blocks, that the receiver
// of one of its uplinks has decoded. Ask once for each.
func (s *Site) Receives(name string, blocks int) bool {
	return s.receives(name, blocks, s.impairments.blockLoss)
}

// Channel returns the site's channel of that number, or nil.
func (s *Site) Channel(number int) *Channel {
	if i := slices.IndexFunc(s.Channels, func(c *Channel) bool { return c.Number == number }); i >= 0 {
		return s.Channels[i]
	}
	return nil
}

// Channel is a pair of frequencies.
type Channel struct {
	Site             *Site
	Number           int
	Downlink, Uplink *Path
	// Settings holds the keys that are the protocol's to read.
	Settings *settings.Map
	failed   bool
}

// Failed reports whether the scenario has put the channel out of order. It then
// carries nothing, whatever is sent.
func (c *Channel) Failed() bool { return c.failed }

// CheckNumber is for protocols whose radios tune by number, from 1: a number must
// then mean one frequency in all of a network.
func (c *Channel) CheckNumber() {
	if c.Number == 0 {
		c.Settings.Fail("number", "this protocol numbers its channels from 1")
	}
	sites := c.Site.network.Sites
	for _, site := range sites[:slices.Index(sites, c.Site)] {
		if other := site.Channel(c.Number); other != nil && other.Downlink.FreqHz != c.Downlink.FreqHz {
			c.Settings.Fail("number", "channel %d is on another frequency at %s: give each frequency of a network its own \"number\"", c.Number, site.Name)
		}
	}
}

// Radio is a subscriber's radio. It is off until its "on" action.
type Radio struct {
	party
	ID     int64
	Groups []int64
	User   station.User

	// levels holds the sites in range.
	levels map[*Site]float64
	// Its gain and error keep bursts that collide from adding up coherently.
	gain    float64
	errorHz float64
}

// Home returns the site that the scenario puts the radio at first.
func (r *Radio) Home() *Site { return r.home }

// Level returns how strong a site is at the radio, in dBm, and whether it is in range.
func (r *Radio) Level(s *Site) (dBm float64, inRange bool) {
	dBm, inRange = r.levels[s]
	return dBm, inRange
}

// Receives says whether the radio gets a PDU, of so many blocks, that the receiver
// of a site's downlink has decoded. Ask once for each, if the radio is tuned there.
func (r *Radio) Receives(from *Site, name string, blocks int) bool {
	_, inRange := r.levels[from]
	return inRange && r.receives(name, blocks, from.impairments.blockLoss)
}
