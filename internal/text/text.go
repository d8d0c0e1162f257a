// Package text shows events as lines for people to read.
package text

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Formatter writes an event as its time, its carrier and a phrase. Text from the
// air is quoted, so it cannot drive a terminal.
type Formatter struct {
	// HasBand is set for IQ, where a carrier's offset means something.
	HasBand bool
}

// Append appends the lines of an event. Warnings have none: they belong in the log.
func (f Formatter) Append(dst []byte, e l3.Event) []byte {
	var p phrase
	switch e := e.(type) {
	case *l3.Summary:
		return f.appendSummary(dst, e)
	case *l3.Carrier:
		p.carrier(e)
	case *l3.System:
		p.system(e)
	case *l3.Call:
		p.call(e)
	case *l3.Registration:
		p.registration(e)
	case *l3.Message:
		p.message(e)
	case *l3.PDU:
		p.add("  %s %s", e.Name, e.Fields)
	case *l3.Block:
		p.add("    %s %s %s", e.Channel, e.Hex, e.Check)
	default:
		return dst
	}
	h := e.Head()
	name := strings.ToUpper(h.Protocol)
	if h.Slot != 0 {
		name += "/" + strconv.Itoa(h.Slot)
	}
	return fmt.Appendf(dst, "%9.3f  %s%-8s  %s\n", h.T, f.place(h.OffsetHz.Value, h.FreqHz), name, p)
}

func (f Formatter) place(offsetHz, freqHz int64) string {
	switch {
	case freqHz != 0:
		return fmt.Sprintf("%9.4f MHz  ", float64(freqHz)/1e6)
	case f.HasBand:
		return fmt.Sprintf("%+8.1f kHz  ", float64(offsetHz)/1e3)
	}
	return ""
}

func (f Formatter) appendSummary(dst []byte, s *l3.Summary) []byte {
	dst = fmt.Appendf(dst, "%9.3f  end: %s, %s, %s, %s\n", s.T, counted(len(s.Carriers), "carrier"),
		counted(s.Calls, "call"), counted(s.Registrations, "registration"), counted(s.Messages, "message"))
	for _, c := range s.Carriers {
		p := phrase{counted(c.Blocks, "block"), fmt.Sprintf("%d failed", c.FailedBlocks)}
		p.reception(c.SNR, c.Inverted)
		dst = fmt.Appendf(dst, "%9s  %s%-8s  %s\n", "", f.place(c.OffsetHz, c.FreqHz), strings.ToUpper(c.Protocol), p)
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
	if quoted := strconv.Quote(text); quoted[1:len(quoted)-1] != text {
		return quoted
	}
	return text
}

func identity(id pdu.Fields) string {
	var p phrase
	for _, field := range id {
		p.add("%s %s", strings.ReplaceAll(field.Name, "_", " "), field)
	}
	return p.String()
}
