package text

import (
	"fmt"
	"strings"

	"github.com/trunkwave/trunkwave/l3"
)

// phrase is the parts of what a line says.
type phrase []string

func (p phrase) String() string { return strings.Join(p, ", ") }

func (p *phrase) add(format string, args ...any) { *p = append(*p, fmt.Sprintf(format, args...)) }

func (p *phrase) addIf(condition bool, format string, args ...any) {
	if condition {
		p.add(format, args...)
	}
}

func (p *phrase) reception(snr l3.Optional[float64], inverted bool) {
	p.addIf(snr.Known, "SNR %.0f dB", snr.Value)
	p.addIf(inverted, "inverted")
}

func (p *phrase) carrier(c *l3.Carrier) {
	p.add("carrier %s", c.State)
	if c.State == l3.Found {
		p.reception(c.SNR, c.Inverted)
	}
}

func (p *phrase) system(s *l3.System) {
	var about phrase
	about.addIf(s.Variant != "", "%s", plain(s.Variant))
	about.addIf(len(s.ID) > 0, "%s", identity(s.ID))
	p.add("system: %s", about)
	p.addIf(s.Encrypted, "ENCRYPTED")
	var neighbours, channels []string
	for _, n := range s.Neighbours {
		neighbour := phrase{identity(n.ID)}
		neighbour.addIf(n.Channel.Known, "channel %d", n.Channel.Value)
		neighbour.addIf(n.FreqHz != 0, "%s", megahertz(n.FreqHz))
		neighbours = append(neighbours, "("+strings.TrimPrefix(neighbour.String(), ", ")+")")
	}
	for _, c := range s.Channels {
		switch {
		case c.FreqHz != 0:
			channels = append(channels, fmt.Sprintf("%d at %s", c.Number, megahertz(c.FreqHz)))
		case c.OffsetHz.Known:
			channels = append(channels, fmt.Sprintf("%d at %+.1f kHz", c.Number, float64(c.OffsetHz.Value)/1e3))
		default:
			channels = append(channels, fmt.Sprint(c.Number))
		}
	}
	p.addIf(neighbours != nil, "neighbours %s", strings.Join(neighbours, " "))
	p.addIf(channels != nil, "channels (%s)", strings.Join(channels, "; "))
}

func megahertz(hertz int64) string {
	return strings.TrimSuffix(strings.TrimSuffix(fmt.Sprintf("%.6f", float64(hertz)/1e6), "0"), "0") + " MHz"
}

func parties(source, target l3.Optional[int64], group bool) string {
	name := func(id l3.Optional[int64]) string {
		if !id.Known {
			return "?"
		}
		return fmt.Sprint(id.Value)
	}
	if group {
		return name(source) + " -> group " + name(target)
	}
	return name(source) + " -> " + name(target)
}

func (p *phrase) call(c *l3.Call) {
	p.add("call %d %s: %s", c.Number, c.Phase, parties(c.Source, c.Target, c.Group))
	if c.Phase == l3.End {
		p.add("%.1f s", c.Duration.Value)
		p.add("%s", plain(c.Cause))
		return
	}
	p.addIf(c.Alias != "", "alias %q", c.Alias)
	p.add("%s", c.Service)
	p.addIf(c.Channel.Known, "channel %d", c.Channel.Value)
	p.addIf(c.ChannelSlot != 0, "slot %d", c.ChannelSlot)
	p.addIf(c.ChannelHz != 0, "%s", megahertz(c.ChannelHz))
	p.addIf(c.Encrypted, "ENCRYPTED")
	p.addIf(c.Emergency, "EMERGENCY")
}

func (p *phrase) registration(r *l3.Registration) {
	p.add("radio %d: %s %s", r.Radio, r.Action, r.Result)
	p.addIf(len(r.Groups) > 0, "groups %v", r.Groups)
	p.addIf(r.Cause != "", "%s", plain(r.Cause))
}

func (p *phrase) message(m *l3.Message) {
	const shownDigits = 64
	p.add("message: %s", parties(m.Source, m.Target, m.Group))
	p.addIf(m.Status.Known, "status %d", m.Status.Value)
	p.addIf(m.Text != "", "%q", m.Text)
	if m.Position != nil {
		p.add("position %.5f %.5f", m.Position.Latitude, m.Position.Longitude)
	}
	p.addIf(m.Data != "" && len(m.Data) <= shownDigits, "data %s", m.Data)
	p.addIf(len(m.Data) > shownDigits, "data %.*s... (%d bytes)", shownDigits, m.Data, len(m.Data)/2)
	if len(*p) == 1 && len(m.Details) > 0 {
		p.add("%s", m.Details)
	}
	p.addIf(m.Encrypted, "ENCRYPTED")
	p.addIf(m.Emergency, "EMERGENCY")
}
