package dmr

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/geo"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// NMEAForm is the form of an [NMEA] location (table B.6).
type NMEAForm uint8

// The forms of a location.
const (
	ShortNMEA NMEAForm = iota
	LongNMEA
	UnspecifiedNMEA
)

// NMEA is a location in a [UDT] (table B.7).
type NMEA struct {
	Form      NMEAForm
	Encrypted bool
	// Opaque is all that follows the first bit when the location is encrypted, or
	// its form is a manufacturer's.
	Opaque fec.Bits

	North, East, Valid  bool
	Knots               uint8
	Latitude, Longitude Angle
	// The time is UTC. The short form sends Second in tens.
	Hour, Minute, Second uint8
	// The long form adds these.
	Dilution   uint8
	FeatureSet FeatureSet
	Course     uint16
}

// Angle is degrees and minutes without a sign.
type Angle struct {
	Degrees, Minutes uint8
	// Fraction is in ten-thousandths of a minute.
	Fraction uint16
}

func (a *Angle) layout(c *pdu.Codec, degreeBits int) {
	pdu.Uint(c, "", degreeBits, &a.Degrees)
	pdu.Uint(c, "", 6, &a.Minutes)
	pdu.Uint(c, "", 14, &a.Fraction)
}

func (a Angle) below(degrees uint8) bool {
	return a.Degrees < degrees && a.Minutes < 60 && a.Fraction < 1e4
}

func (a Angle) signed(positive bool) float64 {
	degrees := float64(a.Degrees) + (float64(a.Minutes)+float64(a.Fraction)/1e4)/60
	if positive {
		return degrees
	}
	return -degrees
}

func (n *NMEA) opaque() bool { return n.Encrypted || n.Form > LongNMEA }

func (n *NMEA) degrees() l3.Position {
	return geo.Rounded(n.Latitude.signed(n.North), n.Longitude.signed(n.East))
}

// position is nil unless the location is a valid fix on the globe.
func (n *NMEA) position() *l3.Position {
	if n.opaque() || !n.Valid || !n.Latitude.below(90) || !n.Longitude.below(180) {
		return nil
	}
	return new(n.degrees())
}

func (n *NMEA) layout(c *pdu.Codec) {
	c.Bool("encrypted", &n.Encrypted)
	if n.opaque() {
		c.Tail("data", &n.Opaque)
		return
	}
	c.Bool("", &n.North)
	c.Bool("", &n.East)
	c.Bool("fix_valid", &n.Valid)
	pdu.Uint(c, "speed_knots", 7, &n.Knots)
	n.Latitude.layout(c, 7)
	n.Longitude.layout(c, 8)
	notePosition(c, n.degrees())
	pdu.Uint(c, "hour", 5, &n.Hour)
	pdu.Uint(c, "minute", 6, &n.Minute)
	if n.Form == ShortNMEA {
		tens := n.Second / 10
		if pdu.Uint(c, "", 3, &tens); c.Parsing() {
			n.Second = 10 * tens
		}
		c.Note(pdu.IntField("second", n.Second))
		return
	}
	pdu.Uint(c, "second", 6, &n.Second)
	pdu.Uint(c, "dop", 5, &n.Dilution)
	n.FeatureSet.layout(c)
	c.Reserved(7)
	pdu.Uint(c, "course", 9, &n.Course)
}
