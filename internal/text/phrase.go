package text

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/trunkwave/trunkwave/internal/lists"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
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

func megahertz(hertz int64) string {
	return strings.TrimSuffix(strings.TrimSuffix(fmt.Sprintf("%.6f", float64(hertz)/1e6), "0"), "0") + " MHz"
}

// party prefers the forms that MPT 1327's users know to the raw address.
func party(role string, id l3.Optional[int64], details pdu.Fields) string {
	address, hasAddress := details.Get(role + "address")
	number, hasNumber := details.Get(role + "number")
	switch {
	case !id.Known:
		return "?"
	case hasAddress && hasNumber:
		return fmt.Sprintf("%s (%s)", address, number)
	case hasAddress:
		return address.String()
	}
	return strconv.FormatInt(id.Value, 10)
}

func named(id string, group *lists.Talkgroup) string {
	if group == nil || group.Name == "" {
		return id
	}
	return id + " " + strconv.Quote(group.Name)
}

func parties(source, target l3.Optional[int64], isGroup bool, details pdu.Fields, group *lists.Talkgroup) string {
	to := named(party("target_", target, details), group)
	if isGroup {
		to = "group " + to
	} else if !source.Known && !target.Known {
		return "parties unknown"
	}
	return party("source_", source, details) + " -> " + to
}

func (p *phrase) call(c *l3.Call, group *lists.Talkgroup) {
	p.add("call %d %s: %s", c.Number, c.Phase, Parties(c, group))
	if c.Phase == l3.End {
		p.add("%.1f s", c.Duration.Value)
		p.addIf(c.Cause != "", "%s", plain(c.Cause))
		return
	}
	p.addIf(c.Alias != "", "alias %q", c.Alias)
	p.addIf(c.Service != "", "%s", c.Service)
	p.addIf(c.Channel.Known, "channel %d", c.Channel.Value)
	p.addIf(c.ChannelHz != 0, "%s", megahertz(c.ChannelHz))
	// With no channel granted, the call is in the slot where it is heard.
	slot := c.ChannelSlot
	if !c.Channel.Known {
		slot = cmp.Or(slot, c.Slot)
	}
	p.addIf(slot != 0, "slot %d", slot)
	p.addIf(c.Encrypted, "ENCRYPTED")
	p.addIf(c.Emergency, "EMERGENCY")
}

// Parties says who calls whom. The group may be nil.
func Parties(c *l3.Call, group *lists.Talkgroup) string {
	return parties(c.Source, c.Target, c.Group, c.Details, group)
}

func (p *phrase) registration(r *l3.Registration, talkgroups *lists.Talkgroups) {
	p.add("radio %s: %s %s", party("", l3.Some(r.Radio), r.Details), r.Action, r.Result)
	for _, id := range r.Groups {
		p.add("group %s", named(strconv.FormatInt(id, 10), talkgroups.Find(id)))
	}
	p.addIf(r.Cause != "", "%s", plain(r.Cause))
}

func (p *phrase) message(m *l3.Message, group *lists.Talkgroup) {
	const shownDigits = 64
	p.add("message: %s", parties(m.Source, m.Target, m.Group, m.Details, group))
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
