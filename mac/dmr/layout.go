package dmr

import phy "github.com/trunkwave/trunkwave/phy/dmr"

// field is a part of a burst that is split evenly either side of its centre.
type field struct {
	left, right, half int
}

const centreEnd = phy.CentreStart + phy.CentreBits

var (
	// Figure 6.5.
	infoField     = field{0, centreEnd + 10, infoBits / 2}
	slotTypeField = field{phy.CentreStart - 10, centreEnd, 10}
	// Figure 6.4.
	voiceField    = field{0, centreEnd, voiceBits / 2}
	embField      = field{phy.CentreStart, centreEnd - 8, 8}
	fragmentField = field{phy.CentreStart + 8, phy.CentreStart + 24, fragmentBits / 2}
	// Figure 6.7, in the coordinates of a whole burst.
	reverseEMBField      = field{phy.CentreStart - 24, centreEnd + 16, 8}
	reverseFragmentField = field{phy.CentreStart - 16, centreEnd, fragmentBits / 2}
	// Table B.10B: rate 1 data has four bits of padding amid the info field.
	rateOneField = field{0, 100, rateOneBits / 2}
)

const rateOneBits = 192

func extract[T any](dst, burst []T, f field) []T {
	copy(dst, burst[f.left:][:f.half])
	copy(dst[f.half:], burst[f.right:][:f.half])
	return dst[:2*f.half]
}

func insert(burst, src []uint8, f field) {
	copy(burst[f.left:][:f.half], src)
	copy(burst[f.right:][:f.half], src[f.half:])
}

// Figure B.9: where a CACH carries its TACT and its payload.
var (
	tactPlaces    = [7]int{0, 4, 8, 12, 14, 18, 22}
	payloadPlaces = [cachPayloadBits]int{1, 2, 3, 5, 6, 7, 9, 10, 11, 13, 15, 16, 17, 19, 20, 21, 23}
)

const cachPayloadBits = 17

// checksumPlace is where figure B.3 puts bit i of an embedded LC's checksum among
// the matrix's 77 data bits: last in each row from the third.
func checksumPlace(i int) int { return 11*(i+2) + 10 }
