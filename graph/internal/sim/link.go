package sim

import (
	"fmt"
	"math"

	"github.com/trunkwave/trunkwave/dsp"
)

// clearEsN0 is that of a link without impairments, in decibels. A receiver always
// has some noise.
const clearEsN0 = 40

// link takes a path's samples through the channel and the receivers' filter.
type link struct {
	listeners   []func([]complex64)
	impairer    *dsp.Impairer
	filter      *dsp.Resampler[complex64]
	interferers []*filteredInterferer

	impaired, filtered []complex64
}

// filteredInterferer is an interferer as it comes out of a receiver's filter.
type filteredInterferer struct {
	source     *interferer
	filter     *dsp.Resampler[complex64]
	raw, ready []complex64
}

// connect sets up the link. For the air, a site's impairments are those of the
// recording, and its stations hear each other clearly.
func (p *Path) connect(filter *dsp.Resampler[complex64]) (err error) {
	// Wide enough for an interferer in either of the next two channels.
	const interfererRate = 192e3
	n, protocol, site := p.network, p.network.Protocol, p.Channel.Site
	var impaired impairments
	if !n.OnAir {
		impaired = site.impairments
	}
	model, err := impaired.model(p.FreqHz)
	if err != nil {
		return err
	}
	model.NoisePower = dsp.NoisePower(impaired.esN0Or(clearEsN0), protocol.SymbolRate, protocol.Rate)
	p.link.filter = filter.Fresh()
	if p.link.impairer, err = dsp.NewImpairer(model, protocol.Rate, n.seedFor(p.name()+"/link")); err != nil {
		return err
	}
	for i, unwanted := range impaired.interference {
		offset := float64(site.Channels[0].Downlink.FreqHz-p.FreqHz) + unwanted.offsetHz
		if math.Abs(offset)+interfererHalfWidthHz > interfererRate/2 {
			continue
		}
		f := &filteredInterferer{source: unwanted.start(interfererRate, offset, 1, n.randFor(fmt.Sprint(p.name(), "/", i)))}
		if f.filter, err = dsp.NewResampler[complex64](interfererRate, protocol.ReceiveRate, protocol.PassHz, protocol.StopHz); err != nil {
			return err
		}
		p.link.interferers = append(p.link.interferers, f)
	}
	return nil
}

func (p *Path) name() string {
	return fmt.Sprint(p.Channel.Site.Name, "/", p.Channel.Number, "/", p.uplink)
}

func (l *link) carry(samples []complex64) {
	if len(l.listeners) == 0 {
		return
	}
	l.impaired = l.impairer.Process(l.impaired[:0], samples)
	l.filtered = l.filter.Process(l.filtered[:0], l.impaired)
	for _, f := range l.interferers {
		f.addTo(l.filtered)
	}
	for _, receive := range l.listeners {
		receive(l.filtered)
	}
}

func (f *filteredInterferer) addTo(samples []complex64) {
	for len(f.ready) < len(samples) {
		f.raw = f.source.next(f.raw[:0])
		f.ready = f.filter.Process(f.ready, f.raw)
	}
	for i := range samples {
		samples[i] += f.ready[i]
	}
	f.ready = f.ready[:copy(f.ready, f.ready[len(samples):])]
}
