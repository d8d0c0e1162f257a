package cli

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/lists"
	"github.com/trunkwave/trunkwave/internal/text"
	"github.com/trunkwave/trunkwave/l3"
)

// annotator turns carriers and calls into annotations.
type annotator struct {
	info       hw.Info
	talkgroups *lists.Talkgroups
	// carriers and calls are those still open, by number.
	carriers, calls map[int]*hw.Annotation
	done            []hw.Annotation
}

func newAnnotator(info hw.Info, talkgroups *lists.Talkgroups) *annotator {
	return &annotator{info: info, talkgroups: talkgroups, carriers: map[int]*hw.Annotation{}, calls: map[int]*hw.Annotation{}}
}

func timeOf(t float64) time.Duration { return time.Duration(math.Round(t * float64(time.Second))) }

func (a *annotator) begin(h *l3.Header) *hw.Annotation {
	mark := &hw.Annotation{From: timeOf(h.T), OffsetHz: float64(h.OffsetHz.Value), Label: strings.ToUpper(h.Protocol)}
	if a.info.Signal == hw.IQ {
		mark.WidthHz = 12500
		if h.Protocol == "tetra" {
			mark.WidthHz = 25000
		}
	}
	return mark
}

func (a *annotator) end(open map[int]*hw.Annotation, number int, t float64) {
	if mark := open[number]; mark != nil {
		mark.To = timeOf(t)
		a.done = append(a.done, *mark)
		delete(open, number)
	}
}

func (a *annotator) handle(e l3.Event) {
	switch e := e.(type) {
	case *l3.Carrier:
		if e.State == l3.Found {
			a.carriers[e.Carrier] = a.begin(&e.Header)
		} else {
			a.end(a.carriers, e.Carrier, e.T)
		}
	case *l3.System:
		if mark := a.carriers[e.Carrier]; mark != nil {
			mark.Comment = strings.TrimSpace(e.Variant + " " + e.ID.String())
		}
	case *l3.Call:
		a.call(e)
	case *l3.Summary:
		for _, number := range slices.Sorted(maps.Keys(a.carriers)) {
			a.end(a.carriers, number, e.T)
		}
	}
}

// call marks the traffic channel if that is in the band, and else where the call was heard.
func (a *annotator) call(c *l3.Call) {
	mark := a.calls[c.Number]
	if mark == nil {
		mark = a.begin(&c.Header)
		a.calls[c.Number] = mark
	}
	if offset := float64(c.ChannelHz) - a.info.CenterHz; c.ChannelHz != 0 && math.Abs(offset) < a.info.Rate/2 {
		mark.OffsetHz = offset
	} else if c.Phase != l3.End {
		mark.OffsetHz = float64(c.OffsetHz.Value)
	}
	if c.Phase != l3.End {
		return
	}
	mark.Comment = fmt.Sprintf("%s %s call: %s", mark.Label, c.Service, text.Parties(c, a.talkgroups.Target(c)))
	if c.Encrypted {
		mark.Comment += ", encrypted"
	}
	if c.Emergency {
		mark.Comment += ", emergency"
	}
	if mark.Label = "call"; c.Target.Known {
		mark.Label = fmt.Sprintf("call to %d", c.Target.Value)
	}
	// A call that times out ended before its last event.
	a.end(a.calls, c.Number, mark.From.Seconds()+c.Duration.Value)
}
