package tetrapolsim

import (
	"slices"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/l3/tetrapol"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

// radio is a terminal and its transmitter.
type radio struct {
	*sim.Radio
	driver   *driver
	terminal *tetrapol.Radio
	// speech is its transmission on a traffic channel, or nil.
	speech *transmitter
}

// readRadio adds a radio, and returns what the network knows of it, if anything.
func (d *driver) readRadio(given *sim.Radio, parameters tetrapol.Parameters) (s tetrapol.Subscriber, subscribed bool) {
	r, keys := &radio{Radio: given, driver: d}, given.Settings
	config := tetrapol.RadioConfig{
		ID: r.ID, Key: uint64(r.ID), Groups: r.Groups, User: r.User, Parameters: parameters, Cells: len(d.Sites),
		Level:    func(cell int) (float64, bool) { return r.Level(d.Sites[cell]) },
		Transmit: r.transmit, Observer: given, Rand: r.Rand,
	}
	s, subscribed = tetrapol.Subscriber{ID: r.ID, Key: config.Key}, true
	authentic, dataTerminal := true, true
	keys.Bool("subscribed", &subscribed)
	keys.Bool("barred", &s.Barred)
	keys.Bool("data_terminal", &dataTerminal)
	settings.Int(keys, "class", &config.Class, 0, 15)
	if keys.Bool("authentic", &authentic); !authentic {
		config.Key++
	}
	if r.ID == 0 && keys.Has("id") {
		keys.Fail("id", "a TETRAPOL terminal's identity is its nine digits, and cannot be 0")
	}
	config.NoData = !dataTerminal
	r.terminal = tetrapol.NewRadio(config)
	d.radios = append(d.radios, r)
	return s, subscribed
}

// carrier returns the channel that it is tuned to, or nil, and its uplink's coding.
func (r *radio) carrier() (*carrier, phy.Coding) {
	at := r.terminal.Tuned()
	i := slices.IndexFunc(r.driver.carriers, func(c *carrier) bool {
		return c.cell == at.Cell && at.Traffic == (c.index > 0) && (!at.Traffic || c.channel.Number == at.Channel)
	})
	if i < 0 {
		return nil, phy.Coding{}
	}
	c := r.driver.carriers[i]
	return c, phy.Coding{Band: c.band, Scrambling: at.UplinkCode, Mirrored: true}
}

// transmit sends a burst on the control channel, unless its time has passed.
func (r *radio) transmit(m *mac.Message) {
	c, coding := r.carrier()
	if c == nil || c.index > 0 || m.Time-rampSeconds < c.up.Earliest() {
		return
	}
	if c.log(&c.up, r.Radio, m.Time, m); m.Uncoded {
		return
	}
	frames, err := m.Frames(0)
	c.Fail(err)
	tx := keyUp(c.up.Path, r.Radio, m.Time, coding)
	for _, frame := range frames {
		c.Fail(tx.send(frame))
	}
	tx.keyDown()
}

// talk sends the next frame of speech, if there is one.
func (r *radio) talk(now float64) {
	frame, started, ok := r.terminal.Next()
	if !ok {
		if r.speech != nil {
			r.speech.keyDown()
		}
		r.speech = nil
		return
	}
	c, coding := r.carrier()
	if r.speech == nil {
		r.speech = keyUp(c.up.Path, r.Radio, now, coding)
	}
	if started != nil {
		c.log(&c.up, r.Radio, now, started)
	}
	c.Fail(r.speech.send(frame))
}
