package radio

import "math"

// rtlFirstGain, in decibels, suits most antennas.
const rtlFirstGain = 33

func checkRTLSDR(s Settings) error {
	// The tuners together, with the RTL-SDR Blog V4's upconverter at the low end.
	const lowestHz, highestHz = 0.5e6, 2200e6
	switch rate := math.Round(s.Rate); {
	case !(rate > 225e3 && rate <= 300e3 || rate > 900e3 && rate <= 3200e3):
		return settingsErrorf("a dongle cannot sample at %s MS/s: use 0.226 to 0.3, or 0.901 to 3.2", mega(s.Rate))
	case s.Amp:
		return settingsErrorf("only a HackRF has an amplifier to turn on")
	}
	return checkTuning(s, lowestHz, highestHz)
}

// rtlTrueRate is what the RTL2832 makes of a rate: its divider lacks the two low bits.
func rtlTrueRate(rate float64) float64 {
	const scaledCrystal = 28.8e6 * (1 << 22)
	return scaledCrystal / float64(uint32(scaledCrystal/math.Round(rate))&^3)
}

// tuner is a tuner chip, with the gains that librtlsdr lists for it. rtl_tcp sends
// only their number.
type tuner struct {
	name   string
	tenths []int32
}

var r82xxGains = []int32{
	0, 9, 14, 27, 37, 77, 87, 125, 144, 157, 166, 197, 207, 229, 254,
	280, 297, 328, 338, 364, 372, 386, 402, 421, 434, 439, 445, 480, 496,
}

// tuners is in the order of enum rtlsdr_tuner.
var tuners = []tuner{
	{name: "unknown"},
	{"E4000", []int32{-10, 15, 40, 65, 90, 115, 140, 165, 190, 215, 240, 290, 340, 420}},
	{"FC0012", []int32{-99, -40, 71, 179, 192}},
	{"FC0013", []int32{-99, -73, -65, -63, -60, -58, -54, 58, 61, 63, 65, 67, 68, 70, 71, 179, 181, 182, 184, 186, 188, 191, 197}},
	{name: "FC2580"},
	{"R820T", r82xxGains},
	{"R828D", r82xxGains},
}

func tunerOf(number uint32) tuner {
	if number >= uint32(len(tuners)) {
		number = 0
	}
	return tuners[number]
}

func fromTenths(tenths []int32) (decibels []float64) {
	for _, gain := range tenths {
		decibels = append(decibels, float64(gain)/10)
	}
	return decibels
}
