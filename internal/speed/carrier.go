package speed

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

// carrier is the first channel of a protocol's busy site, which is always on the air.
type carrier struct {
	protocol string
	// rate is too low to hold the site's other channels.
	rate, halfWidthHz, symbolRate float64
	burstSeconds                  float64
	// weakEsN0 is a level, in decibels, at which many of its blocks fail.
	weakEsN0 float64
	// actions, if set, replace those of the busy site.
	actions string
}

var carriers = []carrier{
	{protocol: "dmr", rate: 24e3, halfWidthHz: 6250, symbolRate: 4800, burstSeconds: 264.0 / 9600, weakEsN0: 6},
	{protocol: "tetra", rate: 36e3, halfWidthHz: 12500, symbolRate: 18000, burstSeconds: 510.0 / 36000, weakEsN0: 7},
	// A Type-D repeater is on the air only in a call.
	{protocol: "nxdn", rate: 24e3, halfWidthHz: 3125, symbolRate: 2400, burstSeconds: 384.0 / 4800, weakEsN0: 6,
		actions: "  - {at: 11, every: 21, radio: radio1, do: call, group: 2059, seconds: 20}\n"},
	{protocol: "mpt1327", rate: 24e3, halfWidthHz: 6250, symbolRate: 1200, burstSeconds: 64.0 / 1200, weakEsN0: 12},
	{protocol: "tetrapol", rate: 24e3, halfWidthHz: 6250, symbolRate: 8000, burstSeconds: 160.0 / 8000, weakEsN0: 6},
}

// BurstSeconds is the length of a protocol's burst in the built-in signals. An event
// is timed at the start of one.
func BurstSeconds(protocol string) float64 {
	return carriers[slices.IndexFunc(carriers, func(c carrier) bool { return c.protocol == protocol })].burstSeconds
}

// settleSeconds are left out at the start, while the radios come into service.
const settleSeconds = 12

// render returns the carrier without noise, at unit power.
func (c carrier) render(seconds float64) ([]complex64, error) {
	text, err := graph.BusySite(c.protocol, c.rate, 0)
	if err != nil {
		return nil, err
	}
	if c.actions != "" {
		site, _, _ := bytes.Cut(text, []byte("\nactions:"))
		text = append(site, "\nactions:\n"+c.actions...)
	}
	scenario, err := graph.ParseScenario(c.protocol, text)
	if err != nil {
		return nil, err
	}
	scenario.Seconds = settleSeconds + seconds
	band, err := scenario.Transmit(l3.Calls, nil)
	if err != nil {
		return nil, err
	}
	samples := make([]complex64, int(scenario.Seconds*c.rate))
	n, err := fill(samples, band)
	samples = samples[min(n, int(settleSeconds*c.rate)):n]
	scale(samples, 1/rms(samples))
	return samples, err
}

// fill reads until dst is full or the source ends. Lost samples are left out.
func fill(dst []complex64, source hw.Source) (filled int, err error) {
	for filled < len(dst) && (err == nil || errors.As(err, new(*hw.Gap))) {
		var n int
		n, err = source.Read(dst[filled:])
		filled += n
	}
	if errors.Is(err, io.EOF) || errors.As(err, new(*hw.Gap)) {
		err = nil
	}
	return filled, err
}
