// Package l3 defines the events that a receiver reports, and the tracker that
// joins what the protocols' monitors see on separate carriers into calls.
package l3

import (
	"encoding/json"
	"fmt"
	"math"
	"time"
)

// Version is the version of the JSON form of events.
const Version = 1

// Event is a pointer to one of the event types of this package.
type Event interface {
	// Kind is the name of the type in JSON.
	Kind() string
	// Head returns the part that all events share.
	Head() *Header
}

// Header says when and where an event happened. A monitor sets T and Slot, and
// the receiver the rest.
type Header struct {
	// T is in seconds from the start of the input.
	T        float64 `json:"t"`
	Protocol string  `json:"protocol,omitempty"`
	// Input names the source, when a program decodes several. T and the numbers of
	// carriers and calls count within it.
	Input string `json:"input,omitempty"`
	// Carrier numbers the identified carriers of a run from 1.
	Carrier int `json:"carrier,omitempty"`
	// OffsetHz is the carrier's distance from the centre of the band.
	OffsetHz Optional[int64] `json:"offset_hz,omitzero"`
	// FreqHz and Time are zero unless the input's centre and start are known.
	FreqHz int64     `json:"freq_hz,omitempty"`
	Time   time.Time `json:"time,omitzero"`
	// Slot is the TDMA slot from 1, or 0 for none or unknown.
	Slot int `json:"slot,omitempty"`
}

// Head returns h.
func (h *Header) Head() *Header { return h }

// movedTo returns the header of a later event in the same place.
func (h Header) movedTo(t float64) Header {
	if !h.Time.IsZero() {
		h.Time = h.Time.Add(time.Duration(math.Round((t-h.T)*1e6)) * time.Microsecond)
	}
	h.T = t
	return h
}

// At is the header of an event at time t in a slot.
func At(t float64, slot int) Header { return Header{T: t, Slot: slot} }

// AppendJSON appends the event as one JSON object, without a newline.
func AppendJSON(dst []byte, e Event) ([]byte, error) {
	body, err := json.Marshal(e)
	if err != nil {
		return dst, fmt.Errorf("%s event: %w", e.Kind(), err)
	}
	dst = fmt.Appendf(dst, `{"v":%d,"kind":%q,`, Version, e.Kind())
	return append(dst, body[1:]...), nil
}

// Optional is a value that may be unknown, where zero is a valid value.
type Optional[T comparable] struct {
	Value T
	Known bool
}

// Some returns a known value.
func Some[T comparable](value T) Optional[T] { return Optional[T]{Value: value, Known: true} }

// Or returns o if it is known, and otherwise other.
func (o Optional[T]) Or(other Optional[T]) Optional[T] {
	if o.Known {
		return o
	}
	return other
}

// MarshalJSON writes the value, or null.
func (o Optional[T]) MarshalJSON() ([]byte, error) {
	if !o.Known {
		return []byte("null"), nil
	}
	return json.Marshal(o.Value)
}

func (o Optional[T]) contradicts(other Optional[T]) bool {
	return o.Known && other.Known && o.Value != other.Value
}
