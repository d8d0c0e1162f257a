package tetra

import (
	"math"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/geo"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// The PDU type of the location information protocol, TS 100 392-18-1.
const (
	lipTypeBits    = 2
	lipShortReport = 0b00
)

// shortLocationReport is 6.2.1 of TS 100 392-18-1, as other decoders cite it.
// TS 102 361-4 repeats the widths up to the direction in its table 6.74.
type shortLocationReport struct {
	elapsed                            uint8
	longitude, latitude                int32
	positionError, velocity, direction uint8
	userDefined                        bool
	additional                         uint8
	padding                            fec.Bits
}

func (*shortLocationReport) Name() string { return "SHORT LOCATION REPORT" }

func (r *shortLocationReport) Layout(c *pdu.Codec) {
	c.Const("pdu_type", lipTypeBits, lipShortReport)
	pdu.Uint(c, "time_elapsed", 2, &r.elapsed)
	pdu.Int(c, "longitude", geo.LIPLongitudeBits, &r.longitude)
	pdu.Int(c, "latitude", geo.LIPLatitudeBits, &r.latitude)
	pdu.Uint(c, "position_error", 3, &r.positionError)
	pdu.Uint(c, "horizontal_velocity", 7, &r.velocity)
	pdu.Uint(c, "direction_of_travel", 4, &r.direction)
	if c.Bool("", &r.userDefined); r.userDefined {
		pdu.Uint(c, "user_defined_data", 8, &r.additional)
	} else {
		pdu.Uint(c, "reason_for_sending", 8, &r.additional)
	}
	if c.Tail("", &r.padding); !isPadding(r.padding) {
		c.Fail("bits after the last element", pdu.ErrMalformed)
	}
}

func (r *shortLocationReport) position() *l3.Position { return geo.LIPFix(r.latitude, r.longitude) }

// motion gives the known ones of accuracy, speed and heading (6.3.63, 6.3.17 and
// 6.3.5 of TS 100 392-18-1).
func (r *shortLocationReport) motion() pdu.Fields {
	const lastBoundedError, lastLinearSpeed, unknownSpeed = 5, 28, 127
	var fields pdu.Fields
	if r.positionError <= lastBoundedError {
		fields = append(fields, pdu.IntField("accuracy_m", int(2*math.Pow10(int(r.positionError)))))
	}
	if r.velocity == unknownSpeed {
		return fields
	}
	speed := float64(r.velocity)
	if r.velocity > lastLinearSpeed {
		speed = math.Round(16 * math.Pow(1.038, speed-13))
	}
	return append(fields, pdu.RealField("speed_kmh", speed), pdu.RealField("heading_deg", 22.5*float64(r.direction)))
}
