package hw

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/trunkwave/trunkwave/dsp"
)

// named is what a file's name says.
type named struct {
	format       Format
	rate, center float64
	start        fact[time.Time]
	// doubtful is a low frequency, such as 1050kHz, that was taken as the rate.
	doubtful string
}

const (
	decimal = `\d+(?:[.,]\d+)?`
	stamp   = `\d{8}_\d{6}`
)

// All patterns are matched against lower case.
var (
	gqrxName     = regexp.MustCompile(`gqrx_` + stamp + `_(\d+)(?:_(\d+)_fc)?`)
	sdrtrunkName = regexp.MustCompile(`^` + stamp + `_(\d{7,})_.*baseband|_(\d{7,})_baseband_` + stamp)
	urhName      = regexp.MustCompile(`-(\d+(?:[_.,]\d+)?)([kmg]?)hz-(\d+(?:[_.,]\d+)?)([kmg]?)sps`)
	// tunedName is the recorders that name only their centre, however low.
	tunedName = regexp.MustCompile(`(?:sdrsharp|hdsdr|sdruno|sdrconnect|hackrf)_.*?` + stamp + `z?_(?:.*?_)??(\d+)(k?)hz|(?:baseband|audio)_(\d+)hz_\d\d-`)
	audioName = regexp.MustCompile(`(?:^|[^a-z])audio_\d+hz|^audio_|_af(?:$|[^a-z0-9])`)
	// quantityToken matches 433.92M, 250k, 2M4, 1050kHz and 2.4 Msps, with the letters that follow.
	quantityToken = regexp.MustCompile(`(` + decimal + `)(?: ?([kmg]?)(hz|sps)|([kmg])(\d*))([a-z]*)`)
	formatToken   = regexp.MustCompile(`(?:^|[^a-z0-9])(c[us]8|c[us]16|cs32|cf32|cf64)(?:$|[^a-z0-9])`)

	stampToken    = regexp.MustCompile(`(?:^|\D)(` + stamp + `)(z?)(?:$|\D)`)
	sdrppStamp    = regexp.MustCompile(`\d\d-\d\d-\d\d_\d\d-\d\d-\d{4}`)
	sdrangelStamp = regexp.MustCompile(`(\d{4}-\d\d-\d\dt\d\d_\d\d_\d\d)_(\d{3})`)
)

// scaled reads a decimal number with an SI prefix. Parsing them together is exact.
func scaled(digits, prefix string) float64 {
	digits = strings.NewReplacer(",", ".", "_", ".").Replace(digits)
	value, err := strconv.ParseFloat(digits+map[string]string{"k": "e3", "m": "e6", "g": "e9"}[prefix], 64)
	if err != nil {
		return 0
	}
	return value
}

func isAudioName(name string) bool { return audioName.MatchString(strings.ToLower(name)) }

func parseName(name string) named {
	stem, extension := splitExtension(strings.ToLower(name))
	n := named{start: parseStart(stem)}
	var err error
	if n.format, err = ParseFormat(strings.TrimPrefix(extension, ".")); err != nil {
		// What looks like an extension may be the end of a number, as in 433.92M_250k.
		stem += extension
		if m := formatToken.FindStringSubmatch(stem); m != nil {
			n.format = Format(m[1])
		}
	}
	if m := gqrxName.FindStringSubmatch(stem); m != nil {
		if n.center, n.rate = scaled(m[1], ""), scaled(m[2], ""); n.rate != 0 {
			n.format = cmp.Or(n.format, CF32)
		}
	} else if m := urhName.FindStringSubmatch(stem); m != nil {
		n.center, n.rate = scaled(m[1], m[2]), scaled(m[3], m[4])
	} else if m := tunedName.FindStringSubmatch(stem); m != nil {
		n.center = scaled(m[1]+m[3], m[2])
	} else if m := sdrtrunkName.FindStringSubmatch(stem); m != nil {
		n.center = scaled(m[1]+m[2], "")
	} else {
		n.parseQuantities(stem)
	}
	return n
}

// parseQuantities follows rtl_433, in which M and Hz give the centre, k and sps the
// rate, and the last of each wins. People also write rates as 2M4 or 48kHz, and no
// trunked network lies that low, so such a number is the rate if nothing else is.
func (n *named) parseQuantities(stem string) {
	var low float64
	var lowText string
	for _, m := range quantityToken.FindAllStringSubmatch(stem, -1) {
		digits, prefix, unit, fraction, letters := m[1], m[2]+m[4], m[3], m[5], m[6]
		if fraction != "" {
			digits += "." + fraction
		}
		switch value := scaled(digits, prefix); {
		case letters != "" || value < dsp.MinRate || prefix == "g" && unit == "":
		case unit == "sps":
			n.rate = value
		case value > dsp.MaxRate:
			n.center = value
		case value == 12500: // a channel's width
		case unit == "" && prefix == "k":
			n.rate = value
		case unit == "":
			low, lowText = value, ""
		default:
			low, lowText = value, digits+" "+map[string]string{"k": "k", "m": "M"}[prefix]+"Hz"
		}
	}
	if n.rate == 0 {
		n.rate, n.doubtful = low, lowText
	} else if n.center == 0 && low > n.rate {
		n.center = low
	}
}

func parseStart(stem string) (start fact[time.Time]) {
	var text, form string
	isUTC := false
	if m := sdrangelStamp.FindStringSubmatch(stem); m != nil {
		text, form, isUTC = m[1]+"."+m[2], "2006-01-02t15_04_05.000", true
	} else if m := stampToken.FindStringSubmatch(stem); m != nil {
		// hackrf_transfer writes a Z after local time.
		text, form = m[1], "20060102_150405"
		isUTC = strings.Contains(stem, "gqrx_") || m[2] == "z" && !strings.Contains(stem, "hackrf_")
	} else {
		text, form = sdrppStamp.FindString(stem), "15-04-05_02-01-2006"
	}
	zone, from := time.Local, fromLocal
	if isUTC {
		zone, from = time.UTC, fromName
	}
	if t, err := time.ParseInLocation(form, text, zone); err == nil && isPlausible(t) {
		start.offer(t, from)
	}
	return start
}

// describe fills in what headers have not said, and warns where the name disagrees.
func (n named) describe(d *description) {
	d.offerFormat(n.format, fromName)
	if d.layout.value.signal == Bits {
		n.rate, n.doubtful = 0, ""
	}
	d.rate.offer(n.rate, fromName)
	d.center.offer(n.center, fromName)
	d.start.offer(n.start.value, n.start.origin)
	// Names round: 44k stands for 44100.
	const roundedShare = 0.025
	switch {
	case d.rate.origin == fromName && n.doubtful != "":
		d.warnf("the %s in its name is taken as the rate: give the rate if it is something else", n.doubtful)
	case d.rate.origin != given && n.rate != 0 && math.Abs(n.rate/d.rate.value-1) > roundedShare:
		d.warnf("its name suggests %s, but the %s's %s is used: give the rate if the name is right",
			withPrefix(n.rate, "S/s"), d.rate.origin, withPrefix(d.rate.value, "S/s"))
	}
}
