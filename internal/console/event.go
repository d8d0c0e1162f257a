package console

import (
	"encoding/json"

	"github.com/trunkwave/trunkwave/internal/lists"
	"github.com/trunkwave/trunkwave/l3"
)

// event is a receiver's event with what the program knows besides.
type event struct {
	l3.Event `json:"-"`
	// Receiver is set only on a hub.
	Receiver  string           `json:"receiver,omitempty"`
	Talkgroup *lists.Talkgroup `json:"talkgroup,omitempty"`
}

func (c *Console) named(e l3.Event) event {
	return event{Event: e, Talkgroup: c.options.Talkgroups.Target(e)}
}

// MarshalJSON gives one object with the members of both.
func (e event) MarshalJSON() ([]byte, error) {
	type withoutMethod event
	object, err := l3.AppendJSON(nil, e.Event)
	if err != nil || e.Receiver == "" && e.Talkgroup == nil {
		return object, err
	}
	more, err := json.Marshal(withoutMethod(e))
	if err != nil {
		return nil, err
	}
	object[len(object)-1] = ','
	return append(object, more[1:]...), nil
}
