package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/speed"
	"github.com/trunkwave/trunkwave/l3"
)

// pacedRadio gives a recording's samples when a radio would: a whole buffer at a time.
type pacedRadio struct {
	hw.Source
	buffer, read int
	start        time.Time
}

func (*pacedRadio) Load() float64 { return 0 }

func (r *pacedRadio) Read(dst []complex64) (int, error) {
	end := (r.read/r.buffer + 1) * r.buffer
	time.Sleep(time.Until(r.start.Add(time.Duration(float64(end) / r.Info().Rate * float64(time.Second)))))
	n, err := r.Source.Read(dst[:min(len(dst), end-r.read)])
	r.read += n
	return n, err
}

func (s *session) latency() {
	// The samples in a buffer of our RTL-SDR driver at 2.4 MS/s, and of libhackrf or rtl_tcp.
	for _, radio := range []struct {
		name   string
		buffer int
	}{{"an RTL-SDR's", 49152}, {"a HackRF's or rtl_tcp's", 131072}} {
		var delays []string
		longest := 0.0
		for _, protocol := range graph.Protocols() {
			delay := s.longestDelay(protocol, radio.buffer)
			delays, longest = append(delays, fmt.Sprintf("%.0f", 1e3*delay)), max(longest, delay)
		}
		s.row(fmt.Sprintf("Longest delay of each protocol, with %s buffers", radio.name), strings.Join(delays, ", ")+" ms", "", "",
			goal("150 ms", longest <= 0.15))
	}
}

// longestDelay is the most seconds by the clock from a block's last sample to its event.
func (s *session) longestDelay(protocol string, buffer int) (longest float64) {
	// A carrier's first events wait for it to be identified.
	const identifiedBy = 1.5
	source, err := s.render(speed.Band{Rate: bandRate, Seconds: 4, Format: hw.CU8, Carriers: 1, Protocol: protocol}).Open()
	if !s.ok(err) {
		return 0
	}
	radio := &pacedRadio{Source: source, buffer: buffer, start: time.Now()}
	s.ok(graph.Decode(s.ctx, radio, graph.Config{Detail: l3.Blocks}, func(e l3.Event) error {
		if block, ok := e.(*l3.Block); ok && block.T > identifiedBy {
			longest = max(longest, time.Since(radio.start).Seconds()-block.T-speed.BurstSeconds(protocol))
		}
		return nil
	}))
	if longest == 0 {
		s.ok(fmt.Errorf("no block of %s was decoded", protocol))
	}
	return longest
}
