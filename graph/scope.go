package graph

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/l3"
)

// viewBatches make one view.
const viewBatches = 3

// A Scope looks inside a running receiver, and changes none of its events. Its
// methods are called on one of the receiver's goroutines, which waits for them.
type Scope interface {
	// Show is called for about every 120 ms of input, and at its end. The view is
	// the scope's to keep. It is ahead of the events, which wait to be put in order.
	Show(*View)
	// Watches reports whether the next view should have a carrier's IQ.
	Watches(carrier int) bool
}

// View is the state of a receiver.
type View struct {
	// T is in seconds from the start of the input.
	T                    float64
	Samples, LostSamples int64
	// Load is how full a live source's buffer is, from 0 to 1.
	Load float64
	// PPM is as in [l3.Summary].
	PPM l3.Optional[float64]
	// Spectrum is the mean power in each bin since the last view, from the lowest
	// frequency to the highest. The bins sum to the input's power. Only IQ has one.
	Spectrum []float32
	Carriers []CarrierView
	// Unidentified counts the signals that are on trial or are none of ours.
	Unidentified int
}

// CarrierView is the state of an identified carrier.
type CarrierView struct {
	l3.CarrierSummary
	// Mode tells a protocol's modulations apart, as "4800" and "9600" do NXDN's.
	Mode string
	// Role is "control", "traffic" or "idle", by the last few seconds.
	Role string
	// IQ is what a watched carrier sent since the last view, centred and the right
	// way up, at IQRate samples a second. That is wide enough to hold its neighbours.
	IQ     []complex64
	IQRate float64
}

// probe gathers views for a scope. A nil probe does nothing.
type probe struct {
	scope   Scope
	batches int
	power   []float32
	taps    map[int]*tap
}

// tap has a channel of its own, so that watching cannot disturb a decoder.
type tap struct {
	channel *dsp.Channel
	samples []complex64
}

func newProbe(scope Scope) *probe {
	if scope == nil {
		return nil
	}
	return &probe{scope: scope}
}

// look must see each batch once it has been decoded.
func (p *probe) look(b *band) {
	if p == nil {
		return
	}
	newest := b.newest()
	// The padding after the last sample is a step, which would splash over the spectrum.
	if !newest.last {
		p.gather(newest)
	}
	if p.batches == viewBatches || newest.last {
		view := p.view(b)
		p.batches, p.power = 0, nil
		p.scope.Show(view)
		p.retap(b)
	}
}

func (p *probe) gather(b *batch) {
	if p.batches++; p.power == nil {
		p.power = slices.Clone(b.power)
	} else {
		for i, power := range b.power {
			p.power[i] += (power - p.power[i]) / float32(p.batches)
		}
	}
	for _, t := range p.taps {
		t.samples = t.channel.Process(t.samples, b.spectra, 0)
	}
}

func (p *probe) view(b *band) *View {
	newest := b.newest()
	view := &View{
		T: b.now, Samples: newest.health.samples, LostSamples: newest.health.lost, Load: newest.load,
		PPM: b.crystal.ppm, Spectrum: p.power, Unidentified: len(b.candidates),
		Carriers: make([]CarrierView, len(b.carriers)),
	}
	for i, c := range b.carriers {
		v := &view.Carriers[i]
		v.CarrierSummary, v.Mode, v.Role = b.summarise(c), c.chain.mode.name, c.role(b.now).String()
		if t := p.taps[c.number]; t != nil {
			v.IQ, v.IQRate, t.samples = t.samples, b.in.channelizer.ChannelRate(), nil
			for n := 0; v.Inverted && n < len(v.IQ); n++ {
				v.IQ[n] = complex64(cmplx.Conj(complex128(v.IQ[n])))
			}
		}
	}
	return view
}

// retap keeps a tap on each carrier that is watched, and on no other.
func (p *probe) retap(b *band) {
	const driftHz = 200
	taps := map[int]*tap{}
	for _, c := range b.carriers {
		if b.in.channelizer == nil || !p.scope.Watches(c.number) {
			continue
		}
		t := p.taps[c.number]
		if t == nil {
			t = &tap{channel: b.in.channelizer.NewChannel(c.hz)}
		} else if math.Abs(t.channel.Offset()-c.hz) > driftHz {
			t.channel.Tune(c.hz)
		}
		taps[c.number] = t
	}
	p.taps = taps
}
