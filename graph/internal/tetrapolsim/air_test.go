package tetrapolsim_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/internal/measure"
	"github.com/trunkwave/trunkwave/internal/simtest"
	"github.com/trunkwave/trunkwave/l3"
)

func long(t *testing.T) {
	if t.Parallel(); testing.Short() {
		t.Skip("a long scenario")
	}
}

func TestExampleSucceedsAndDecodesToItsTruth(t *testing.T) {
	long(t)
	text, err := os.ReadFile("../../../examples/tetrapol.yaml")
	if err != nil {
		t.Fatal(err)
	}
	simtest.Simulate(t, string(text)).WantAllSucceed()
	simtest.Render(t, simtest.Parse(t, string(text))).WantTruth(t, graph.Config{})
}

func TestBusySiteShowsEverythingOnItsControlChannelAlone(t *testing.T) {
	long(t)
	text, err := graph.BusySite("tetrapol", 48000, 0)
	if err != nil {
		t.Fatal(err)
	}
	events := simtest.Render(t, simtest.Parse(t, string(text))).WantTruth(t, graph.Config{})
	if s := events[len(events)-1].(*l3.Summary); s.Registrations < 6 || s.Calls < 4 || s.Messages < 2 {
		t.Errorf("%d registrations, %d calls and %d messages", s.Registrations, s.Calls, s.Messages)
	}
}

func uplinksInBand(siteKeys string, actions ...string) string {
	return "band: {rate: 128k, center: 459.99M}\n" +
		procedure{seconds: 11, site: "duplex: -50k, " + siteKeys, carol: "on: false", actions: actions}.scenario()
}

func TestUplinksAndSpeechFromAFileDecodeToTheirTruth(t *testing.T) {
	t.Parallel()
	speech := filepath.Join(t.TempDir(), "speech.bin")
	if err := os.WriteFile(speech, bytes.Repeat([]byte("fifteen octets!"), 2), 0o600); err != nil {
		t.Fatal(err)
	}
	scenario := simtest.Parse(t, uplinksInBand("coding: vhf, key_index: 3",
		"at: 5, site: hill, do: activate, group: 311", fmt.Sprintf("at: 6, radio: bob, do: talk, seconds: 1, speech: %q", speech)))
	events, frames := simtest.Render(t, scenario).WantTruth(t, graph.Config{}), 0
	for _, e := range events {
		if block, ok := e.(*l3.Block); ok && block.Hex == fmt.Sprintf("%x", "fifteen octets!") {
			frames++
		}
	}
	encrypted := slices.ContainsFunc(events, func(e l3.Event) bool { call, ok := e.(*l3.Call); return ok && call.Encrypted })
	if frames != 2*50 || !encrypted {
		t.Errorf("%d frames of speech up and down, and encrypted is %v", frames, encrypted)
	}
}

func TestWhatHasNoCodingIsRefusedForTheAir(t *testing.T) {
	t.Parallel()
	for action, answer := range map[string]string{
		"site: hill, do: stun, to: bob":                     "D_TRAFFIC_DISABLED",
		"radio: bob, do: transfer, to: carol":               "D_CALL_SWITCH",
		"radio: bob, do: status, to: carol, status: 1":      "D_EXPLICIT_SHORT_DATA",
		"radio: bob, do: emergency, seconds: 1":             "D_ECH_ACTIVATION",
		"radio: bob, do: call, group: 311, broadcast: true": "D_BROADCAST_NOTIFICATION",
	} {
		simtest.WantMistake(t, answer+", whose coding is not public", procedure{seconds: 2, actions: list{"at: 1, " + action}}.scenario())
	}

	transmission, err := simtest.Parse(t, uplinksInBand("", aliceCallsGroup)).Transmit(0, nil)
	for samples := make([]complex64, 1<<16); err == nil; {
		_, err = transmission.Read(samples)
	}
	if errors.Is(err, io.EOF) || !strings.Contains(err.Error(), "alice sends U_GROUP_ACTIVATION, whose coding is not public") {
		t.Errorf("an uplink in the band gave %v", err)
	}
	if !testing.Short() {
		simtest.Render(t, simtest.Parse(t, uplinksInBand("uncoded: omit", aliceCallsGroup))).WantTruth(t, graph.Config{})
	}
}

func TestMistakesAreNamed(t *testing.T) {
	t.Parallel()
	for want, p := range map[string]procedure{
		"scrambling":       {site: "scrambling: 128"},
		"T999":             {site: "timers: {T999: 1}"},
		`takes "to"`:       {actions: list{"at: 1, radio: bob, do: divert, group: 1"}},
		"emergency call":   {actions: list{"at: 1, radio: bob, do: call, to: alice, emergency: true"}},
		"must have from 1": {actions: list{"at: 1, radio: bob, do: text, to: alice, text: " + strings.Repeat("a", 2001)}},
		"absent.bin":       {actions: list{"at: 1, radio: bob, do: talk, speech: absent.bin"}},
	} {
		p.seconds = 2
		simtest.WantMistake(t, want, p.scenario())
	}
}

func TestPowerInTheNextChannel(t *testing.T) {
	t.Parallel()
	for name, centre := range map[string]string{"control channel": "460M", "uplink bursts": "450M"} {
		text := procedure{seconds: 5, channels: "{freq: 470M}"}.scenario()
		if centre == "450M" {
			text, centre = strings.Replace(text, "{freq: 460M}", "{freq: 460.04M, uplink: 460M}", 1), "460M"
		}
		band := simtest.Render(t, simtest.Parse(t, "band: {rate: 128k, center: "+centre+"}", text))
		result, err := measure.Signal(measure.TETRAPOL, band.Samples, band.Info.Rate, 0)
		if err != nil {
			t.Fatal(err)
		}
		if t.Logf("%s: %.1f dBc", name, result.NextChannelDBc()); result.NextChannelDBc() > -55 {
			t.Fail()
		}
	}
}

func TestFiftyRadiosLosingOneBlockInTenAllRegisterAndFinishTheirCalls(t *testing.T) {
	long(t)
	var radios, actions []string
	for i := range 50 {
		radios = append(radios, fmt.Sprintf("name: r%d, id: %d, answer_after: 0.2", i, 101500001+i))
		target := fmt.Sprintf("group: %d", 1+i)
		if i%10 == 0 {
			target = fmt.Sprintf("to: r%d", (i+45)%50)
		}
		actions = append(actions, fmt.Sprintf("at: %g, radio: r%d, do: call, %s, seconds: 0.2", 70+1.2*float64(i), i, target))
	}
	run := simtest.Simulate(t, "seconds: 150\nimpairments: {block_loss: 0.1}",
		"sites: [{name: hill, protocol: tetrapol, timers: {group_inactivity: 1}, channels: [{freq: 460M}, {freq: 460.025M}, {freq: 460.05M}, {freq: 460.075M}, {freq: 460.1M}]}]",
		"radios: ["+braced(radios)+"]", "actions: ["+braced(actions)+"]")
	run.WantAllSucceed()
	registered := run.Find("hill state transaction | on U_REGISTRATION_REQ")
	t.Logf("the last of %d registrations came at %.1f s", len(registered), registered[len(registered)-1].T)
}
