package history

import (
	"time"

	"github.com/trunkwave/trunkwave/internal/lists"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Heard is what calls, registrations and messages share.
type Heard struct {
	ID   int64     `json:"id"`
	Time time.Time `json:"time"`
	// Estimated is set if the time rests on a guess at when a recording began.
	Estimated bool   `json:"time_estimated,omitempty"`
	Protocol  string `json:"protocol"`
	// System is the ID of a [System], and SystemName its name.
	System     int64    `json:"system,omitempty"`
	SystemName string   `json:"system_name,omitempty"`
	FreqHz     int64    `json:"freq_hz,omitempty"`
	Receivers  []string `json:"receivers"`
}

// Call is a call, however many receivers heard it. Its time is its start.
type Call struct {
	Heard
	Open bool `json:"open"`
	// End, Duration and Cause are set unless it is open.
	End      time.Time            `json:"end,omitzero"`
	Duration l3.Optional[float64] `json:"duration_s,omitzero"`
	Cause    string               `json:"cause,omitempty"`
	// Source is the caller, and Alias the name that its radio sends. Talkers are in the
	// order in which they first talked.
	Source    l3.Optional[int64] `json:"source,omitzero"`
	Alias     string             `json:"alias,omitempty"`
	Talkers   []int64            `json:"talkers"`
	Target    l3.Optional[int64] `json:"target,omitzero"`
	Group     bool               `json:"group"`
	Talkgroup *lists.Talkgroup   `json:"talkgroup,omitempty"`
	Service   l3.Service         `json:"service"`
	Channel   l3.Optional[int]   `json:"channel,omitzero"`
	Slot      int                `json:"slot,omitempty"`
	OffsetHz  l3.Optional[int64] `json:"offset_hz,omitzero"`
	Encrypted bool               `json:"encrypted"`
	Emergency bool               `json:"emergency"`
	// Audio is the absolute path of its WAV file.
	Audio   string     `json:"audio,omitempty"`
	Details pdu.Fields `json:"details,omitempty"`
}

// Registration is a radio joining or leaving a site or its groups.
type Registration struct {
	Heard
	Radio   int64      `json:"radio"`
	Action  l3.Action  `json:"action"`
	Result  l3.Result  `json:"result"`
	Groups  []int64    `json:"groups,omitempty"`
	Cause   string     `json:"cause,omitempty"`
	Details pdu.Fields `json:"details,omitempty"`
}

// Message is a status, a text, a position or other user data.
type Message struct {
	Heard
	Source    l3.Optional[int64] `json:"source,omitzero"`
	Target    l3.Optional[int64] `json:"target,omitzero"`
	Group     bool               `json:"group"`
	Talkgroup *lists.Talkgroup   `json:"talkgroup,omitempty"`
	Status    l3.Optional[int]   `json:"status,omitzero"`
	Text      string             `json:"text,omitempty"`
	Position  *l3.Position       `json:"position,omitempty"`
	Data      string             `json:"data,omitempty"`
	Encrypted bool               `json:"encrypted,omitempty"`
	Emergency bool               `json:"emergency,omitempty"`
	Details   pdu.Fields         `json:"details,omitempty"`
}

// System is a site.
type System struct {
	ID       int64  `json:"id"`
	Protocol string `json:"protocol"`
	// Identity is the id of system events, and Name is the same as text.
	Identity pdu.Fields `json:"identity"`
	Name     string     `json:"name"`
	// Network is the same text for the sites of one network, and empty if unknown.
	Network    string         `json:"network,omitempty"`
	Variant    string         `json:"variant,omitempty"`
	Encrypted  bool           `json:"encrypted"`
	FreqHz     int64          `json:"freq_hz,omitempty"`
	Neighbours []l3.Neighbour `json:"neighbours"`
	Channels   []l3.Channel   `json:"channels"`
	Details    pdu.Fields     `json:"details,omitempty"`
	FirstHeard time.Time      `json:"first_heard"`
	LastHeard  time.Time      `json:"last_heard"`
	Calls      int            `json:"calls"`
	// Receivers are those that hear it now.
	Receivers []string `json:"receivers"`
}

// Radio is a radio on one site.
type Radio struct {
	id         int64
	Radio      int64  `json:"radio"`
	Protocol   string `json:"protocol"`
	System     int64  `json:"system,omitempty"`
	SystemName string `json:"system_name,omitempty"`
	// Alias, Talkgroup, Position, Action and Result are the latest. The last two are
	// those of a registration.
	Alias      string             `json:"alias,omitempty"`
	Talkgroup  l3.Optional[int64] `json:"talkgroup,omitzero"`
	Position   *l3.Position       `json:"position,omitempty"`
	Action     l3.Action          `json:"action,omitempty"`
	Result     l3.Result          `json:"result,omitempty"`
	FirstHeard time.Time          `json:"first_heard"`
	LastHeard  time.Time          `json:"last_heard"`
	Calls      int                `json:"calls"`
	Messages   int                `json:"messages"`
}

// Receiver is a program that decodes, by the name that it was given.
type Receiver struct {
	Name   string `json:"name"`
	Online bool   `json:"online"`
	// Inputs are those that it is decoding, or else its last.
	Inputs    []string  `json:"inputs"`
	Carriers  int       `json:"carriers"`
	LastHeard time.Time `json:"last_heard"`
	Events    int64     `json:"events"`
	// LostEvents were numbered by the receiver and never came.
	LostEvents  int64     `json:"lost_events"`
	Warning     string    `json:"warning,omitempty"`
	WarningTime time.Time `json:"warning_time,omitzero"`
}

// Counts says how much a history holds.
type Counts struct {
	Systems       int `json:"systems"`
	Calls         int `json:"calls"`
	OpenCalls     int `json:"open_calls"`
	Radios        int `json:"radios"`
	Registrations int `json:"registrations"`
	Messages      int `json:"messages"`
}
