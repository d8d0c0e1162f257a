// Package geo makes the positions that events give.
package geo

import (
	"math"

	"github.com/trunkwave/trunkwave/l3"
)

// Rounded keeps a tenth of a metre, which is finer than any format on the air.
func Rounded(latitude, longitude float64) l3.Position {
	return l3.Position{Latitude: math.Round(latitude*1e6) / 1e6, Longitude: math.Round(longitude*1e6) / 1e6}
}

// The location information protocol, ETSI TS 100 392-18-1, divides a turn among the
// longitudes and half a turn among the latitudes. DMR borrows it from TETRA
// (TS 102 361-4 table 6.74).
const (
	LIPLongitudeBits  = 25
	LIPLatitudeBits   = 24
	LIPDegreesPerStep = 360.0 / (1 << LIPLongitudeBits)
)

// FromLIP converts steps north and east.
func FromLIP(latitude, longitude int32) l3.Position {
	return Rounded(float64(latitude)*LIPDegreesPerStep, float64(longitude)*LIPDegreesPerStep)
}

// LIPFix is [FromLIP], but nil for the zeros that a radio without a fix sends.
func LIPFix(latitude, longitude int32) *l3.Position {
	if latitude == 0 && longitude == 0 {
		return nil
	}
	return new(FromLIP(latitude, longitude))
}
