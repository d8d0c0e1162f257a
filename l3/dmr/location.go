package dmr

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/geo"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Coordinates are a place as the location information protocol, LIP, writes it:
// in steps of 360/2^25 degrees, north and east positive.
type Coordinates struct{ Longitude, Latitude int32 }

var positionErrorNames = []string{"2 m", "20 m", "200 m", "2 km", "20 km", "200 km", "over 200 km", "unknown"}

func (p Coordinates) position() *l3.Position { return geo.LIPFix(p.Latitude, p.Longitude) }

func (p *Coordinates) layoutCoordinates(c *pdu.Codec) {
	pdu.Int(c, "", geo.LIPLongitudeBits, &p.Longitude)
	pdu.Int(c, "", geo.LIPLatitudeBits, &p.Latitude)
	notePosition(c, geo.FromLIP(p.Latitude, p.Longitude))
}

func notePosition(c *pdu.Codec, position l3.Position) {
	c.Note(pdu.RealField("lat", position.Latitude), pdu.RealField("lon", position.Longitude))
}

// gpsInfo is the full LC in which a talker sends its position (part 2).
type gpsInfo struct {
	features FeatureSet
	error    uint8
	Coordinates
}

func (*gpsInfo) Name() string { return "GPS_Info" }

func (g *gpsInfo) Layout(c *pdu.Codec) {
	layoutFixedLC(c, lcGPS, &g.features)
	c.Reserved(4)
	named(c, "position_error", 3, &g.error, positionErrorNames)
	g.layoutCoordinates(c)
}

// Fix is the body of a LIP short location report (table 6.74). All but the
// coordinates are codes of TS 100 392-18-1.
type Fix struct {
	Age uint8
	Coordinates
	Error, Velocity, Direction uint8
}

func (f *Fix) layoutFix(c *pdu.Codec) {
	pdu.Uint(c, "time_elapsed", 2, &f.Age)
	f.layoutCoordinates(c)
	named(c, "position_error", 3, &f.Error, positionErrorNames)
	pdu.Uint(c, "horizontal_velocity", 7, &f.Velocity)
	pdu.Uint(c, "direction_of_travel", 4, &f.Direction)
}

// shortLocationReport is the start of the LIP report that a datagram carries
// (6.6.3.4.2). Its type is that of table 6.73.
type shortLocationReport struct{ Fix }

func (*shortLocationReport) Name() string { return "LIP_SHORT_REPORT" }

func (r *shortLocationReport) Layout(c *pdu.Codec) {
	c.Const("pdu_type", 2, 0)
	r.layoutFix(c)
}
