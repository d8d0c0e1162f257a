package console

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/examples"
	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/simtest"
	"github.com/trunkwave/trunkwave/l3"
)

type listedCarrier struct {
	Carrier        int
	Protocol, Role string
	NominalHz      int64    `json:"nominal_hz"`
	ErrorHz        float64  `json:"frequency_error_hz"`
	BlockErrorRate *float64 `json:"block_error_rate"`
	System         *struct{ ID map[string]any }
	Calls          []struct{ Target int64 }
}

func (f *fixture) carriers(t *testing.T) []listedCarrier {
	t.Helper()
	return get[struct{ Carriers []listedCarrier }](t, f, "inputs/1/carriers").Carriers
}

// replay holds a receiver's views and events in the order of their times.
type replay struct {
	views  []*graph.View
	events []l3.Event
}

func (r *replay) Show(v *graph.View) { r.views = append(r.views, v) }
func (*replay) Watches(int) bool     { return true }

// showMixedBand stops in the middle of the example's first NXDN and MPT 1327 calls.
func showMixedBand(t *testing.T, f *fixture) {
	t.Helper()
	const seconds = 10.5
	scenario := simtest.Parse(t, examples.Mixed)
	scenario.Seconds = seconds + 0.5
	band := simtest.Render(t, scenario)
	r := new(replay)
	r.events = band.Decode(t, graph.Config{Scope: r})
	in := f.AddInput("mixed", "", band.Info)
	for _, view := range r.views[:slices.IndexFunc(r.views, func(v *graph.View) bool { return v.T > seconds })] {
		in.Show(view)
	}
	for _, e := range r.events[:slices.IndexFunc(r.events, func(e l3.Event) bool { return e.Head().T > seconds })] {
		_ = in.Handle(e)
	}
	f.keep("", r.events...)
}

func TestShowsAMixedBand(t *testing.T) {
	f := newFixture(t, Access{})
	showMixedBand(t, f)
	// The errors are the scenario's, and the deviations the standards'.
	for _, want := range []struct {
		protocol, role, pdu  string
		nominalHz            int64
		errorHz, deviationHz float64
	}{
		{"dmr", "control", "C_ALOHA", 459837500, 310, 1944}, {"tetra", "control", "SYSINFO", 459912500, -120, 0},
		{"nxdn", "traffic", "", 459962500, 90, 1050}, {"mpt1327", "control", "ALH", 460025000, -260, 1500},
		{"tetrapol", "control", "D_SYSTEM_INFO", 460100000, 170, 2000},
	} {
		t.Run(want.protocol, func(t *testing.T) {
			carriers := f.carriers(t)
			c := carriers[max(0, slices.IndexFunc(carriers, func(c listedCarrier) bool { return c.NominalHz == want.nominalHz }))]
			if c.Protocol != want.protocol || c.Role != want.role || math.Abs(c.ErrorHz-want.errorHz) > 40 || c.System == nil ||
				c.BlockErrorRate == nil || *c.BlockErrorRate > 0.1 || want.role == "traffic" && len(c.Calls) != 1 {
				t.Fatalf("got %+v", c)
			}
			route := fmt.Sprintf("inputs/1/carriers/%d/", c.Carrier)
			checkShape(t, f, route+"shape", want.deviationHz)
			checkPDUs(t, f, route+"pdus", want.pdu)
		})
	}
	t.Run("metrics", func(t *testing.T) {
		metrics := f.ask(t, "GET", "/metrics").body
		for _, want := range []string{
			`trunkwave_carriers{input="",protocol="tetra"} 1`, `trunkwave_calls_total{input="",protocol="nxdn"} 1`,
			`trunkwave_carrier_frequency_error_hertz{channel_hz="459837500",input="",protocol="dmr"} `, `trunkwave_lost_samples_total{input=""} 0`,
		} {
			if !strings.Contains(metrics, "\n"+want) {
				t.Errorf("there is no %s in %s", want, metrics)
			}
		}
	})
	t.Run("page", func(t *testing.T) { checkMixedBandPage(t, f) })
}

func checkShape(t *testing.T, f *fixture, route string, deviationHz float64) {
	t.Helper()
	s := get[struct {
		Eye           [][]float64
		Constellation [][2]float64
		DeviationHz   float64 `json:"deviation_hz"`
		Error         float64 `json:"modulation_error"`
	}](t, f, route)
	if len(s.Eye) < 50 || math.Abs(s.DeviationHz-deviationHz) > 0.05*deviationHz || s.Error > 0.3 || (deviationHz == 0) != (len(s.Constellation) > 0) {
		t.Errorf("got %d traces, %d points, a deviation of %g Hz and an error of %g", len(s.Eye), len(s.Constellation), s.DeviationHz, s.Error)
	}
	// The eighth power of each of π/4-DQPSK's points lies on the positive real axis.
	var agreement float64
	for _, point := range s.Constellation {
		agreement += math.Cos(8*cmplx.Phase(complex(point[0], point[1]))) / float64(len(s.Constellation))
	}
	if deviationHz == 0 && agreement < 0.5 {
		t.Errorf("the constellation's points agree with eight phases by only %g", agreement)
	}
}

func checkPDUs(t *testing.T, f *fixture, route, name string) {
	t.Helper()
	type listedPDU struct {
		Name   string
		Blocks []heardBlock
	}
	type list struct {
		Last int
		PDUs []listedPDU
	}
	all := get[list](t, f, route)
	if !slices.ContainsFunc(all.PDUs, func(p listedPDU) bool {
		return strings.HasPrefix(p.Name, name) && len(p.Blocks) > 0 && p.Blocks[0].Hex != ""
	}) {
		t.Fatalf("there is no %s with its block in %+v", name, all.PDUs)
	}
	if newest := get[list](t, f, fmt.Sprint(route, "?after=", all.Last-1)).PDUs; len(newest) != 1 || newest[0].Name != all.PDUs[len(all.PDUs)-1].Name {
		t.Errorf("after the last but one came %+v", newest)
	}
}

func TestTheSpectrumKeepsItsLevelsAndItsLatestRows(t *testing.T) {
	const bins, tone, views = 8192, 6001, spectrumRowsKept + 10
	f := newFixture(t, Access{})
	in := f.AddInput("test", "", hw.Info{Rate: 2e6})
	power := slices.Repeat([]float32{0.5e-8}, bins)
	power[0], power[1], power[tone] = 0, 0, 0.1
	for i := range views {
		in.Show(&graph.View{T: float64(i + 1), Spectrum: power})
	}
	type spectrum struct {
		Last int
		Rows []spectrumRow
	}
	all := get[spectrum](t, f, "inputs/1/spectrum")
	if all.Last != views || len(all.Rows) != spectrumRowsKept || all.Rows[0].T != 11 || len(all.Rows[0].Levels) != bins/2 {
		t.Fatalf("got %d rows, from %g s to number %d", len(all.Rows), all.Rows[0].T, all.Last)
	}
	for point, want := range map[int]float64{tone / 2: -10, 100: -80} {
		if got := all.Rows[0].FloorDB + levelStepDB*float64(all.Rows[0].Levels[point]); math.Abs(got-want) > 0.3 {
			t.Errorf("point %d is at %g dB, not %g", point, got, want)
		}
	}
	for after, want := range map[int]int{views - 2: 2, views: 0, views + 5: 0} {
		if got := len(get[spectrum](t, f, fmt.Sprint("inputs/1/spectrum?after=", after)).Rows); got != want {
			t.Errorf("after %d: got %d rows", after, got)
		}
	}
}

func TestACarrierIsWatchedOnRequestAndItsErrorRateIsRecent(t *testing.T) {
	f := newFixture(t, Access{})
	in := f.AddInput("test", "not \xff UTF-8", hw.Info{})
	c := graph.CarrierView{CarrierSummary: l3.CarrierSummary{Carrier: 1, Protocol: "dmr", Counts: l3.Counts{FailedBlocks: 500}}}
	for second := range 10 {
		c.Blocks, c.FailedBlocks = c.Blocks+30, c.FailedBlocks+10
		in.Show(&graph.View{T: float64(second), Carriers: []graph.CarrierView{c}})
	}
	if rate := f.carriers(t)[0].BlockErrorRate; rate == nil || *rate != 0.25 {
		t.Errorf("the block error rate is %v", rate)
	}
	if metrics := f.ask(t, "GET", "/metrics").body; !strings.Contains(metrics, `trunkwave_failed_blocks_total{input="not ? UTF-8",protocol="dmr"} 600`) {
		t.Errorf("got the metrics %s", metrics)
	}
	before := in.carriers[1].watch.until
	if in.Watches(1) || f.ask(t, "GET", apiRoot+"inputs/1/carriers/1/shape").body != "{}\n" || in.Watches(2) {
		t.Error("a carrier was watched before anyone asked, or has a shape without samples")
	}
	in.mutex.Lock()
	defer in.mutex.Unlock()
	if !in.carriers[1].watch.until.After(before) {
		t.Error("the request did not start a watch")
	}
}

// fullBand is a view of so many DMR carriers, side by side from the lower edge.
func fullBand(carriers int) (hw.Info, *graph.View) {
	info := hw.Info{Rate: 3.2e6, CenterHz: 460e6}
	view := &graph.View{Spectrum: slices.Repeat([]float32{1e-8}, 16384)}
	for i := range int64(carriers) {
		offset := (i - 100) * 12500
		view.Carriers = append(view.Carriers, graph.CarrierView{Role: "idle", CarrierSummary: l3.CarrierSummary{
			Carrier: int(i + 1), Protocol: "dmr", OffsetHz: offset, FreqHz: 460e6 + offset, SNR: l3.Some(20.0),
		}})
	}
	return info, view
}

// BenchmarkShow is what the console costs a receiver of 200 carriers in each 120 ms.
func BenchmarkShow(b *testing.B) {
	info, view := fullBand(200)
	in := New(Options{}).AddInput("test", "", info)
	for b.Loop() {
		view.T += 0.12
		in.Show(view)
	}
}
