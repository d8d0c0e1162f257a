package tetrapol

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

// TSDUs that were taken off the air by the authors of tetrapol-kit and OnAir.
const (
	realSystemInfo = "9000600215000a012101400072e100053b"
	realActivation = "551137c80af14b6a4e" // group 311 on channel 2801, with codes 75 up and 106 down
	realNeighbours = "9408000ab9830afb830afd830b0b830b02830b2a830b07830afc8302101600170000001c00290002002d002c000400"
	realGroupIdle  = "5812"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func octets(text string) []byte { return must(hex.DecodeString(strings.ReplaceAll(text, " ", ""))) }

// band runs carriers, one at a time, into a joiner and a tracker.
type band struct {
	now      float64
	carriers int
	joiner   *Joiner
	tracker  *l3.Tracker
	pdus     []*l3.PDU
	systems  []*l3.System
	story    []string
}

func newBand() *band {
	b := &band{joiner: NewJoiner()}
	b.tracker = l3.NewTracker(nil, b.record)
	return b
}

func show[T comparable](value l3.Optional[T]) string {
	if !value.Known {
		return "?"
	}
	return fmt.Sprint(value.Value)
}

func flags(encrypted, emergency bool) (text string) {
	if encrypted {
		text += " encrypted"
	}
	if emergency {
		text += " emergency"
	}
	return text
}

func (b *band) record(e l3.Event) {
	switch e := e.(type) {
	case *l3.PDU:
		b.pdus = append(b.pdus, e)
	case *l3.System:
		b.systems = append(b.systems, e)
	case *l3.Call:
		if e.Phase == l3.End {
			b.story = append(b.story, fmt.Sprintf("%s %s>%s on %s%s: %s", e.Service, show(e.Source), show(e.Target),
				show(e.Channel), flags(e.Encrypted, e.Emergency), e.Cause))
		}
	case *l3.Registration:
		b.story = append(b.story, strings.TrimSpace(fmt.Sprint(e.Radio, " ", e.Result, " ", e.Cause)))
	case *l3.Message:
		b.story = append(b.story, fmt.Sprintf("%s %s>%s %q%s", e.Details[0], show(e.Source), show(e.Target),
			e.Text+e.Data, flags(e.Encrypted, e.Emergency)))
	}
}

func (b *band) expect(t *testing.T, want ...string) {
	t.Helper()
	b.tracker.Close(b.now)
	if got := strings.Join(b.story, "\n"); got != strings.Join(want, "\n") {
		t.Errorf("got:\n%s\nwant:\n%s", got, strings.Join(want, "\n"))
	}
}

type testCarrier struct {
	*band
	coding   phy.Coding
	monitor  *Monitor
	receiver *mac.Receiver
	last     mac.Message
}

func (b *band) carrier(scrambling uint8) *testCarrier {
	b.carriers++
	c, number := &testCarrier{band: b, coding: phy.Coding{Scrambling: scrambling}}, b.carriers
	c.monitor = NewMonitor(l3.Reporter{Detail: l3.PDUs, Emit: func(e l3.Event) {
		h := e.Head()
		h.Protocol, h.Carrier, h.OffsetHz = "tetrapol", number, l3.Some(int64(number)*12500)
		b.joiner.Join(e, b.tracker.Handle)
	}})
	c.receiver = mac.NewReceiver(func(m *mac.Message) {
		c.last = *m
		c.last.Payload = bytes.Clone(m.Payload)
		c.monitor.Handle(m)
	})
	return c
}

func (c *testCarrier) frames(frames ...phy.Frame) {
	for _, frame := range frames {
		received := &phy.Received{Frame: frame, Coding: c.coding, Time: c.now, Firm: true}
		c.monitor.Frame(received)
		c.receiver.Frame(received)
		c.now += phy.FrameSeconds
	}
}

func (c *testCarrier) speak(frames int) {
	for range frames {
		c.frames(phy.Frame{Voice: true})
	}
}

func (c *testCarrier) block(address mac.Address, control mac.Control, field []byte) {
	c.frames(must(mac.Frames(must(mac.HDLC(address, control, field)), mac.SDCH))...)
}

func (c *testCarrier) datagram(address mac.Address, tsdu string) {
	c.block(address, mac.UI, must(mac.Datagrams(0, 0, 0, octets(tsdu)))[0])
}

// say hands TSDUs straight to the monitor.
func (c *testCarrier) say(kind mac.Kind, address mac.Address, tsdus ...string) {
	c.monitor.Frame(&phy.Received{Coding: c.coding, Time: c.now})
	for _, text := range tsdus {
		c.now += 0.1
		c.monitor.Handle(&mac.Message{Kind: kind, Time: c.now, Address: address, TPDU: mac.DT, Payload: octets(text)})
	}
}

func (c *testCarrier) broadcast(tsdus ...string)             { c.say(mac.Datagram, mac.AllStations, tsdus...) }
func (c *testCarrier) tell(tti mac.Address, tsdus ...string) { c.say(mac.Connected, tti, tsdus...) }

func (c *testCarrier) talker(digits string) {
	c.block(mac.AllStations, mac.UICD, octets("01 00 1"+digits))
}
