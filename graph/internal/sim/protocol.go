// Package sim runs a scenario: its radios and controllers talk through real modems,
// a tick at a time. What they send can be rendered as a band, or only charted.
//
// A receiver knows a burst only some time after it began, and yet a radio may have
// to answer in the very next slot. So uplinks stay open for writing for a while
// after their time: radios are punctual, and controllers are a little slow.
package sim

import "github.com/trunkwave/trunkwave/l3/station"

// Protocol is how one protocol takes part in scenarios.
type Protocol struct {
	Name string
	// Rate is that of the IQ which its modulators make, at unit power.
	Rate float64
	// HalfWidthHz bounds a carrier's spectrum, and SymbolRate defines its Es/N0.
	HalfWidthHz, SymbolRate float64
	// ReceiveRate is that of the IQ which its receivers take, after a filter that
	// is flat to PassHz and stops from StopHz.
	ReceiveRate, PassHz, StopHz float64
	// Tick is the seconds between calls of [Driver.Tick].
	Tick float64
	// UplinkLag is for how many seconds after its time a radio may still send a burst.
	UplinkLag float64
	// MaxRadio, MaxGroup and MaxChannel bound identities and channel numbers.
	MaxRadio, MaxGroup, MaxChannel int64
	// Variant, if set, returns the protocol as the keys of a network's first site
	// change it, such as to another bit rate.
	Variant func(first *Site) *Protocol
	// New builds a network's stations from the Settings of its sites, channels and
	// radios. It reports mistakes through those, and may then return nil.
	New  func(*Network) Driver
	Busy Busy
}

// Driver joins one network's state machines to its paths.
type Driver interface {
	// Verbs are the actions that the network knows, by their names. They include
	// "on" and "off" for a radio.
	Verbs() map[string]Verb
	// Tick runs the stations at the time now, after their receivers have had the
	// downlinks up to now and the uplinks up to now - UplinkLag. It must leave each
	// continuous transmission written up to now + Tick at least.
	Tick(now float64) error
}

// Verb is a kind of action.
type Verb struct {
	// BySite is set for what an operator does at a site, as against a radio's user.
	BySite bool
	// Prepare reads and checks an action before the run, reporting mistakes through
	// its Settings. What it returns is called each time that the action is due,
	// just before a Tick, with a new copy of the action's request.
	Prepare func(*Action) func(now float64, request *station.Request)
}
