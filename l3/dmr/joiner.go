package dmr

import (
	"fmt"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/recent"
)

// maxJoined bounds the messages that a joiner remembers.
const maxJoined = 256

// Joiner reports once a message that is heard on several carriers, as when a site
// repeats on its downlink what a radio sent on the uplink.
type Joiner struct {
	// carriers holds the carrier on which each recent message was heard.
	carriers recent.Table[string, int]
}

// NewJoiner returns a joiner for the carriers of one receiver.
func NewJoiner() *Joiner { return &Joiner{recent.Table[string, int]{Limit: maxJoined}} }

// Join takes the events of all DMR carriers in time order, and emits those that are news.
func (j *Joiner) Join(e l3.Event, emit func(l3.Event)) {
	if m, ok := e.(*l3.Message); ok {
		command, _ := m.Details.Get("command")
		content := fmt.Sprint(m.Source, m.Target, m.Group, m.Status, m.Text, m.Position, m.Data, command)
		if carrier, heard := j.carriers.Get(content, m.T); heard && carrier != m.Carrier {
			return
		}
		j.carriers.Put(content, m.Carrier, m.T+repeatWindow)
	}
	emit(e)
}
