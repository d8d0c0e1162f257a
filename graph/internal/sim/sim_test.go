package sim

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
)

const twoRadios = `seconds: 3
sites:
  - name: hill
    protocol: echo
    channels: [{freq: 460M}]
radios:
  - {name: alice, id: 1, on: false}
  - {name: bob, id: 2, on: false}
`

func parse(text string) (*Scenario, error) {
	return Parse("test.yaml", []byte(text), []*Protocol{echoProtocol})
}

func mustParse(t *testing.T, text string) *Scenario {
	t.Helper()
	s, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// pings runs a scenario, and returns a letter for each ping: y if it was answered.
func pings(t *testing.T, text string) string {
	t.Helper()
	last := 0.0
	outcomes, err := mustParse(t, text).Simulate(t.Context(), func(r station.Record) error {
		if r.T < last {
			t.Errorf("%+v is out of order", r)
		}
		last = r.T
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	letters := ""
	for _, o := range outcomes {
		if o.Do == "ping" {
			letters += map[bool]string{true: "y", false: "n"}[o.Result == station.Succeeded]
		}
	}
	return letters
}

func TestWhatBefallsAPing(t *testing.T) {
	const thrice = "  - {at: 0.5, every: 0.6, times: 3, radio: alice, do: ping}\n"
	for name, c := range map[string]struct{ actions, more, want string }{
		"nothing":          {want: "yyy"},
		"a collision":      {actions: "  - {at: 1.1, radio: bob, do: ping}", want: "ynny"},
		"a lost request":   {actions: "  - {at: 0, site: hill, do: lose, pdu: ping, skip: 1}", want: "yny"},
		"lost answers":     {actions: "  - {at: 0, radio: alice, do: lose, pdu: PONG, count: 2}", want: "nny"},
		"a failure":        {actions: "  - {at: 1, site: hill, do: fail}\n  - {at: 1.5, site: hill, do: restore, channel: 1}", want: "yny"},
		"moving away":      {actions: "  - {at: 1, radio: alice, do: move, hears: {}}", want: "ynn"},
		"noise":            {more: "impairments: {es_n0_db: -2}", want: "nnn"},
		"a fair signal":    {more: "impairments: {es_n0_db: 18, offset: -430}", want: "yyy"},
		"block loss":       {more: "impairments: {block_loss: 1}", want: "nnn"},
		"co-channel":       {more: "impairments: {interference: {level_db: 6}}", want: "nnn"},
		"the next channel": {more: "impairments: {interference: {offset: 12.5k, level_db: 20, kind: noise}}", want: "yyy"},
	} {
		if got := pings(t, twoRadios+c.more+"\nactions:\n"+thrice+c.actions); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestABurstMayBeSentLateOnlyWithinTheLag(t *testing.T) {
	if got := pings(t, twoRadios+"actions: {at: 1, radio: alice, do: ping, late: 50ms}"); got != "y" {
		t.Errorf("within the lag: got %s", got)
	}
	s := mustParse(t, twoRadios+"actions: {at: 1, radio: alice, do: ping, late: 100ms}")
	if _, err := s.Simulate(t.Context(), func(station.Record) error { return nil }); err == nil || !strings.Contains(err.Error(), "too late") {
		t.Errorf("past the lag: got %v", err)
	}
}

func TestMistakesAreNamedByLine(t *testing.T) {
	swap := func(old, replacement string) string { return strings.Replace(twoRadios, old, replacement, 1) }
	for want, text := range map[string]string{
		"test.yaml: the file is empty":                  "# nothing\n",
		"test.yaml:1: the file must hold keys":          "just words",
		"test.yaml:2: not valid YAML":                   "seconds: 3\n\tsites: 4",
		"test.yaml:1: a scenario needs \"sites\"":       "seconds: 3",
		"test.yaml:1: this is a scenario of version 2":  "version: 2\n" + twoRadios,
		"test.yaml:1: seconds is \"-3\"":                swap("3", "-3"),
		"test.yaml:4: protocol is \"p25\", and must be": swap("echo", "p25"),
		"test.yaml:5: freq is \"460.1\"":                swap("460M", "460.1"),
		"test.yaml:5: \"freq\" is missing":              swap("freq", "frequency"),
		"test.yaml:5: hill already has a channel on":    swap("{freq: 460M}", "{freq: 460M}, {freq: 460 MHz}"),
		"test.yaml:8: alice already has the identity 1": swap("id: 2", "id: 1"),
		"test.yaml:8: the name \"Alice\" is taken":      swap("bob", "Alice"),
		"test.yaml:8: unknown key \"gruops\"":           swap("id: 2", "id: 2, gruops: [1]"),
		"test.yaml:8: there is no site \"dale\"":        swap("id: 2", "id: 2, site: dale"),
		"test.yaml:9: \"seconds\" is given twice":       twoRadios + "seconds: 4",
		"test.yaml:9: unknown fading":                   twoRadios + "impairments: {fading: XY50}",
		"test.yaml:9: there is no radio \"eve\"":        twoRadios + "actions: {at: 1, radio: eve, do: ping}",
		"test.yaml:9: do is \"sing\", and must be one":  twoRadios + "actions: {at: 1, radio: bob, do: sing}",
		"test.yaml:9: call needs \"to\"":                twoRadios + "actions: {at: 1, radio: bob, do: call}",
		"test.yaml:9: to is \"eve\"":                    twoRadios + "actions: {at: 1, radio: bob, do: call, to: eve}",
		"test.yaml:9: \"at\" is missing":                twoRadios + "actions: {radio: bob, do: ping}",
		"test.yaml:9: hill has no channel 7":            twoRadios + "actions: {at: 1, site: hill, do: fail, channel: 7}",
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func render(t *testing.T, s *Scenario, chunk int) (samples []complex64, truth []l3.Event) {
	t.Helper()
	r, err := s.Render(l3.Blocks, func(e l3.Event) error {
		truth = append(truth, e)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	for buffer, n := make([]complex64, chunk), 0; err == nil; samples = append(samples, buffer[:n]...) {
		n, err = r.Read(buffer)
	}
	if want := int(s.Seconds * r.Info().Rate); len(samples) != want {
		t.Fatalf("%d samples, want %d; ended with %v", len(samples), want, err)
	}
	return samples, truth
}

func TestRenderingIsRepeatableAndHasItsTruth(t *testing.T) {
	s := mustParse(t, twoRadios+"impairments: {es_n0_db: 5, fading: TU50}\nactions: {at: 1, radio: bob, do: ping}")
	first, truth := render(t, s, 1000)
	if again, _ := render(t, s, 77777); !slices.Equal(first, again) {
		t.Error("the same scenario gave other samples")
	}
	// The impairments are the recording's, so the site heard the radio.
	if got := fmt.Sprint(len(truth), " ", truth[0].Kind(), " ", truth[0].Head().FreqHz); got != "2 registration 460000000" {
		t.Errorf("the truth is %s", got)
	}
	s.Seed++
	if other, _ := render(t, s, 1000); slices.Equal(first, other) {
		t.Error("another seed gave the same samples")
	}
}

func TestTheBandHasTheStatedEsN0AndDoesNotClip(t *testing.T) {
	const rate = 96000
	s := mustParse(t, twoRadios+"band: {rate: 96k, center: 460.02M}\nimpairments: {es_n0_db: 12}\nactions: {at: 1.5, site: hill, do: fail}")
	samples, _ := render(t, s, 4096)
	power := func(samples []complex64) (sum float64) {
		for _, sample := range samples {
			if max(math.Abs(float64(real(sample))), math.Abs(float64(imag(sample)))) > 1 {
				t.Fatal("a sample clips")
			}
			sum += math.Pow(cmplx.Abs(complex128(sample)), 2)
		}
		return sum / float64(len(samples))
	}
	both, noise := power(samples[:rate*14/10]), power(samples[rate*16/10:])
	if got := 10 * math.Log10((both-noise)/4800/(noise/rate)); math.Abs(got-12) > 0.15 {
		t.Errorf("Es/N0 is %.2f dB", got)
	}
}

func TestTheBandFitsItsDownlinks(t *testing.T) {
	s := mustParse(t, strings.Replace(twoRadios, "{freq: 460M}", "{freq: 460M}, {freq: 460.2M}", 1))
	r, err := s.Render(l3.Calls, nil)
	if err != nil || r.Info().Rate != 250e3 || r.Info().CenterHz != 460.1e6 {
		t.Fatalf("got %+v, %v", r, err)
	}
	s.Rate, s.CenterHz = 48e3, 460e6
	if r, err = s.Render(l3.Calls, nil); err != nil || !slices.Equal(r.Omitted, []string{"channel 2 of hill (460.2MHz)"}) {
		t.Fatalf("got %+v, %v", r, err)
	}
	s.CenterHz = 470e6
	if _, err = s.Render(l3.Calls, nil); err == nil || !strings.Contains(err.Error(), "test.yaml:3: no channel of hill fits") {
		t.Fatalf("got %v", err)
	}
}

func TestABusySiteHasTheChannelsThatFit(t *testing.T) {
	for rate, want := range map[float64]int{0: 1, 96e3: 3} {
		text := string(BusySite(echoProtocol, rate, 460.004e6))
		if mustParse(t, text); strings.Count(text, "freq:") != want || !strings.Contains(text, "freq: 460M") {
			t.Errorf("at %g:\n%s", rate, text)
		}
	}
}
