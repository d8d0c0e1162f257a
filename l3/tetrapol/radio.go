package tetrapol

import (
	"math/rand/v2"
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

// RadioConfig is what is programmed into a terminal, and what is around it.
type RadioConfig struct {
	// ID is the nine digits of its address.
	ID     int64
	Key    uint64
	Groups []int64
	// Class is its registration class (5.3.1.2).
	Class int
	// NoData is set if no data terminal is connected to it.
	NoData     bool
	User       station.User
	Parameters Parameters
	// Cells is how many control channels it knows, and Level how strong each is, in dBm.
	Cells int
	Level func(cell int) (dBm float64, inRange bool)
	// Transmit sends a message on the control channel, from its Time on.
	Transmit func(*mac.Message)
	Observer station.Observer
	Rand     *rand.Rand
}

// Tuning is where a terminal is.
type Tuning struct {
	// Cell is -1 when it is on none.
	Cell    int
	Traffic bool
	// Channel and DownlinkCode are those of a traffic channel.
	Channel                  int
	DownlinkCode, UplinkCode uint8
}

type (
	radioMachine = fsm.Machine[*Radio, tsdu.TSDU]
	radioTable   = fsm.Table[*Radio, tsdu.TSDU]
	radioRow     = fsm.Row[*Radio, tsdu.TSDU]
)

// Radio is a terminal, the standard's RT.
type Radio struct {
	config RadioConfig
	faults
	control *mac.Terminal
	tuning  Tuning
	now     float64

	service, transaction, voice *radioMachine
	registration
	connection connection
	// procedure is the transaction that it has opened, and waiting those to come.
	procedure *procedure
	waiting   []*procedure
	participation
	stream mac.Stream
}

// NewRadio returns a terminal that is switched off.
func NewRadio(config RadioConfig) *Radio {
	config.Groups = slices.Clone(config.Groups)
	r := &Radio{config: config, tuning: Tuning{Cell: -1}}
	r.control = mac.NewTerminal(mac.Handler{Message: r.receive, Broken: r.linkBroken}, config.Transmit,
		int(config.Parameters["access_tries"]), config.Rand)
	r.connection = connection{faults: &r.faults, link: &r.control.DataLink}
	r.service = serviceTable.New(r, config.Observer, 0)
	r.transaction = transactionTable.New(r, config.Observer, 0)
	r.voice = voiceTable.New(r, config.Observer, 0)
	return r
}

// Tuned returns the channel that the terminal is on.
func (r *Radio) Tuned() Tuning { return r.tuning }

// Address returns the terminal's present address on the link.
func (r *Radio) Address() mac.Address { return r.control.Address() }

// Advance moves time on, and returns any fault in what was sent.
func (r *Radio) Advance(now float64) error {
	r.now = now
	r.service.Advance(now)
	if r.transaction.In(requested) && r.control.Busy() {
		// The wait for D_ACK begins once the link has delivered the request, or believes so.
		start(r.transaction, r.config.Parameters, "T504")
	}
	r.transaction.Advance(now)
	r.voice.Advance(now)
	r.startWaiting()
	if r.tuning.Cell >= 0 && !r.tuning.Traffic {
		r.control.Advance(now)
	}
	return r.err
}

// Hear takes a message from the downlink that the terminal is tuned to.
func (r *Radio) Hear(m *mac.Message) {
	if !r.tuning.Traffic {
		r.service.Start(cellLost, silentCellSeconds)
		r.control.Hear(m)
		return
	}
	r.HearSpeech()
	if t := tsduOf(m, true); t != nil && r.addressed(m.Address) {
		r.datagram(m.Address, t)
	}
}

// HearSpeech tells the terminal that its traffic channel has sent a frame.
func (r *Radio) HearSpeech() { r.voice.Start(channelLost, silentChannelSeconds) }

// Next returns the next frame for the traffic channel, and any message that
// starts with it, if the terminal is talking.
func (r *Radio) Next() (frame phy.Frame, started *mac.Message, ok bool) {
	if r.stream.Len() == 0 && r.voice.In(talking) {
		r.speak()
	}
	if ok = r.stream.Len() > 0; ok {
		frame, started = r.stream.Next()
	}
	return frame, started, ok
}

func (r *Radio) addressed(to mac.Address) bool {
	if group, ok := to.Group(); ok {
		return slices.Contains(r.config.Groups, int64(group))
	}
	return to == mac.AllStations || to == r.control.Address()
}

func (r *Radio) receive(m *mac.Message) {
	t := tsduOf(m, true)
	switch {
	case t == nil:
	case m.Kind == mac.Datagram:
		if r.addressed(m.Address) {
			r.datagram(m.Address, t)
		}
	case m.TPDU == mac.CR:
		r.yield(t)
		r.connection.accept(m)
		if !r.transaction.Fire(on(t.Op()), t) {
			r.transaction.Fire(unknownRequest, t)
		}
	case r.connection.continues(m):
		r.transaction.Fire(on(t.Op()), t)
	}
}

func (r *Radio) datagram(to mac.Address, t tsdu.TSDU) {
	r.showMessage(to, t)
	r.service.Fire(on(t.Op()), t)
	r.voice.Fire(on(t.Op()), t)
}

// ready reports whether the user may ask for a service, and fails the request if not.
func (r *Radio) ready(request *station.Request) bool {
	switch {
	case r.service.In(switchedOff, switchingOff):
		request.Fail("switched off")
	case r.service.In(barred, directMode, unregistered):
		request.Fail("not in service")
	case r.trafficDisabled:
		request.Fail("traffic disabled")
	default:
		return true
	}
	return false
}

// sendShort sends a message on the DACH once the terminal is free to.
func (r *Radio) sendShort(t tsdu.TSDU, request *station.Request, delivered func()) {
	r.enqueue(&procedure{first: t, short: true, request: request, done: func(tsdu.TSDU) { delivered() }})
}
