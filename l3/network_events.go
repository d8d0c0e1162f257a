package l3

import "github.com/trunkwave/trunkwave/mac/pdu"

// System describes the site that a carrier belongs to. It is reported when
// first confirmed and on each change, and holds all that is known so far.
type System struct {
	Header
	// ID holds the identities that tell this site from others.
	ID pdu.Fields `json:"id"`
	// Variant names the kind of network, such as "Tier III" or "Type-D".
	Variant string `json:"variant,omitempty"`
	// Encrypted is set when the site protects its signalling with a cipher.
	Encrypted  bool        `json:"encrypted,omitempty"`
	Neighbours []Neighbour `json:"neighbours,omitempty"`
	Channels   []Channel   `json:"channels,omitempty"`
	Details    pdu.Fields  `json:"details,omitempty"`
}

// Neighbour is a site that another announces.
type Neighbour struct {
	ID      pdu.Fields    `json:"id"`
	Channel Optional[int] `json:"channel,omitzero"`
	FreqHz  int64         `json:"freq_hz,omitempty"`
}

// ChannelOrigin says how the frequency of a channel came to be known.
type ChannelOrigin string

// The origins of a channel's frequency, in falling order of trust.
const (
	Mapped    ChannelOrigin = "mapped"    // by the user
	Announced ChannelOrigin = "announced" // by the site, or by its band plan
	Learnt    ChannelOrigin = "learnt"    // from the carrier that answered a grant
)

// Channel ties a site's channel number to a downlink frequency.
type Channel struct {
	Number int   `json:"channel"`
	FreqHz int64 `json:"freq_hz,omitempty"`
	// OffsetHz is where in the band the channel was heard.
	OffsetHz Optional[int64] `json:"offset_hz,omitzero"`
	Origin   ChannelOrigin   `json:"origin,omitempty"`
}

// Phase is the point in a call that an event marks.
type Phase string

// The phases of a call.
const (
	Start  Phase = "start"
	Update Phase = "update"
	End    Phase = "end"
)

// Service is what a call carries.
type Service string

// The services of a call.
const (
	Voice Service = "voice"
	Data  Service = "data"
)

// Call is reported when a call starts, changes and ends.
type Call struct {
	Header
	// Number counts the calls of a run from 1.
	Number int   `json:"call"`
	Phase  Phase `json:"phase"`
	CallInfo
	// Duration, in seconds, and Cause are set at the end.
	Duration Optional[float64] `json:"duration_s,omitzero"`
	Cause    string            `json:"cause,omitempty"`
}

// CallInfo is what is known of a call. Identities are raw, as on the air.
type CallInfo struct {
	// Source is the caller, and later whoever talks.
	Source  Optional[int64] `json:"source,omitzero"`
	Target  Optional[int64] `json:"target,omitzero"`
	Group   bool            `json:"group"`
	Service Service         `json:"service"`
	// Channel, ChannelSlot and ChannelHz say where the traffic is.
	Channel     Optional[int] `json:"channel,omitzero"`
	ChannelSlot int           `json:"channel_slot,omitempty"`
	ChannelHz   int64         `json:"channel_hz,omitempty"`
	Encrypted   bool          `json:"encrypted"`
	Emergency   bool          `json:"emergency"`
	// Alias is the name that the source's radio sends.
	Alias   string     `json:"alias,omitempty"`
	Details pdu.Fields `json:"details,omitempty"`
}

// Action is what a radio does in a [Registration].
type Action string

// The actions of a registration.
const (
	Register   Action = "register"
	Deregister Action = "deregister"
	Attach     Action = "attach" // to groups
	Detach     Action = "detach" // from groups
)

// Result is how far a [Registration] got.
type Result string

// The results of a registration.
const (
	Requested Result = "requested"
	Accepted  Result = "accepted"
	Refused   Result = "refused"
)

// Registration reports a radio that joins or leaves a site or its groups.
type Registration struct {
	Header
	Radio   int64      `json:"radio"`
	Action  Action     `json:"action"`
	Result  Result     `json:"result"`
	Groups  []int64    `json:"groups,omitempty"`
	Cause   string     `json:"cause,omitempty"`
	Details pdu.Fields `json:"details,omitempty"`
}

// Message is a status, a text, a position or other user data.
type Message struct {
	Header
	Source   Optional[int64] `json:"source,omitzero"`
	Target   Optional[int64] `json:"target,omitzero"`
	Group    bool            `json:"group"`
	Status   Optional[int]   `json:"status,omitzero"`
	Text     string          `json:"text,omitempty"`
	Position *Position       `json:"position,omitempty"`
	// Data is the payload in hexadecimal where it has no better reading.
	Data      string     `json:"data,omitempty"`
	Encrypted bool       `json:"encrypted,omitempty"`
	Emergency bool       `json:"emergency,omitempty"`
	Details   pdu.Fields `json:"details,omitempty"`
}

// Position is in degrees, north and east positive.
type Position struct {
	Latitude  float64 `json:"lat"`
	Longitude float64 `json:"lon"`
}

// Speech is a stretch of a call's analogue audio. It is reported only on
// request, and its samples have no JSON form.
type Speech struct {
	Header
	// Call is the number of the call, set by the tracker.
	Call    int     `json:"call"`
	Rate    int     `json:"rate"`
	Samples []int16 `json:"-"`
}

// Kind returns "system".
func (*System) Kind() string { return "system" }

// Kind returns "call".
func (*Call) Kind() string { return "call" }

// Kind returns "registration".
func (*Registration) Kind() string { return "registration" }

// Kind returns "message".
func (*Message) Kind() string { return "message" }

// Kind returns "speech".
func (*Speech) Kind() string { return "speech" }
