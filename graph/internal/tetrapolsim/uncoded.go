package tetrapolsim

import (
	"fmt"
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

const (
	// passageSeconds is about what a frame takes to be sent and received.
	passageSeconds = 3 * phy.FrameSeconds
	// dachSeconds is the length of a message on the DACH (PAS 0001-3-1, 4.2.2.3).
	dachSeconds = 2 * phy.FrameSeconds

	noCoding = "whose coding is not public, so it can be simulated but not put on the air"
)

// passage is a message without a coding, on its way as it is.
type passage struct {
	carrier  *carrier
	from     *sim.Radio
	message  mac.Message
	arrival  float64
	collided bool
}

// goesUnheard reports whether a message is one of those by which a terminal gets onto
// the link. Without them there could be no transaction, so a band just lacks them.
func goesUnheard(name string) bool { return name == "RACH" || name == "D_TTI_ASSIGNMENT" }

func (c *carrier) pass(p *direction, from *sim.Radio, t float64, m *mac.Message) {
	name := m.PDU.Name()
	switch {
	case !p.InBand() || goesUnheard(name):
	case from == nil:
		c.Fail(fmt.Errorf("%s sends %s, %s", c.channel.Site.Name, name, noCoding))
	case !c.omitUncoded:
		c.Fail(fmt.Errorf("%s sends %s, %s: keep the uplink out of the band, or give the site \"uncoded: omit\"", from.Name, name, noCoding))
	}
	sent := &passage{carrier: c, from: from, message: *m, arrival: t + passageSeconds}
	if sent.message.Time = t; from != nil {
		if _, inRange := from.Level(c.channel.Site); !inRange {
			return
		}
		sent.arrival += uplinkLag
	}
	for _, other := range c.passing {
		if other.carrier == c && other.onDACH() && sent.onDACH() && math.Abs(other.message.Time-t) < dachSeconds-phy.FrameSeconds/2 {
			other.collided, sent.collided = true, true
		}
	}
	c.passing = append(c.passing, sent)
}

func (p *passage) onDACH() bool { return p.from != nil && p.message.Control.Command() == mac.DACH }

func (d *driver) deliverPassing(now float64) {
	for {
		i := slices.IndexFunc(d.passing, func(p *passage) bool { return p.arrival <= now })
		if i < 0 {
			return
		}
		p := d.passing[i]
		switch d.passing = slices.Delete(d.passing, i, i+1); {
		case p.collided || p.carrier.channel.Failed():
		case p.from == nil:
			p.carrier.radiosHear(&p.message)
		default:
			p.carrier.siteHears(&p.message)
		}
	}
}

// refuseForAir names, before the run, an action whose answer could not be sent.
func (d *driver) refuseForAir(a *sim.Action, answer string) {
	if d.OnAir {
		a.Settings.Fail("do", "%s needs %s, %s", a.Do, answer, noCoding)
	}
}
