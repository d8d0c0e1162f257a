package nxdn

import (
	"bytes"
	"encoding/hex"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// readPayload gives user data its best reading. The standard defines none.
func readPayload(event *l3.Message, data []byte) {
	if position, ok := kenwoodPosition(data); ok {
		event.Position = &position
	} else if text := describe.Text(data); text != "" {
		event.Text = text
		return
	}
	event.Data = hex.EncodeToString(data)
}

// kenwoodPosition reads a position report as sdrtrunk and dsd-neo do: with its
// octets reversed, it starts with FFFC.
func kenwoodPosition(data []byte) (l3.Position, bool) {
	const octets, longitudeAt, latitudeAt = 38, 168, 200
	if len(data) != octets || !bytes.HasSuffix(data, []byte{0xFC, 0xFF}) {
		return l3.Position{}, false
	}
	reversed := slices.Clone(data)
	slices.Reverse(reversed)
	bits := fec.Unpack(reversed)
	longitude, longitudeOK := kenwoodAngle(bits[longitudeAt:], 180)
	latitude, latitudeOK := kenwoodAngle(bits[latitudeAt:], 90)
	return l3.Position{Latitude: latitude, Longitude: longitude}, longitudeOK && latitudeOK && (latitude != 0 || longitude != 0)
}

// kenwoodAngle reads degrees and minutes as DDDMM, ten-thousandths of a minute,
// and a flag for south or west.
func kenwoodAngle(bits fec.Bits, limit float64) (float64, bool) {
	whole, fraction := bits[:16].Uint(), bits[16:31].Uint()
	degrees := float64(whole/100) + (float64(whole%100)+float64(fraction)/1e4)/60
	return degrees * (1 - 2*float64(bits[31])), whole%100 < 60 && fraction < 1e4 && degrees <= limit
}
