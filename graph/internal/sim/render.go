package sim

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/hertz"
	"github.com/trunkwave/trunkwave/l3"
)

// Renderer is a source of the band that a scenario's stations send in.
type Renderer struct {
	// Omitted describes the downlinks that lie outside the band.
	Omitted []string

	world       *world
	info        hw.Info
	combiner    *dsp.Combiner
	recorder    *dsp.Impairer
	interferers []*bandInterferer

	steps        int
	left         int64
	clean, ready []complex64
	unread       []complex64
}

// carrier takes a path into the band.
type carrier struct {
	impairer  *dsp.Impairer
	feed      *dsp.Feed
	amplitude float32
	impaired  []complex64
}

func (c *carrier) write(samples []complex64) {
	c.impaired = c.impairer.Process(c.impaired[:0], samples)
	scale(c.impaired, c.amplitude)
	c.feed.Write(c.impaired)
}

type bandInterferer struct {
	source  *interferer
	feed    *dsp.Feed
	written int
	samples []complex64
}

// Render returns the scenario's band. Its Read calls truth, unless that is nil,
// with what was sent, in time order and all of it before the end.
func (s *Scenario) Render(detail l3.Detail, truth func(l3.Event) error) (*Renderer, error) {
	j := &journal{onTruth: truth}
	if truth != nil {
		j.detail = detail
	}
	w, err := s.start(true, j)
	if err != nil {
		return nil, err
	}
	r := &Renderer{world: w, info: w.fitBand()}
	j.centerHz, r.left = int64(math.Round(r.info.CenterHz)), int64(math.Round(s.Seconds*r.info.Rate))
	if r.combiner, err = dsp.NewCombiner(r.info.Rate); err != nil {
		return nil, err
	}
	var mix levels
	for _, n := range w.networks {
		for _, site := range n.Sites {
			if err := r.addSite(site, &mix); err != nil {
				return nil, err
			}
		}
	}
	recorder := w.recorder
	recorder.NoisePower = r.setLevels(mix)
	r.recorder, err = dsp.NewImpairer(recorder, r.info.Rate, w.networks[0].seedFor("/band"))
	return r, err
}

// usualRates are those that radios and recorders commonly have.
var usualRates = []float64{48e3, 96e3, 250e3, 1.024e6, 2.4e6, 8e6, 10e6, dsp.MaxRate}

// fitBand chooses what the options leave open, so as to hold every downlink.
func (w *world) fitBand() hw.Info {
	// A receiver loses the outer tenth of its band to its filters.
	const usable = 0.9
	low, high := math.Inf(1), math.Inf(-1)
	for _, n := range w.networks {
		for _, p := range n.paths {
			if !p.uplink || p.Channel.Settings.Has("uplink") {
				low, high = min(low, float64(p.FreqHz)-n.Protocol.HalfWidthHz), max(high, float64(p.FreqHz)+n.Protocol.HalfWidthHz)
			}
		}
	}
	info := hw.Info{Rate: w.scenario.Rate, CenterHz: w.scenario.CenterHz}
	if info.CenterHz == 0 {
		info.CenterHz = math.Round((low + high) / 2)
	}
	if info.Rate == 0 {
		i, _ := slices.BinarySearch(usualRates, 2*max(high-info.CenterHz, info.CenterHz-low)/usable)
		info.Rate = usualRates[min(i, len(usualRates)-1)]
	}
	return info
}

// levels sums the signals of a band, against noise of unit density.
type levels struct {
	peak, power float64
}

func (l *levels) add(amplitude, crest float64) {
	l.peak, l.power = l.peak+amplitude*crest, l.power+amplitude*amplitude
}

func (w *world) noisy() bool {
	for _, s := range w.sites {
		if s.impairments.esN0.Known {
			return true
		}
	}
	return false
}

func (r *Renderer) addSite(s *Site, mix *levels) error {
	// A site without an Es/N0 is strong. The crests allow for π/4-DQPSK or two
	// radios at once, and for fading.
	const usualEsN0, steadyCrest, fadingCrest = 30, 2, 4
	n, protocol, impaired := s.network, s.network.Protocol, &s.impairments
	amplitude := math.Sqrt(protocol.SymbolRate * math.Pow(10, impaired.esN0Or(usualEsN0)/10))
	crest, heard := float64(steadyCrest), false
	if impaired.fading != "" {
		crest = fadingCrest
	}
	for _, p := range n.paths {
		if p.Channel.Site != s {
			continue
		}
		offset := float64(p.FreqHz) - r.info.CenterHz + impaired.offsetHz
		if math.Abs(offset)+protocol.HalfWidthHz > r.info.Rate/2 {
			if !p.uplink {
				r.Omitted = append(r.Omitted, fmt.Sprintf("channel %d of %s (%sHz)", p.Channel.Number, s.Name, hertz.Format(float64(p.FreqHz))))
			}
			continue
		}
		if err := r.addPath(p, offset, amplitude); err != nil {
			return fmt.Errorf("%s: %w", s.Name, err)
		}
		heard = true
		mix.add(amplitude, crest)
	}
	if !heard {
		return fmt.Errorf("%s:%d: no channel of %s fits in a band %sHz wide at %sHz: a carrier takes %sHz", n.scenario.name, s.Settings.Line(),
			s.Name, hertz.Format(r.info.Rate), hertz.Format(r.info.CenterHz), hertz.Format(2*protocol.HalfWidthHz))
	}
	for i, unwanted := range impaired.interference {
		offset := float64(s.Channels[0].Downlink.FreqHz) + unwanted.offsetHz - r.info.CenterHz
		feed, err := r.combiner.Add(bandInterfererRate, offset, interfererHalfWidthHz)
		if err != nil {
			return fmt.Errorf("%s:%d: interferer %d of %s: %w", n.scenario.name, s.Settings.Line(), i+1, s.Name, err)
		}
		source := unwanted.start(bandInterfererRate, 0, amplitude, n.randFor(fmt.Sprint(s.Name, "/", i)))
		r.interferers = append(r.interferers, &bandInterferer{source: source, feed: feed})
		mix.add(float64(source.amplitude), fadingCrest)
	}
	return nil
}

const bandInterfererRate = 24e3

func (r *Renderer) addPath(p *Path, offsetHz, amplitude float64) error {
	protocol, impaired := p.network.Protocol, &p.Channel.Site.impairments
	model, err := impaired.model(p.FreqHz)
	if err != nil {
		return err
	}
	// The feed has the offset, and room for as much of the drift as fits.
	model.OffsetHz = 0
	halfWidth := protocol.HalfWidthHz + math.Abs(impaired.driftHzPerSecond)*p.network.scenario.Seconds
	halfWidth = min(halfWidth, r.info.Rate/2-math.Abs(offsetHz), max(0.4*protocol.Rate, protocol.HalfWidthHz))
	c := &carrier{amplitude: float32(amplitude)}
	if c.impairer, err = dsp.NewImpairer(model, protocol.Rate, p.network.seedFor(p.name()+"/band")); err != nil {
		return err
	}
	c.feed, err = r.combiner.Add(protocol.Rate, offsetHz, halfWidth)
	p.carrier = c
	return err
}

// setLevels scales the band to just clear of clipping, and returns its noise power.
func (r *Renderer) setLevels(mix levels) (noisePower float64) {
	// A part of a complex Gaussian passes four times its RMS once in 10^8 samples.
	const gaussianCrest = 4
	if r.world.noisy() {
		noisePower = r.info.Rate
	}
	peak := min(mix.peak+gaussianCrest*math.Sqrt(noisePower), gaussianCrest*math.Sqrt(mix.power+noisePower))
	gain := (1 - float64(real(r.world.recorder.DC))) / peak
	for _, n := range r.world.networks {
		for _, p := range n.paths {
			if p.carrier != nil {
				p.carrier.amplitude *= float32(gain)
			}
		}
	}
	for _, unwanted := range r.interferers {
		unwanted.source.amplitude *= float32(gain)
	}
	return noisePower * gain * gain
}

// Info describes the band.
func (r *Renderer) Info() hw.Info { return r.info }

// Read renders the next samples.
func (r *Renderer) Read(dst []complex64) (int, error) {
	if r.left == 0 {
		if err := r.world.journal.release(r.world.scenario.Seconds); err != nil {
			return 0, err
		}
		return 0, io.EOF
	}
	for len(r.unread) == 0 {
		if err := r.step(); err != nil {
			return 0, err
		}
	}
	n := copy(dst, r.unread[:min(int64(len(r.unread)), r.left)])
	r.unread, r.left = r.unread[n:], r.left-int64(n)
	return n, nil
}

func (r *Renderer) step() error {
	r.steps++
	t := float64(r.steps) * stepSeconds
	if err := r.world.runUntil(t); err != nil {
		return err
	}
	for _, unwanted := range r.interferers {
		for float64(unwanted.written) < t*bandInterfererRate {
			unwanted.samples = unwanted.source.next(unwanted.samples[:0])
			unwanted.feed.Write(unwanted.samples)
			unwanted.written += len(unwanted.samples)
		}
	}
	r.clean = r.combiner.Process(r.clean[:0])
	r.ready = r.recorder.Process(r.ready[:0], r.clean)
	r.unread = r.ready
	return nil
}
