// Package chart draws a simulation as a sequence chart, and sums up its outcomes.
package chart

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/trunkwave/trunkwave/l3/station"
)

// The chart has two lifelines, so that it reads alike for two radios and for fifty.
const nameWidth, arrowWidth = 12, 44

// Heading is the line above the chart.
var Heading = row("seconds", "radio", "|"+strings.Repeat(" ", arrowWidth)+"|", "site", "")

// Line returns the line of a record, with a PDU's fields if they are wanted.
func Line(r station.Record, fields bool) string {
	radio, site := r.From, ""
	if r.BySite {
		radio, site = "", r.From
	}
	t := fmt.Sprintf("%.3f", r.T)
	if r.Kind != station.Sent {
		return row(t, radio, aside(remark(r), r.BySite), site, "")
	}
	label := " " + r.Name + " "
	shaft := strings.Repeat("-", max(arrowWidth-len(label)-4, 1))
	arrow := "|---" + label + shaft + ">|"
	if r.BySite {
		arrow, radio = "|<"+shaft+label+"---|", r.To
		if radio == "" {
			radio = "all"
		}
	} else {
		site = r.To
	}
	details := fmt.Sprint("channel ", r.Channel.Value)
	if r.Slot != 0 {
		details += fmt.Sprint("/", r.Slot)
	}
	if r.Text != "" {
		details += ", " + r.Text
	}
	if fields {
		details += "  " + r.Fields.String()
	}
	return row(t, radio, arrow, site, details)
}

func remark(r station.Record) string {
	switch r.Kind {
	case station.Dropped:
		return "x " + r.Name + " is lost"
	case station.Acted:
		return "[" + strings.TrimSpace(r.Name+" "+r.To) + "]"
	case station.Concluded:
		return "[" + r.Name + " " + r.Text + "]"
	case station.Moved:
		return "(" + r.Name + ": " + r.Text + ")"
	}
	return r.Text
}

// aside puts a remark beside the lifeline of whoever it is about.
func aside(text string, bySite bool) string {
	gap := strings.Repeat(" ", max(arrowWidth-2-utf8.RuneCountInString(text), 0))
	if bySite {
		return "| " + gap + text + " |"
	}
	return "| " + text + gap + " |"
}

func row(t, radio, middle, site, details string) string {
	line := fmt.Sprintf("%8s  %*s %s %-*s %s", t, nameWidth, radio, middle, nameWidth, site, details)
	return printable(strings.TrimRight(line, " ")) + "\n"
}

// printable keeps a scenario's text from driving a terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
