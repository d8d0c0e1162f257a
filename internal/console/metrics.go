package console

import (
	"cmp"
	"net/http"
	"strconv"
	"strings"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/trunkwave/trunkwave/l3"
)

// metrics counts events as they come, and reads the rest from the inputs at each scrape.
type metrics struct {
	console  *Console
	registry *prometheus.Registry

	blocks, failedBlocks, calls, registrations, messages, warnings *prometheus.CounterVec
}

func describe(name, help string, labels ...string) *prometheus.Desc {
	return prometheus.NewDesc("trunkwave_"+name, help, labels, nil)
}

// A carrier is labelled by its channel, as its number changes each time that it returns.
var (
	samplesMetric      = describe("samples_total", "Samples of input, lost ones included.", "input")
	lostMetric         = describe("lost_samples_total", "Samples that the input could not deliver.", "input")
	loadMetric         = describe("buffer_load_ratio", "How full a radio's buffer is.", "input")
	ageMetric          = describe("input_age_seconds", "Time since the receiver last got further.", "input")
	unidentifiedMetric = describe("unidentified_signals", "Signals that are on trial or are of no known protocol.", "input")
	activeCallsMetric  = describe("active_calls", "Calls in progress.", "input")
	carriersMetric     = describe("carriers", "Identified carriers.", "input", "protocol")
	snrMetric          = describe("carrier_snr_db", "A carrier's signal-to-noise ratio.", "input", "protocol", "channel_hz")
	errorHzMetric      = describe("carrier_frequency_error_hertz", "A carrier's distance from its raster.", "input", "protocol", "channel_hz")
	errorRateMetric    = describe("carrier_block_error_ratio", "The share of a carrier's blocks that failed in 5 s.", "input", "protocol", "channel_hz")
	failuresMetric     = describe("failing_outputs", "Histories and brokers that cannot be used now.")
	clientsMetric      = describe("stream_clients", "Clients of the event stream.")
	droppedMetric      = describe("stream_dropped_events_total", "Events that slow clients of the stream lost.")
)

func newMetrics(c *Console) *metrics {
	m := &metrics{console: c, registry: prometheus.NewRegistry()}
	counter := func(name, help, label string) *prometheus.CounterVec {
		v := prometheus.NewCounterVec(prometheus.CounterOpts{Namespace: "trunkwave", Name: name, Help: help}, []string{"input", label})
		m.registry.MustRegister(v)
		return v
	}
	m.blocks = counter("blocks_total", "Blocks that passed their check.", "protocol")
	m.failedBlocks = counter("failed_blocks_total", "Blocks that failed their check.", "protocol")
	m.calls = counter("calls_total", "Calls that started.", "protocol")
	m.registrations = counter("registrations_total", "Registration events.", "protocol")
	m.messages = counter("messages_total", "Messages.", "protocol")
	m.warnings = counter("warnings_total", "Warnings.", "code")
	m.registry.MustRegister(m, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return m
}

func (m *metrics) handler() http.Handler {
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{})
}

func (m *metrics) count(e event) {
	// A hub's inputs are its receivers.
	input := cmp.Or(e.Receiver, e.Head().Input)
	// A label that is not UTF-8, as a file's name may be, would panic.
	increase := func(counter *prometheus.CounterVec, label string) {
		counter.WithLabelValues(strings.ToValidUTF8(input, "?"), strings.ToValidUTF8(label, "?")).Inc()
	}
	switch e := e.Event.(type) {
	case *l3.Call:
		if e.Phase == l3.Start {
			increase(m.calls, e.Protocol)
		}
	case *l3.Registration:
		increase(m.registrations, e.Protocol)
	case *l3.Message:
		increase(m.messages, e.Protocol)
	case *l3.Warning:
		increase(m.warnings, e.Code)
	}
}

func (m *metrics) countBlocks(input, protocol string, before, now l3.Counts) {
	m.blocks.WithLabelValues(input, protocol).Add(float64(max(0, now.Blocks-before.Blocks)))
	m.failedBlocks.WithLabelValues(input, protocol).Add(float64(max(0, now.FailedBlocks-before.FailedBlocks)))
}

// Describe sends nothing, which leaves the registry to check what Collect sends.
func (m *metrics) Describe(chan<- *prometheus.Desc) {}

// Collect sends the present state.
func (m *metrics) Collect(out chan<- prometheus.Metric) {
	gauge := func(d *prometheus.Desc, value float64, labels ...string) {
		out <- prometheus.MustNewConstMetric(d, prometheus.GaugeValue, value, labels...)
	}
	counter := func(d *prometheus.Desc, value int64, labels ...string) {
		out <- prometheus.MustNewConstMetric(d, prometheus.CounterValue, float64(value), labels...)
	}
	clients, dropped := m.console.stream.counts()
	gauge(failuresMetric, float64(len(m.console.failures())))
	gauge(clientsMetric, float64(clients))
	counter(droppedMetric, dropped)
	for _, in := range m.console.currentInputs() {
		s := in.status()
		counter(samplesMetric, s.Samples, in.label)
		counter(lostMetric, s.LostSamples, in.label)
		gauge(loadMetric, s.Load, in.label)
		gauge(ageMetric, s.Age, in.label)
		gauge(unidentifiedMetric, float64(s.Unidentified), in.label)
		gauge(activeCallsMetric, float64(s.ActiveCalls), in.label)
		in.collectCarriers(gauge)
	}
}

func (in *Input) collectCarriers(gauge func(d *prometheus.Desc, value float64, labels ...string)) {
	const offsetStepHz = 1000
	carriers, _, _ := in.snapshot()
	counts, labelled := map[string]float64{}, map[[3]string]bool{}
	for _, c := range carriers {
		counts[c.Protocol]++
		channelHz := cmp.Or(c.NominalHz, int64(round(float64(c.OffsetHz)/offsetStepHz, 0))*offsetStepHz)
		labels := [3]string{in.label, c.Protocol, strconv.FormatInt(channelHz, 10)}
		if labelled[labels] {
			continue // a second series with these labels would fail the whole scrape
		}
		if labelled[labels] = true; c.SNR.Known {
			gauge(snrMetric, c.SNR.Value, labels[:]...)
		}
		if c.ErrorHz.Known {
			gauge(errorHzMetric, float64(c.ErrorHz.Value), labels[:]...)
		}
		if c.BlockErrorRate.Known {
			gauge(errorRateMetric, c.BlockErrorRate.Value, labels[:]...)
		}
	}
	for protocol, count := range counts {
		gauge(carriersMetric, count, in.label, protocol)
	}
}
