package nxdn_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/nxdntest"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/nxdn"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

const spacingHz = 6250

// hear decodes carriers a channel apart, and joins their events.
func hear(t *testing.T, scripts ...*nxdntest.Script) []l3.Event {
	t.Helper()
	return hearDamaged(t, func(*phy.Frame) {}, scripts...)
}

func hearDamaged(t *testing.T, damage func(*phy.Frame), scripts ...*nxdntest.Script) (joined []l3.Event) {
	t.Helper()
	whitening, err := phy.NewWhitening(phy.StandardSeed)
	if err != nil {
		t.Fatal(err)
	}
	var events []l3.Event
	for i, script := range scripts {
		link := mac.NewReceiver(script.Rate, whitening)
		monitor := nxdn.NewMonitor(l3.Reporter{Detail: l3.PDUs, Emit: func(e l3.Event) {
			e.Head().Carrier, e.Head().OffsetHz = i+1, l3.Some(int64(i+1)*spacingHz)
			events = append(events, e)
		}})
		for j, bits := range script.Air(phy.StandardSeed) {
			if bits == nil {
				continue
			}
			frame := phy.Frame{Time: float64(j) * script.Rate.FrameSeconds()}
			fec.Soften(frame.Body[:], bits[phy.FrameBits-phy.BodyBits:])
			damage(&frame)
			if reception := link.Frame(&frame); reception != nil {
				monitor.Handle(reception)
			}
		}
	}
	slices.SortStableFunc(events, func(a, b l3.Event) int { return int(1000 * (a.Head().T - b.Head().T)) })
	joiner := nxdn.NewJoiner()
	for _, e := range events {
		joiner.Join(e, func(e l3.Event) { joined = append(joined, e) })
	}
	return joined
}

func show[T comparable](label string, value l3.Optional[T]) string {
	if !value.Known {
		return ""
	}
	return fmt.Sprint(label, value.Value)
}

func showIf(set bool, format string, args ...any) string {
	if !set {
		return ""
	}
	return fmt.Sprintf(format, args...)
}

// summary is an event on one line, after the number of its carrier.
func summary(e l3.Event) string {
	var words []string
	switch e := e.(type) {
	case *l3.Activity:
		words = []string{
			[]string{"granted", "traffic", "continued", "released"}[e.Stage], string(e.Service),
			show("", e.Source) + show(">", e.Target), showIf(e.Group, "group"), show("ch", e.Channel),
			showIf(e.ChannelHz != 0, "%dHz", e.ChannelHz), showIf(e.Encrypted, "encrypted"),
			showIf(e.Emergency, "emergency"), showIf(e.Uplink, "uplink"), e.Alias, showIf(e.Cause != "", "(%s)", e.Cause),
		}
	case *l3.System:
		words = []string{e.Variant, e.ID.String()}
		for _, channel := range e.Channels {
			words = append(words, fmt.Sprint("ch", channel.Number, show("@", channel.OffsetHz), showIf(channel.FreqHz != 0, "=%d", channel.FreqHz)))
		}
		for _, n := range e.Neighbours {
			words = append(words, "next{"+n.ID.String()+show(" ch", n.Channel)+showIf(n.FreqHz != 0, "=%d", n.FreqHz)+"}")
		}
	case *l3.Registration:
		words = []string{string(e.Action), fmt.Sprint(e.Radio, e.Groups), string(e.Result), e.Cause}
	case *l3.Message:
		words = []string{show("", e.Source) + show(">", e.Target), showIf(e.Group, "group"), show("status ", e.Status), e.Text, e.Data, showIf(e.Encrypted, "encrypted"), showIf(e.Emergency, "emergency")}
		if e.Position != nil {
			words = []string{fmt.Sprintf("%.4f,%.4f", e.Position.Latitude, e.Position.Longitude)}
		}
		for _, name := range []string{"command", "fragment"} {
			if field, ok := e.Details.Get(name); ok {
				words = append(words, name+"="+field.String())
			}
		}
	case *l3.PDU:
		words = []string{e.Name}
	}
	return fmt.Sprint(e.Head().Carrier, " ", strings.Join(slices.DeleteFunc(words, func(w string) bool { return w == "" }), " "))
}

// expect compares the events of a kind. A carrier's activity counts only when it
// is new since that carrier's last release.
func expect(t *testing.T, events []l3.Event, kind string, want ...string) {
	t.Helper()
	var got []string
	seen := map[int][]string{}
	for _, e := range events {
		line, carrier := summary(e), e.Head().Carrier
		if e.Kind() != kind || slices.Contains(seen[carrier], line) {
			continue
		}
		got = append(got, line)
		if activity, ok := e.(*l3.Activity); ok {
			if activity.Stage == l3.Released {
				seen[carrier] = nil
			}
			seen[carrier] = append(seen[carrier], line)
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("%s events:\n%s\nwant:\n%s", kind, strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

// networks returns the network of each carrier's last activity.
func networks(events []l3.Event) map[int]l3.Optional[int64] {
	found := map[int]l3.Optional[int64]{}
	for _, e := range events {
		if activity, ok := e.(*l3.Activity); ok {
			found[activity.Carrier] = activity.Network
		}
	}
	return found
}
