package sim

import (
	"bytes"
	"cmp"
	"fmt"
	"math"

	"github.com/trunkwave/trunkwave/internal/hertz"
)

const defaultCenterHz = 460e6

// Busy is how a protocol fills in the scenario of a busy site.
type Busy struct {
	// CenterHz is where the first channel is unless the user says otherwise, and
	// RasterHz is what any channel's frequency is a multiple of.
	CenterHz, RasterHz float64
	// SpacingHz lies between its channels, of which it needs at least MinChannels,
	// whether or not they fit in the band.
	SpacingHz   float64
	MinChannels int
	// SiteKeys are further keys of the site, each as one line of YAML.
	SiteKeys []string
	// FirstRadio and FirstGroup are identities that those after them follow.
	FirstRadio, FirstGroup int64
	// Settle is the seconds by which radios switched on at the start are in service,
	// and Pace those that a call of two seconds needs, from set-up to the next.
	Settle, Pace float64
	// Messages are the two actions that send one, in YAML without "at", "radio" and
	// "to". They are a text and a status unless given.
	Messages [2]string
}

// BusySite returns the text of a scenario whose site is busy for as long as it
// runs. The rate and the centre may be 0.
func BusySite(p *Protocol, rate, centerHz float64) []byte {
	const usualRate, mostChannels, radios = 48e3, 3, 6
	busy, text := &p.Busy, new(bytes.Buffer)
	line := func(format string, args ...any) { fmt.Fprintf(text, format+"\n", args...) }
	rate, centerHz = cmp.Or(rate, usualRate), cmp.Or(centerHz, busy.CenterHz, defaultCenterHz)

	line("version: %d\nseconds: 30\nband: {rate: %s, center: %s}", formatVersion, hertz.Format(rate), hertz.Format(centerHz))
	line("sites:\n  - name: site\n    protocol: %s", p.Name)
	for _, key := range busy.SiteKeys {
		line("    %s", key)
	}
	line("    channels:")
	firstHz := math.Round(centerHz/busy.RasterHz) * busy.RasterHz
	for i, place := range [mostChannels]float64{0, 1, -1} {
		hz := firstHz + place*busy.SpacingHz
		if i < max(busy.MinChannels, 1) || math.Abs(hz-centerHz)+p.HalfWidthHz < 0.45*rate {
			line("      - {number: %d, freq: %s}", i+1, hertz.Format(hz))
		}
	}
	line("radios:")
	for i := range int64(radios) {
		line("  - {name: radio%d, id: %d, groups: [%d], answer_after: 0.5}", i+1, busy.FirstRadio+i, busy.FirstGroup+i%2)
	}

	round := []struct {
		paces float64
		does  string
	}{
		{0, fmt.Sprintf("radio: radio1, do: call, group: %d, seconds: 2", busy.FirstGroup)},
		{0.5, "radio: radio2, to: radio4, " + cmp.Or(busy.Messages[0], "do: text, text: Meet at gate 4")},
		{1, "radio: radio3, do: call, to: radio5, seconds: 2"},
		{1.5, "radio: radio4, to: radio2, " + cmp.Or(busy.Messages[1], "do: status, status: 7")},
		{2, fmt.Sprintf("radio: radio2, do: call, group: %d, seconds: 2", busy.FirstGroup+1)},
		{3, "radio: radio6, do: off"},
		{3.5, "radio: radio6, do: on"},
	}
	line("actions:")
	for _, step := range round {
		line("  - {at: %.6g, every: %.6g, %s}", busy.Settle+step.paces*busy.Pace, 4*busy.Pace, step.does)
	}
	return text.Bytes()
}
