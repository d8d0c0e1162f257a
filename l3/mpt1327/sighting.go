package mpt1327

import "github.com/trunkwave/trunkwave/l3"

type sightingKind uint8

const (
	granted    sightingKind = iota // a GTC on a control channel
	redirected                     // a GTC on a traffic channel
	included                       // a GTC that adds a party to a call
	maintained                     // a MAINT
	keyed                          // a carrier without signalling
	cleared                        // a CLEAR
)

// sighting is what one monitor sees of a call. Address 0 is unknown.
type sighting struct {
	l3.Header
	kind           sightingKind
	system         l3.Optional[int64]
	channel        l3.Optional[int]
	source, target Address
	operation      Operation
	data           bool
	// downlink is set when the carrier is known to be a controller's.
	downlink bool
	// fresh is set on a GTC that has been set up since the last of its parties.
	fresh bool
	setUp setUp
}

// IsTraffic reports whether the carrier itself holds a call.
func (s *sighting) IsTraffic() bool { return s.kind == maintained || s.kind == keyed }

func (*sighting) Kind() string { return "sighting" }
