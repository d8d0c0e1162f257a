package fuzztest

import (
	"math"
	"testing"

	"github.com/trunkwave/trunkwave/l3"
)

// protocol is how steps reach one protocol's stack.
type protocol struct {
	name string
	// period is the seconds that a step takes.
	period float64
	// start returns the stack of a new band.
	start func(*band) stack
	// recorded returns the steps of a working site.
	recorded func(testing.TB) []step
}

// stack is a protocol's layers on each carrier, and what joins them.
type stack interface {
	hear(s step, now float64)
	Join(e l3.Event, emit func(l3.Event))
}

// band runs a stack into a call tracker, and checks every event.
type band struct {
	t        testing.TB
	protocol *protocol
	stack    stack
	tracker  *l3.Tracker
	detail   l3.Detail
	now      float64
	open     map[int]bool
	// kinds counts the events.
	kinds map[string]int
}

func newBand(t testing.TB, p *protocol, detail l3.Detail) *band {
	b := &band{t: t, protocol: p, detail: detail, open: map[int]bool{}, kinds: map[string]int{}}
	b.tracker = l3.NewTracker(nil, b.check)
	b.stack = p.start(b)
	return b
}

// reporter completes the headers of a carrier, counted from 0, as the receiver does.
func (b *band) reporter(carrier int) l3.Reporter {
	return l3.Reporter{Detail: b.detail, Vocoder: true, Emit: func(e l3.Event) {
		h, offset := e.Head(), int64(carrier)*25000
		h.Protocol, h.Carrier, h.OffsetHz, h.FreqHz = b.protocol.name, carrier+1, l3.Some(offset), 460e6+offset
		b.stack.Join(e, b.tracker.Handle)
	}}
}

func (b *band) check(e l3.Event) {
	Event(b.t, e)
	b.kinds[e.Kind()]++
	c, ok := e.(*l3.Call)
	if !ok {
		return
	}
	if b.open[c.Number] == (c.Phase == l3.Start) || c.Duration.Known != (c.Phase == l3.End) || c.Duration.Value < 0 {
		b.t.Fatalf("out of turn: %+v", c)
	}
	if b.open[c.Number] = true; c.Phase == l3.End {
		delete(b.open, c.Number)
	}
}

func (b *band) play(steps []step) {
	for _, s := range steps {
		b.now += b.protocol.period * (1 + math.Round(waits[s.wait]/b.protocol.period))
		b.stack.hear(s, b.now)
	}
}

// fallSilent checks that every call then ends by itself.
func (b *band) fallSilent() {
	const longestHold = 180
	if flusher, ok := b.stack.(interface{ flush() }); ok {
		flusher.flush()
	}
	if b.tracker.Advance(b.now + longestHold + 1); len(b.open) > 0 {
		b.t.Fatalf("the calls %v never end", b.open)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
