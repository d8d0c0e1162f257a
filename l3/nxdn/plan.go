package nxdn

import (
	"errors"
	"fmt"
	"slices"
)

// Parameters are the counters and the timers, in seconds, of Type-D's stations.
type Parameters struct {
	NrRet, NsRet int
	// Tr_hold has three values: after a lost frame, after a TX_REL without EOT, and
	// between the turns of a call in message trunking.
	TrHoldLost, TrHoldReleased, TrHoldMessage float64
	TrTch, TrAck, TrIdle, TrSite, TsAck       float64
	// TsFree is how long a radio tries to find a free repeater.
	TsFree float64
	// TResp, TRetry and NRetryMax are those of confirmed packets.
	TResp, TRetry float64
	NRetryMax     int
}

// DefaultParameters returns those of TS 1-F tables 18.1-1 and 18.1-2. The standard
// gives no value to the last four (clauses 9.1 and 12.5).
func DefaultParameters() Parameters {
	return Parameters{
		TrHoldLost: 1.2, TrHoldReleased: 2.6, TrHoldMessage: 7, TrTch: 60, TrAck: 5, TrIdle: 10, TrSite: 5, TsAck: 5,
		TsFree: 20, TResp: 2, TRetry: 6, NRetryMax: 4,
	}
}

// SitePlan is what a Type-D site's controller and its radios are programmed with.
type SitePlan struct {
	// Location is zero in a single trunked system (TS 1-F clause 4.2.2).
	Location  Location
	Area      uint8
	Repeaters []Repeater
	// Collect holds the collect repeater and the second one, or 0 (TS 1-F clause 5.2).
	Collect [2]uint8
	// Homes gives each prefix its home repeater (TS 1-F clause 5.1), and Secondary a
	// home repeater the one that stands in for it (clause 19.2).
	Homes, Secondary [noRepeater + 1]uint8
}

// Home returns the home repeater of a radio or a group.
func (p *SitePlan) Home(id uint16) uint8 { return p.Homes[id>>numberBits] }

func (p *SitePlan) check() error {
	if len(p.Repeaters) == 0 {
		return errors.New("a Type-D site needs a repeater")
	}
	for _, r := range p.Repeaters {
		if r.Number < 1 || r.Number > maxRepeater || p.repeater(r.Number) != r {
			return fmt.Errorf("repeater %d: each has its own number from 1 to %d", r.Number, maxRepeater)
		}
	}
	for _, number := range slices.Concat(p.Collect[:], p.Homes[:], p.Secondary[:]) {
		if p.repeater(number).Number != number {
			return fmt.Errorf("repeater %d has a role, but is not among the site's", number)
		}
	}
	return nil
}

func (p *SitePlan) multiSite() bool { return p.Location.System != 0 }

// repeater returns the zero value for a number that the site does not have.
func (p *SitePlan) repeater(number uint8) Repeater {
	if i := slices.IndexFunc(p.Repeaters, func(r Repeater) bool { return r.Number == number }); i >= 0 {
		return p.Repeaters[i]
	}
	return Repeater{}
}

// system is a location without its site code.
func (l Location) system() Location { return Location{Integrator: l.Integrator, System: l.System} }

// bars reports whether a general radio may not call or, for a session, register
// (TS 1-F clauses 19.7.2.1, 19.7.2.3 and 19.7.2.4).
func (r Restriction) bars(unit uint16, session bool) bool {
	inGroup := !r.Access || r.Groups>>(unit&numberMask%4)&1 != 0
	return r.Maintenance || inGroup && (session && r.Registration || !session && r.Calls)
}
