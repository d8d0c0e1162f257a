package l3

import (
	"encoding/json"
	"errors"
	"fmt"
)

// ErrUnknownEvent marks an event of a kind or version that only a later release knows.
var ErrUnknownEvent = errors.New("unknown event")

// ParseJSON reads an event as [AppendJSON] writes it, and ignores unknown fields.
func ParseJSON(data []byte) (Event, error) {
	var head struct {
		Version int    `json:"v"`
		Kind    string `json:"kind"`
	}
	if err := json.Unmarshal(data, &head); err != nil {
		return nil, fmt.Errorf("reading an event: %w", err)
	}
	for _, e := range []Event{&Call{}, &Registration{}, &Message{}, &System{}, &Carrier{}, &PDU{}, &Block{}, &Warning{}, &Summary{}} {
		if e.Kind() != head.Kind || head.Version != Version {
			continue
		}
		if err := json.Unmarshal(data, e); err != nil {
			return nil, fmt.Errorf("reading a %s event: %w", head.Kind, err)
		}
		return e, nil
	}
	return nil, fmt.Errorf("%w: kind %q of version %d", ErrUnknownEvent, head.Kind, head.Version)
}

// UnmarshalJSON reads the value, or null.
func (o *Optional[T]) UnmarshalJSON(data []byte) error {
	*o = Optional[T]{Known: string(data) != "null"}
	return json.Unmarshal(data, &o.Value)
}
