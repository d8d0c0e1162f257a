package tetra

import (
	"math"
	"strconv"
	"strings"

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

// locationSystem is tables 29.42 and 29.43.
type locationSystem struct {
	scheme uint8
	data   fec.Bits
}

// nmeaScheme is in table 29.44.
const nmeaScheme = 0

func (*locationSystem) Name() string { return "LOCATION SYSTEM" }

func (s *locationSystem) Layout(c *pdu.Codec) {
	pdu.Uint(c, "location_system_coding_scheme", 8, &s.scheme)
	payload(c, "data", &s.data)
}

// nmeaPosition returns the first fix in some NMEA 0183 sentences, or nil.
func nmeaPosition(sentences string) *l3.Position {
	for _, sentence := range strings.Fields(sentences) {
		body, checksum, checked := strings.Cut(strings.TrimPrefix(sentence, "$"), "*")
		var sum byte
		for _, octet := range []byte(body) {
			sum ^= octet
		}
		if stated, err := strconv.ParseUint(checksum, 16, 8); checked && (err != nil || byte(stated) != sum) {
			continue
		}
		var fix []string
		switch fields := strings.Split(body, ","); {
		case len(fields) < 7:
		case strings.HasSuffix(fields[0], "GGA") && fields[6] != "0":
			fix = fields[2:6]
		case strings.HasSuffix(fields[0], "RMC") && fields[2] == "A":
			fix = fields[3:7]
		case strings.HasSuffix(fields[0], "GLL") && fields[6] == "A":
			fix = fields[1:5]
		}
		if fix == nil {
			continue
		}
		latitude, longitude := nmeaAngle(fix[0], fix[1], "N", "S"), nmeaAngle(fix[2], fix[3], "E", "W")
		if math.Abs(latitude) <= 90 && math.Abs(longitude) <= 180 {
			return new(geo.Rounded(latitude, longitude))
		}
	}
	return nil
}

// nmeaAngle reads degrees followed by minutes, and gives NaN for anything else.
func nmeaAngle(number, side, positive, negative string) float64 {
	value, err := strconv.ParseFloat(number, 64)
	degrees := math.Floor(value / 100)
	minutes := value - 100*degrees
	switch {
	case err != nil || value < 0 || minutes >= 60:
	case side == positive:
		return degrees + minutes/60
	case side == negative:
		return -degrees - minutes/60
	}
	return math.NaN()
}
