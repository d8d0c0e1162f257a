package text

import (
	"fmt"
	"slices"
	"strings"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// news returns a line for the system, for each neighbour and for each channel, leaving
// out those that the carrier's last system event had too.
func (c *shown) news(s *l3.System) []string {
	var about phrase
	about.addIf(s.Variant != "", "%s", plain(s.Variant))
	about.identity(s.ID, nil)
	about.addIf(s.Encrypted, "ENCRYPTED")
	c.system = about.String()
	lines := []string{"system: " + c.system}
	for _, n := range s.Neighbours {
		var p phrase
		p.identity(n.ID, s.ID)
		p.addIf(n.Channel.Known, "channel %d", n.Channel.Value)
		p.addIf(n.FreqHz != 0, "%s", megahertz(n.FreqHz))
		lines = append(lines, "  neighbour: "+p.String())
	}
	for _, channel := range s.Channels {
		line := fmt.Sprintf("  channel %d", channel.Number)
		if channel.FreqHz != 0 {
			line += ": " + megahertz(channel.FreqHz)
		} else if channel.OffsetHz.Known {
			line += fmt.Sprintf(": %+.1f kHz", float64(channel.OffsetHz.Value)/1e3)
		}
		if channel.Origin == l3.Learnt {
			line += ", learnt"
		}
		lines = append(lines, line)
	}
	before := c.lines
	c.lines = slices.Clone(lines)
	return slices.DeleteFunc(lines, func(line string) bool { return slices.Contains(before, line) })
}

var acronyms = []string{"mcc", "mnc", "la", "ran"}

// identity adds the fields of id. It drops those at its start that home shares, such
// as a neighbour's country, unless nothing would be left.
func (p *phrase) identity(id, home pdu.Fields) {
	for len(id) > 1 {
		if own, ok := home.Get(id[0].Name); !ok || own.String() != id[0].String() {
			break
		}
		id = id[1:]
	}
	for _, field := range id {
		name := strings.ReplaceAll(field.Name, "_", " ")
		if slices.Contains(acronyms, name) {
			name = strings.ToUpper(name)
		}
		p.add("%s %s", name, field)
	}
}
