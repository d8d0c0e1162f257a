package l3

// Stage is the kind of evidence that an [Activity] is.
type Stage int

const (
	// Granted is signalling that sets up a call or sends it to a channel. It
	// starts the call if need be.
	Granted Stage = iota
	// Traffic is the call itself, on the carrier and slot of the header. It
	// starts the call if need be, and teaches where a granted channel is.
	Traffic
	// Continued keeps a known call alive or adds to it, and starts none.
	Continued
	// Released ends a known call.
	Released
)

// Activity is one sighting of a call by a monitor. The [Tracker] turns these
// into [Call] events, so a monitor may repeat itself freely, and the user of a
// receiver never sees one.
//
// It belongs to the open call of the same protocol and network that has the
// same Reference; failing that the same group, or the same two parties in either
// order; and where it names no party, to the call on its Channel or else on its
// own carrier and slot. What it leaves unknown, empty or zero stays as it was.
// Group and Service count where it names the target. Emergency stays set, and
// Encrypted stays set until the source changes.
type Activity struct {
	Header
	Stage Stage
	// Network tells apart systems whose identities are unrelated. Leave it
	// unknown where the carrier does not say.
	Network Optional[int64]
	// Reference is the protocol's own identifier of the call.
	Reference Optional[int64]
	CallInfo
	// Uplink is set on traffic heard from a mobile, which says nothing of where a
	// channel's downlink is.
	Uplink bool
	// Hold is how many seconds the call outlives this sighting without another.
	Hold float64
	// Cause is why a released call ended. On any other stage it is the cause to
	// report if Hold runs out, in place of "timeout".
	Cause string
}

// Kind returns "activity".
func (*Activity) Kind() string { return "activity" }
