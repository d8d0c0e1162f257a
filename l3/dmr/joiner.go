package dmr

import (
	"fmt"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
)

// Joiner reports once a message that is heard on several carriers, as when a site
// repeats on its downlink what a radio sent on the uplink. The zero value is ready.
type Joiner struct{ recent []heardMessage }

type heardMessage struct {
	content string
	carrier int
	t       float64
}

// Join takes the events of all DMR carriers in time order, and emits those that are news.
func (j *Joiner) Join(e l3.Event, emit func(l3.Event)) {
	const mostRemembered = 256
	m, ok := e.(*l3.Message)
	if !ok {
		emit(e)
		return
	}
	j.recent = slices.DeleteFunc(j.recent, func(old heardMessage) bool { return m.T-old.t > repeatWindow })
	command, _ := m.Details.Get("command")
	heard := heardMessage{fmt.Sprint(m.Source, m.Target, m.Group, m.Status, m.Text, m.Position, m.Data, command), m.Carrier, m.T}
	if slices.ContainsFunc(j.recent, func(old heardMessage) bool { return old.content == heard.content && old.carrier != heard.carrier }) {
		return
	}
	j.recent = append(j.recent[max(len(j.recent)+1-mostRemembered, 0):], heard)
	emit(e)
}
