package tetra

import (
	"slices"
	"strings"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// partWait is how many seconds a long message waits for its next part. The
// standard leaves that open (29.5.14.7.4).
const partWait = 60.0

// gap stands in a text for the parts that never came.
const gap = "[…]"

// assemblyKey tells long messages apart.
type assemblyKey struct {
	source, target l3.Optional[int64]
	// text is set for concatenated text (29.5.10), and clear for the concatenation
	// of any application's data (29.5.14).
	text      bool
	reference uint16
	count     uint8
}

// assembly is a long message whose parts are arriving.
type assembly struct {
	event *l3.Message
	text  bool
	parts []maybe[piece]
	// application comes with the first part.
	application application
	stamp       maybe[timeStamp]
}

type piece struct {
	scheme textScheme
	bits   fec.Bits
}

// collect takes content if it is part of a long message.
func (m *Monitor) collect(event *l3.Message, app application, content pdu.PDU) bool {
	var at partNumber
	var part piece
	var stamp maybe[timeStamp]
	switch p := content.(type) {
	case *textMessage:
		at, _ = p.partNumber()
		part, stamp = piece{p.scheme, p.text}, p.stamp
	case *concatenation:
		at, part = p.partNumber(), piece{bits: p.data}
		if at.valid() {
			app = p.application
		}
	}
	if !at.valid() {
		return false
	}
	_, text := content.(*textMessage)
	key := assemblyKey{event.Source, event.Target, text, at.reference, at.count}
	a, begun := m.assemblies.Get(key, m.at.T)
	if begun && a.contradicts(at, part) {
		m.reportAssembly(a)
		begun = false
	}
	if !begun {
		a = &assembly{event: event, text: text, parts: make([]maybe[piece], at.count)}
	}
	part.bits = slices.Clone(part.bits)
	a.parts[at.index-1] = some(part)
	if at.index == 1 || text {
		a.application = app
	}
	if !a.stamp.present {
		a.stamp = stamp
	}
	if len(a.missing()) == 0 {
		m.assemblies.Delete(key)
		m.reportAssembly(a)
	} else if evicted, full := m.assemblies.Put(key, a, m.at.T+partWait); full {
		m.reportAssembly(evicted)
	}
	return true
}

// contradicts reports whether a part belongs to a later message with the same
// reference.
func (a *assembly) contradicts(at partNumber, part piece) bool {
	held := a.parts[at.index-1]
	return held.present && !slices.Equal(held.value.bits, part.bits)
}

func (a *assembly) missing() pdu.Fields {
	var numbers pdu.Fields
	for i, part := range a.parts {
		if !part.present {
			numbers = append(numbers, pdu.IntField("", i+1))
		}
	}
	return numbers
}

// reportAssembly reports a long message, whole or not.
func (m *Monitor) reportAssembly(a *assembly) {
	event, missing := a.event, a.missing()
	event.T = m.at.T
	note(event, pdu.IntField("parts", len(a.parts)))
	if len(missing) > 0 {
		note(event, pdu.ListField("missing_parts", missing...))
	}
	var data fec.Bits
	for _, part := range a.parts {
		data = append(data, part.value.bits...)
	}
	if !a.text && len(missing) == 0 {
		m.emitContent(event, a.application, m.parseContent(a.application, data), data)
		return
	}
	if a.text || a.parts[0].present {
		noteApplication(event, a.application)
	}
	noteStamp(event, a.stamp)
	if text, ok := joinText(a.parts); a.text && ok {
		event.Text = text
		m.out.Emit(event)
	} else {
		m.emitData(event, data)
	}
}

// joinText decodes runs of parts together, since a character may straddle two.
// Septets are packed afresh in each part.
func joinText(parts []maybe[piece]) (string, bool) {
	var whole strings.Builder
	for i := 0; i < len(parts); i++ {
		if !parts[i].present {
			if i == 0 || parts[i-1].present {
				whole.WriteString(gap)
			}
			continue
		}
		scheme, run := parts[i].value.scheme, slices.Clip(parts[i].value.bits)
		for scheme != sevenBit && i+1 < len(parts) && parts[i+1].present && parts[i+1].value.scheme == scheme {
			i++
			run = append(run, parts[i].value.bits...)
		}
		text, ok := scheme.decode(run)
		if !ok {
			return "", false
		}
		whole.WriteString(text)
	}
	return whole.String(), true
}
