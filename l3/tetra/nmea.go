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
