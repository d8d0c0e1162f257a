package mptsim

import (
	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/l3/mpt1327"
	mac "github.com/trunkwave/trunkwave/mac/mpt1327"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

// ear is the receiver of one path. It keeps what it hears until the next tick.
type ear struct {
	link    *mac.Receiver
	parser  mpt1327.Parser
	squelch phy.Squelch
	// repeater is nil on a downlink.
	repeater *repeater

	pending []complex64
	heard   []mpt1327.Reception
	// failed is the count of failed codewords at the last look.
	failed int
}

func newEar(path *sim.Path, link mac.Link, r *repeater) *ear {
	e := &ear{repeater: r}
	e.link = mac.NewReceiver(e)
	e.link.Expect(link)
	path.Listen(e.listen)
	return e
}

func (e *ear) listen(samples []complex64) {
	if e.repeater != nil {
		e.repeater.voice.IQ(samples)
	}
	e.link.IQ(samples)
	e.pending = append(e.pending, samples...)
	rest := e.pending
	for ; len(rest) >= phy.Tick; rest = rest[phy.Tick:] {
		if e.squelch.IQ(rest[:phy.Tick]); e.repeater != nil {
			e.repeater.tick(e.squelch.Open())
		}
	}
	e.pending = e.pending[:copy(e.pending, rest)]
}

// garbled reports whether a message has failed to decode since the last call.
func (e *ear) garbled() bool {
	before := e.failed
	e.failed = e.link.Counts().FailedBlocks
	return e.failed > before
}

func (*ear) Block(mac.Block) {}

func (e *ear) Incomplete(m mac.Message) bool { return e.parser.Incomplete(m) }

func (e *ear) Message(m mac.Message) {
	if r, err := mpt1327.NewReception(m); err == nil {
		e.heard = append(e.heard, r)
	}
}

func (e *ear) Burst(from, to float64) {
	if e.repeater != nil {
		e.repeater.voice.Mute(from, to)
	}
}
