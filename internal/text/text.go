// Package text shows events as lines for people to read.
package text

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/trunkwave/trunkwave/internal/lists"
	"github.com/trunkwave/trunkwave/l3"
)

// Formatter writes each event of one input as its time, its carrier and a phrase. Text
// from the air is quoted, so it cannot drive a terminal.
type Formatter struct {
	// HasBand is set for IQ, where a carrier's offset means something.
	HasBand bool
	// Talkgroups may be nil.
	Talkgroups *lists.Talkgroups

	carriers map[int]*shown
}

// shown is what has been said of a carrier, so that only news need be.
type shown struct {
	offsetHz, freqHz int64
	system           string
	lines            []string
}

// Append appends the lines of an event. Warnings have none: they belong in the log.
func (f *Formatter) Append(dst []byte, e l3.Event) []byte {
	h := e.Head()
	name := strings.ToUpper(h.Protocol)
	p := phrase{}
	switch e := e.(type) {
	case *l3.Summary:
		return f.appendSummary(dst, e)
	case *l3.System:
		c := f.carrier(h)
		for _, line := range c.news(e) {
			dst = f.appendLine(dst, h, c, name, line)
		}
		return dst
	case *l3.Carrier:
		p.carrier(e)
	case *l3.Call:
		p.call(e, f.Talkgroups.Target(e))
	case *l3.Registration:
		p.registration(e, f.Talkgroups)
	case *l3.Message:
		p.message(e, f.Talkgroups.Target(e))
	case *l3.PDU:
		name = withSlot(name, h.Slot)
		p.add("  %s %s", e.Name, e.Fields)
	case *l3.Block:
		name = withSlot(name, h.Slot)
		p.add("    %s %s %s", e.Channel, e.Hex, e.Check)
	default:
		return dst
	}
	return f.appendLine(dst, h, f.carrier(h), name, p.String())
}

func withSlot(name string, slot int) string {
	if slot == 0 {
		return name
	}
	return name + "/" + strconv.Itoa(slot)
}

// carrier keeps a carrier's frequency still while its estimate wanders, so that the
// eye can follow it down the page.
func (f *Formatter) carrier(h *l3.Header) *shown {
	const wanderHz, remembered = 1000, 4096
	if f.carriers == nil {
		f.carriers = map[int]*shown{}
	}
	c := f.carriers[h.Carrier]
	if c == nil {
		c = &shown{offsetHz: h.OffsetHz.Value, freqHz: h.FreqHz}
		f.carriers[h.Carrier] = c
		delete(f.carriers, h.Carrier-remembered)
	}
	if moved := h.OffsetHz.Value - c.offsetHz; max(moved, -moved) > wanderHz {
		c.offsetHz, c.freqHz = h.OffsetHz.Value, h.FreqHz
	}
	return c
}

// when is the input, the clock where it is known, and the seconds into the input.
func when(h *l3.Header) string {
	text := fmt.Sprintf("%9.3f  ", h.T)
	if !h.Time.IsZero() {
		text = h.Time.Local().Format(time.TimeOnly) + text
	}
	if h.Input != "" {
		text = plain(h.Input) + "  " + text
	}
	return text
}

func (f *Formatter) appendLine(dst []byte, h *l3.Header, c *shown, name, says string) []byte {
	return fmt.Appendf(dst, "%s%s%-8s  %s\n", when(h), f.place(c.offsetHz, c.freqHz), name, says)
}

func (f *Formatter) place(offsetHz, freqHz int64) string {
	switch {
	case freqHz != 0:
		return fmt.Sprintf("%9.4f MHz  ", float64(freqHz)/1e6)
	case f.HasBand:
		return fmt.Sprintf("%+8.1f kHz  ", float64(offsetHz)/1e3)
	}
	return ""
}

func (f *Formatter) appendSummary(dst []byte, s *l3.Summary) []byte {
	totals := phrase{counted(len(s.Carriers), "carrier"), counted(s.Calls, "call"), counted(s.Registrations, "registration"), counted(s.Messages, "message")}
	totals.addIf(s.LostSamples > 0, "%d samples lost", s.LostSamples)
	totals.addIf(s.PPM.Known, "crystal %+.1f ppm", s.PPM.Value)
	start := when(&s.Header)
	dst = fmt.Appendf(dst, "%send: %s\n", start, totals)
	byFrequency := func(a, b l3.CarrierSummary) int { return cmp.Compare(a.OffsetHz, b.OffsetHz) }
	for _, c := range slices.SortedStableFunc(slices.Values(s.Carriers), byFrequency) {
		p := phrase{counted(c.Blocks, "block"), fmt.Sprintf("%d failed", c.FailedBlocks)}
		p.reception(c.SNR, c.Inverted)
		says, known := p.String(), f.carrier(&l3.Header{Carrier: c.Carrier, OffsetHz: l3.Some(c.OffsetHz), FreqHz: c.FreqHz})
		if known.system != "" {
			says += "; " + known.system
		}
		dst = fmt.Appendf(dst, "%*s%s%-8s  %s\n", len([]rune(start)), "", f.place(known.offsetHz, known.freqHz), strings.ToUpper(c.Protocol), says)
	}
	return dst
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// plain is a word of ours, or quoted if it could hold anything else.
func plain(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) || r == '\uFFFD' }) {
		return strconv.Quote(text)
	}
	return text
}
