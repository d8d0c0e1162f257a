package tetrapol

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

// The circuit mode protocol (PAS 0001-3-4) was not available. These are ours.
const (
	// A channel says that its call is over for partingFrames, and is then off for
	// restingFrames before its next.
	partingFrames, restingFrames = 30, 10
	// talkerLostSeconds without a frame end an item of speech.
	talkerLostSeconds = 0.6
	// mostQueued keeps signalling from delaying speech for ever.
	mostQueued = 25
)

// trafficChannel is on the air only while it has a circuit, or is taking leave of one.
type trafficChannel struct {
	cell       *servedCell
	number     int
	assignment tsdu.Assignment
	circuit    *circuit
	stream     mac.Stream
	// parting is repeated while left counts down to restingFrames.
	parting tsdu.TSDU
	left    int
	// call is the truth of what the channel carries.
	call l3.Call
}

// circuit joins a call's channels, one in each of its cells.
type circuit struct {
	network  *Controller
	channels []*trafficChannel
	talking  bool
	// active is when it last had speech, and patience how long it lasts without.
	active, patience float64
	inactive         func()
}

func (c *servedCell) freeChannel() *trafficChannel {
	if i := slices.IndexFunc(c.traffic, func(t *trafficChannel) bool { return t.circuit == nil && t.left == 0 }); i >= 0 {
		return c.traffic[i]
	}
	return nil
}

func (c *servedCell) key() tsdu.Key {
	const networkKey = 3 // NNK
	if c.KeyIndex == 0 {
		return tsdu.Key{}
	}
	return tsdu.Key{Type: networkKey, Index: c.KeyIndex}
}

// nextCode goes round the scrambling codes, so that calls at the same time differ.
func (c *Controller) nextCode() int {
	c.lastCode = c.lastCode%scramblingMask + 1
	return int(c.lastCode)
}

func (c *Controller) newCircuit(patience string, inactive func()) *circuit {
	return &circuit{network: c, active: c.now, patience: c.parameters[patience], inactive: inactive}
}

// in returns the circuit's channel in a cell, or nil.
func (c *circuit) in(cell *servedCell) *trafficChannel {
	if i := slices.IndexFunc(c.channels, func(t *trafficChannel) bool { return t.cell == cell }); i >= 0 {
		return c.channels[i]
	}
	return nil
}

// extend returns the circuit's channel in a cell, taking a free one if need be.
func (c *circuit) extend(cell *servedCell) *trafficChannel {
	t := c.in(cell)
	if t != nil {
		return t
	}
	if t = cell.freeChannel(); t != nil {
		t.circuit, t.assignment = c, tsdu.Assignment{Channel: t.number, Uplink: c.network.nextCode(), Downlink: c.network.nextCode()}
		c.channels = append(c.channels, t)
	}
	return t
}

// announce starts the truth of the call on a channel, once.
func (t *trafficChannel) announce(info l3.CallInfo) {
	if t.call.Number == 0 {
		t.cell.network.calls++
		info.Service, info.Channel, info.Encrypted = l3.Voice, l3.Some(t.number), t.cell.key().Encrypted()
		t.call = l3.Call{Number: t.cell.network.calls, CallInfo: info}
		t.report(l3.Start, "")
	}
}

func (t *trafficChannel) report(phase l3.Phase, cause string) {
	if t.call.Number != 0 {
		t.cell.Observer.Event(&l3.Call{Number: t.call.Number, Phase: phase, CallInfo: t.call.CallInfo, Cause: cause})
	}
}

// release frees the channels, which repeat a last TSDU to all.
func (c *circuit) release(op tsdu.Op, cause tsdu.Cause) {
	for _, t := range c.channels {
		t.report(l3.End, cause.String())
		t.circuit, t.call, t.parting, t.left = nil, l3.Call{}, &tsdu.Caused{Code: op, Cause: cause}, partingFrames+restingFrames
	}
	c.channels = nil
}

func (t *trafficChannel) supervise() {
	c := t.circuit
	if c == nil {
		return
	}
	quiet := c.network.now - c.active
	if c.talking = c.talking && quiet < talkerLostSeconds; !c.talking && quiet > c.patience {
		c.active = c.network.now
		c.inactive()
	}
}

func (t *trafficChannel) queue(m mac.Message, routine bool) {
	if m.Routine = routine; t.stream.Len() < mostQueued || !routine {
		t.cell.network.note(t.stream.Send(m))
	}
}

// signal sends a datagram on the SCH.
func (t *trafficChannel) signal(to mac.Address, app application, message tsdu.TSDU, routine bool) {
	m := t.cell.network.datagram(to, app, message)
	m.Channel = mac.SCH
	t.queue(m, routine)
}

func (t *trafficChannel) next() Slot {
	network := t.cell.network
	switch {
	case t.stream.Len() > 0:
	case t.circuit != nil && t.circuit.talking:
		t.queue(network.circuitMode(&tsdu.Speech{Code: tsdu.DVoiceStuffing, Priority: 1}), true)
	case t.circuit != nil:
		t.queue(network.circuitMode(&tsdu.Bare{Code: tsdu.DChannelFree}), true)
	case t.left > restingFrames:
		t.signal(mac.AllStations, groupApplication, t.parting, t.left < partingFrames+restingFrames)
		t.left--
	default:
		t.left = max(0, t.left-1)
		return Slot{}
	}
	frame, started := t.stream.Next()
	return Slot{On: true, Frame: frame, Started: started, DownlinkCode: uint8(t.assignment.Downlink), UplinkCode: uint8(t.assignment.Uplink)}
}

// talk notes speech, and tells the channels when it starts.
func (c *circuit) talk() {
	if !c.talking {
		for _, t := range c.channels {
			t.queue(c.network.circuitMode(&tsdu.Speech{Code: tsdu.DStartSpeech, Priority: 1}), false)
		}
	}
	c.talking, c.active = true, c.network.now
}

func (c *circuit) relay(frame phy.Frame) {
	c.talk()
	for _, t := range c.channels {
		if t.stream.Len() < mostQueued {
			t.stream.Speak(frame)
		}
	}
}

func (c *circuit) hear(message tsdu.TSDU) {
	switch message := message.(type) {
	case *tsdu.Speech:
		c.talk()
	case *tsdu.Bare:
		c.talking, c.active = false, c.network.now
	case *tsdu.TalkingParty:
		c.talk()
		talker := identity(message.Talker)
		for _, t := range c.channels {
			known := t.call.Source == talker
			if t.queue(c.network.circuitMode(message), known); known {
				continue
			}
			if !t.call.Group && t.call.Target == talker {
				t.call.Target = t.call.Source
			}
			t.call.Source = talker
			t.report(l3.Update, "")
		}
	}
}
