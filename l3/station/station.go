// Package station holds what the radios and controllers of all protocols share:
// the requests of their users, and the account that they give of themselves.
package station

import "github.com/trunkwave/trunkwave/l3"

// Request is what a user asks of a radio, or an operator of a controller. A
// procedure reads the fields that apply to it, and reports how it went.
type Request struct {
	// Target is a radio's identity, or with Group a group's, raw as on the air.
	Target l3.Optional[int64]
	Group  bool
	// Seconds is how long the user talks.
	Seconds              float64
	Emergency, Broadcast bool
	Text                 string
	Status               int
	Data                 []byte
	// Report, if set, is told the result.
	Report func(result Result, cause string)
}

// Result is how far a request has got.
type Result string

// The results of a request.
const (
	Unfinished Result = "unfinished"
	Succeeded  Result = "ok"
	Failed     Result = "failed"
	// Ended follows Succeeded when a call is over.
	Ended Result = "ended"
)

// Succeed reports that a call is connected, or that anything else is done. Like
// Fail and End, it does nothing on a nil request.
func (r *Request) Succeed() { r.report(Succeeded, "") }

// Fail reports a refusal or a time-out.
func (r *Request) Fail(cause string) { r.report(Failed, cause) }

// End reports that a call is over. One that was never connected has failed.
func (r *Request) End(cause string) { r.report(Ended, cause) }

func (r *Request) report(result Result, cause string) {
	if r != nil && r.Report != nil {
		r.Report(result, cause)
	}
}

// Answer is what a radio's user does when it rings.
type Answer string

// The ways to answer.
const (
	Accept Answer = "accept"
	Refuse Answer = "refuse"
	Ignore Answer = "ignore"
)

// User describes whoever holds a radio.
type User struct {
	Answer Answer
	// AnswerAfter is how many seconds the radio rings first.
	AnswerAfter float64
}

// Observer is told what a radio or a controller does.
type Observer interface {
	// Event takes the truth that a monitor should find: an [l3.System],
	// [l3.Registration], [l3.Call] or [l3.Message]. The reporter numbers its calls
	// as it likes, and may leave the header and a call's duration unset.
	Event(l3.Event)
	// Note says what the user would see, such as a text that has arrived.
	Note(format string, args ...any)
	// Transition says that an event moved one of its machines to another state.
	Transition(machine, from, event, to string)
}
