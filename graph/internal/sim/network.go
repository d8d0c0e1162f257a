package sim

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"
)

// Network is the sites of one protocol that radios move between, and those radios.
type Network struct {
	Protocol *Protocol
	Sites    []*Site
	Radios   []*Radio
	// OnAir is set when the signal is the product. Otherwise only the exchange is,
	// and a message that has no known coding may be passed as it is.
	OnAir bool

	name     string
	scenario *Scenario
	journal  *journal
	driver   Driver
	paths    []*Path
	// due is the actions still to come, the soonest first.
	due   []occurrence
	ticks int64
	err   error
}

// Now returns the time of the current tick.
func (n *Network) Now() float64 { return float64(n.ticks) * n.Protocol.Tick }

// Radio returns the radio that has an identity, or nil.
func (n *Network) Radio(id int64) *Radio {
	if i := slices.IndexFunc(n.Radios, func(r *Radio) bool { return r.ID == id }); i >= 0 {
		return n.Radios[i]
	}
	return nil
}

// Party names an identity for the chart.
func (n *Network) Party(id int64, group bool) string {
	if group {
		return fmt.Sprint("group ", id)
	}
	if r := n.Radio(id); r != nil {
		return r.Name
	}
	return fmt.Sprint(id)
}

// Fail ends the run with an error after this tick, unless err is nil.
func (n *Network) Fail(err error) {
	if n.err == nil && err != nil {
		n.err = fmt.Errorf("%s at %.3f s: %w", n.name, n.Now(), err)
	}
}

// seedFor gives each use of chance its own stream, so that adding a site or a radio
// to a scenario changes no other's.
func (n *Network) seedFor(use string) uint64 {
	hash := fnv.New64a()
	fmt.Fprint(hash, n.scenario.Seed, "/", use)
	return hash.Sum64()
}

func (n *Network) randFor(use string) *rand.Rand { return rand.New(rand.NewPCG(n.seedFor(use), 0)) }

// runUntil ticks until every path is closed up to the time t.
func (n *Network) runUntil(t float64) error {
	for n.err == nil && n.Now()-n.Protocol.Tick-n.Protocol.UplinkLag < t {
		now := n.Now()
		for _, p := range n.paths {
			if p.uplink {
				p.close(now - n.Protocol.UplinkLag)
			} else {
				p.close(now)
			}
		}
		n.act(now)
		n.Fail(n.driver.Tick(now))
		n.ticks++
	}
	return n.err
}
