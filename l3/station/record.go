package station

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// RecordKind says what a [Record] is.
type RecordKind string

// The kinds of record.
const (
	// Sent is the PDU Name, from From to To.
	Sent RecordKind = "pdu"
	// Dropped is the PDU Name, which the scenario kept From from hearing.
	Dropped RecordKind = "lost"
	// Acted is the action Name by From, and Concluded its result, in Text.
	Acted     RecordKind = "action"
	Concluded RecordKind = "result"
	// Noted is what the user of From sees, in Text.
	Noted RecordKind = "note"
	// Moved is a change of state, in Text, of From's machine Name.
	Moved RecordKind = "state"
)

// Record is one line of the exchange between radios and controllers.
type Record struct {
	Kind RecordKind `json:"kind"`
	T    float64    `json:"t"`
	// From and To name a site or a radio. To is otherwise a description, such as
	// "group 9", or empty for all.
	From string `json:"from"`
	To   string `json:"to,omitempty"`
	// BySite is set when From is a site.
	BySite  bool             `json:"by_site"`
	Channel l3.Optional[int] `json:"channel,omitzero"`
	Slot    int              `json:"slot,omitempty"`
	Name    string           `json:"name,omitempty"`
	Fields  pdu.Fields       `json:"fields,omitempty"`
	Text    string           `json:"text,omitempty"`
	// Routine marks a PDU that is sent again and again, whatever happens.
	Routine bool `json:"routine,omitempty"`
}

// Outcome is how one action of a scenario went.
type Outcome struct {
	// Line is that of the action in the scenario.
	Line int     `json:"line"`
	T    float64 `json:"t"`
	Who  string  `json:"who"`
	Do   string  `json:"do"`
	To   string  `json:"to,omitempty"`
	// Result is Succeeded, Failed or Unfinished, and came Seconds after T.
	Result  Result  `json:"result"`
	Seconds float64 `json:"setup_s"`
	// Duration is how long a call lasted, if it ended.
	Duration l3.Optional[float64] `json:"duration_s,omitzero"`
	// Cause is why it failed or ended.
	Cause string `json:"cause,omitempty"`
}
