package tetra

import "github.com/trunkwave/trunkwave/mac/pdu"

// AddressKind is the kind of identity in an [Address].
type AddressKind uint8

// The kinds of address, numbered as in table 21.55.
const (
	NoAddress AddressKind = iota
	// SSI is a short subscriber identity, individual or group.
	SSI
	// EventLabel is a short stand-in for an SSI or SMI on one channel.
	EventLabel
	// USSI is the un-exchanged identity of a migrating mobile.
	USSI
	// SMI is a short management identity.
	SMI
)

// Address is a layer 2 address.
type Address struct {
	Kind  AddressKind
	Value uint32
}

const (
	identityBits   = 24
	eventLabelBits = 10
)

// layout passes the value of an address whose kind is known.
func (a *Address) layout(c *pdu.Codec) {
	switch a.Kind {
	case SSI:
		pdu.Uint(c, "ssi", identityBits, &a.Value)
	case EventLabel:
		pdu.Uint(c, "event_label", eventLabelBits, &a.Value)
	case USSI:
		pdu.Uint(c, "ussi", identityBits, &a.Value)
	case SMI:
		pdu.Uint(c, "smi", identityBits, &a.Value)
	}
}

// UsageMarker says what a slot is used for (21.4.7.2). Values above the preset
// ones each stand for one call.
type UsageMarker uint8

// The preset usage markers.
const (
	Unallocated UsageMarker = iota
	AssignedControl
	CommonControl
	CommonAndAssignedControl
)

const usageMarkerBits = 6

// Traffic reports whether the marker stands for a call.
func (m UsageMarker) Traffic() bool { return m > CommonAndAssignedControl }
