package graph

import (
	"fmt"
	"slices"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

const (
	// lookBackBatches is how far before its discovery a signal is decoded: the
	// finder's slow window, and one more for a burst that straddles its start.
	lookBackBatches = slowBatches + 1
	// maxHoldSeconds is the longest that one undecided signal can delay the events
	// of the others.
	maxHoldSeconds = 4
	// liveHoldSeconds is the same for a radio, whose user is waiting. With a batch
	// and the 55 ms buffer of a HackRF or rtl_tcp at 2.4 MS/s, it keeps within 150 ms of
	// a burst's end.
	liveHoldSeconds = 0.06
	// maxSignals bounds the carriers and candidates together.
	maxSignals = 1024
)

// report is what the band hands to the merger after a batch.
type report struct {
	events []l3.Event
	// settled is the time before which no later report has events.
	settled float64
	// summary is set on the last report, and err if the input did not end cleanly.
	summary *l3.Summary
	err     error
}

// band is the stage that finds, identifies and decodes the carriers. Its decisions
// are made on one goroutine between batches.
type band struct {
	in         *input
	active     []*activeProtocol
	hypotheses []*hypothesis
	detail     l3.Detail
	// narrow is set when the input is a single channel, where trying for ever is
	// cheap and a signal may come without changing the spectrum.
	narrow bool
	// holdSeconds is the longest that an event waits for earlier ones.
	holdSeconds float64

	history    []*batch
	now        float64
	candidates []*candidate
	carriers   []*carrier
	numbered   int
	tally      tally
	overload   overload
	crystal    crystal
	watch      inputWatch
	warned     []string
	failures   failures
	probe      *probe

	events   []l3.Event
	chains   []*chain
	decoders []decoder
}

func newBand(in *input, active []*activeProtocol, config Config) (*band, error) {
	if in.info.Signal == hw.Bits && len(config.Protocols) != 1 {
		return nil, fmt.Errorf("%w: a stream of bits needs its one protocol named", ErrConfig)
	}
	all, err := hypotheses(in, active)
	if err != nil {
		return nil, err
	}
	if len(all) == 0 {
		return nil, fmt.Errorf("%w: %s cannot be received from this kind of input or at this rate", ErrConfig, active[0].name)
	}
	b := &band{in: in, active: active, hypotheses: all, detail: config.Detail, narrow: true, holdSeconds: maxHoldSeconds}
	b.probe = newProbe(config.Scope)
	// Speech comes late, and must not be overtaken by the end of its call.
	if _, live := in.source.(hw.Live); live && !config.Speech {
		b.holdSeconds = liveHoldSeconds
	}
	if c := in.channelizer; c != nil {
		b.narrow = c.ChannelRate() == in.info.Rate
	}
	return b, nil
}

func (b *band) run(batches <-chan *batch, reports chan<- report) {
	defer close(reports)
	w := startWorkers()
	defer w.stop()
	for next := range batches {
		if next.skipped > 0 {
			b.restart()
		}
		if len(b.history) == historyBatches {
			b.release(1)
		}
		b.history = append(b.history, next)
		b.step(w)
		b.probe.look(b)
		r := report{settled: b.settled()}
		if next.last {
			r.summary, r.err = b.finish(), next.err
		}
		r.events, b.events = b.events, nil
		reports <- r
	}
}

func (b *band) release(batches int) {
	for _, old := range b.history[:batches] {
		b.in.freeBatches <- old
	}
	b.history = slices.Delete(b.history, 0, batches)
}

// restart forgets the band, after a gap too long to coast through.
func (b *band) restart() {
	for _, c := range b.carriers {
		b.lose(c, b.now)
	}
	b.carriers, b.candidates = nil, nil
	b.release(len(b.history))
}

func (b *band) newest() *batch { return b.history[len(b.history)-1] }

func (b *band) step(w *workers) {
	if b.in.info.Signal != hw.Bits {
		b.now = float64(b.newest().health.samples) / b.in.info.Rate
	}
	b.relieve()
	b.discover()
	b.runChains(w)
	if b.in.info.Signal == hw.Bits {
		for _, c := range b.chains {
			b.now = max(b.now, c.now())
		}
	}
	b.tendCarriers()
	if b.retuneConfirmed() {
		b.runChains(w)
	}
	b.judgeCandidates()
	b.share()
	b.calibrate()
	b.watchInput()
}

// runChains runs those that have not had the newest batch.
func (b *band) runChains(w *workers) {
	b.chains = b.chains[:0]
	for _, c := range b.carriers {
		b.chains = append(b.chains, c.chain)
	}
	for _, c := range b.candidates {
		b.chains = append(b.chains, c.chains...)
	}
	behind := b.chains
	if slices.ContainsFunc(behind, b.upToDate) {
		behind = slices.DeleteFunc(slices.Clone(behind), b.upToDate)
	}
	w.run(behind, b.history)
	for _, c := range behind {
		if c.failure != nil {
			b.fail(fmt.Sprintf("at %+.0f Hz %v", c.hz(), c.failure))
		}
	}
}

func (b *band) fail(text string) {
	if warning := b.failures.warning(b.now, text); warning != nil {
		b.events = append(b.events, warning)
	}
}

func (b *band) upToDate(c *chain) bool { return c.next > b.newest().index }

func (b *band) share() {
	for _, p := range b.active {
		if p.share == nil {
			continue
		}
		b.decoders = b.decoders[:0]
		for _, c := range b.chains {
			if c.protocol == p && c.failure == nil {
				b.decoders = append(b.decoders, c.decoder)
			}
		}
		if err := guard(p.name, func() { p.share(b.decoders) }); err != nil {
			b.fail(err.Error())
		}
	}
}

func (b *band) settled() float64 {
	// The filters and the channelizer hold back a few milliseconds more.
	const margin = 0.02
	settled := min(b.now, b.in.startOf(b.newest().index+1-lookBackBatches))
	if b.in.info.Signal == hw.Bits {
		settled = b.now
	}
	for _, c := range b.chains {
		settled = min(settled, c.settled())
	}
	for _, candidate := range b.candidates {
		for _, c := range candidate.chains {
			if c.status.Blocks > 0 {
				settled = min(settled, c.firstBlock)
			}
		}
	}
	return max(settled-margin, b.now-b.holdSeconds)
}

func (b *band) warn(code, text string) {
	b.events = append(b.events, &l3.Warning{Header: l3.Header{T: b.now}, Code: code, Text: text})
}

func (b *band) warnOnce(code string, troubled bool, text string) {
	if troubled && !slices.Contains(b.warned, code) {
		b.warned = append(b.warned, code)
		b.warn(code, text)
	}
}

func (b *band) finish() *l3.Summary {
	for _, c := range b.candidates {
		b.tally.failedTrial(c)
	}
	for _, c := range b.carriers {
		b.tally.carrier(c, b)
	}
	return b.tally.finish(b)
}
