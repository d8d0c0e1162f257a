package console

import (
	"cmp"
	"maps"
	"math"
	"net/http"
	"slices"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/measure"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

const (
	// errorRateSeconds is the window of the block error rate.
	errorRateSeconds = 5
	// sameChannelHz is half the narrowest channel spacing.
	sameChannelHz = 3125
)

// carrier is what the views have shown of one.
type carrier struct {
	latest   graph.CarrierView
	standard *measure.Standard
	// recent holds its counts over the last errorRateSeconds.
	recent    []countsAt
	lastBlock float64
	watch     watch
}

type countsAt struct {
	t float64
	l3.Counts
}

func newCarrier(first graph.CarrierView, t float64) *carrier {
	return &carrier{standard: measure.StandardOf(first.Protocol, first.Mode), recent: []countsAt{{t: t}}}
}

func (c *carrier) update(latest graph.CarrierView, t float64) {
	if latest.Blocks > c.latest.Blocks {
		c.lastBlock = t
	}
	c.watch.take(latest.IQ, latest.IQRate)
	c.latest, c.latest.IQ = latest, nil
	c.recent = append(c.recent, countsAt{t, latest.Counts})
	for c.recent[0].t < t-errorRateSeconds {
		c.recent = c.recent[1:]
	}
}

type carrierStatus struct {
	l3.CarrierSummary
	Standard  string  `json:"standard"`
	Role      string  `json:"role"`
	SpacingHz float64 `json:"spacing_hz"`
	// NominalHz and ErrorHz split the frequency at the nearest channel of the raster.
	NominalHz      int64                `json:"nominal_hz,omitempty"`
	ErrorHz        l3.Optional[int64]   `json:"frequency_error_hz,omitzero"`
	BlockErrorRate l3.Optional[float64] `json:"block_error_rate,omitzero"`
	// Silent is the time since its last good block.
	Silent float64     `json:"silent_s"`
	System *systemName `json:"system,omitempty"`
	Calls  []event     `json:"calls,omitempty"`
}

type systemName struct {
	ID        pdu.Fields `json:"id"`
	Variant   string     `json:"variant,omitempty"`
	Encrypted bool       `json:"encrypted,omitempty"`
}

func (c *carrier) status(t float64, signal hw.Signal) carrierStatus {
	s := carrierStatus{
		CarrierSummary: c.latest.CarrierSummary, Standard: c.standard.String(), Role: c.latest.Role,
		SpacingHz: c.standard.SpacingHz(), Silent: round(t-c.lastBlock, 1),
	}
	if s.FreqHz != 0 && signal == hw.IQ {
		s.NominalHz = int64(math.Round(c.standard.NominalHz(float64(s.FreqHz))))
		s.ErrorHz = l3.Some(s.FreqHz - s.NominalHz)
	}
	good, failed := s.Blocks-c.recent[0].Blocks, s.FailedBlocks-c.recent[0].FailedBlocks
	if good+failed > 0 {
		s.BlockErrorRate = l3.Some(round(float64(failed)/float64(good+failed), 4))
	}
	return s
}

// snapshot copies the carriers, from the lowest up, and what their labels are made from.
func (in *Input) snapshot() (carriers []carrierStatus, systems []*l3.System, calls []*l3.Call) {
	in.mutex.Lock()
	carriers = make([]carrierStatus, 0, len(in.carriers))
	for _, c := range in.carriers {
		carriers = append(carriers, c.status(in.view.T, in.info.Signal))
	}
	for _, s := range in.heard {
		if s.system != nil {
			systems = append(systems, s.system)
		}
	}
	calls = slices.Collect(maps.Values(in.calls))
	in.mutex.Unlock()

	slices.SortFunc(carriers, func(x, y carrierStatus) int { return cmp.Compare(x.OffsetHz, y.OffsetHz) })
	slices.SortFunc(calls, func(x, y *l3.Call) int { return x.Number - y.Number })
	// A traffic channel often sends less of its site's identity than the control channel.
	slices.SortFunc(systems, func(x, y *l3.System) int { return cmp.Or(len(y.ID)-len(x.ID), x.Carrier-y.Carrier) })
	return carriers, systems, calls
}

func (in *Input) listCarriers(*http.Request) (any, error) {
	carriers, systems, calls := in.snapshot()
	for i := range carriers {
		c := &carriers[i]
		if at := slices.IndexFunc(systems, c.belongsTo); at >= 0 {
			c.System = &systemName{systems[at].ID, systems[at].Variant, systems[at].Encrypted}
		}
		for _, call := range calls {
			if c.carries(call) {
				c.Calls = append(c.Calls, in.console.named(call))
			}
		}
	}
	return struct {
		Carriers []carrierStatus `json:"carriers"`
	}{carriers}, nil
}

func near(x, y int64) bool { return max(x-y, y-x) < sameChannelHz }

func (c *carrierStatus) belongsTo(s *l3.System) bool {
	return s.Carrier == c.Carrier || s.Protocol == c.Protocol && slices.ContainsFunc(s.Channels, func(channel l3.Channel) bool {
		return channel.OffsetHz.Known && near(channel.OffsetHz.Value, c.OffsetHz) || channel.FreqHz != 0 && near(channel.FreqHz, c.FreqHz)
	})
}

// carries goes by where a call was last heard, unless the call says where its traffic is.
func (c *carrierStatus) carries(call *l3.Call) bool {
	if call.ChannelHz != 0 && c.FreqHz != 0 {
		return near(call.ChannelHz, c.FreqHz)
	}
	return call.Carrier == c.Carrier
}
