package lists

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

var (
	numeric = regexp.MustCompile(`^(?:\d[\d.,'’ ]*(?:e\+?\d+)?(?: ?[kmg]?hz)?|0x[\da-f]+|\d+ ?[-/] ?\d+)$`)
	// grouped has thousands set apart.
	grouped = regexp.MustCompile(`^[1-9]\d{0,2}(?:(?:,\d{3})+|(?:\.\d{3})+|(?:[ '’]\d{3})+)$`)
	// zeroFraction is what a column of floats adds to whole numbers.
	zeroFraction = regexp.MustCompile(`[.,](?:00?|0{4,})$`)
	scientific   = regexp.MustCompile(`^(\d)[.,]?(\d*)e\+?0*(\d)$`)
	// frequency may have RadioReference's mark of a control channel.
	frequency = regexp.MustCompile(`^([\d.,'’ ]*?)(?:[.,](\d+(?: \d+)*))?(e\+?\d+)? ?([kmg]?hz|[kmg]|[ca])?$`)
)

// plainNumber drops a plus sign, and the apostrophe that keeps a number as text.
func plainNumber(cell string) string {
	return strings.ToLower(strings.TrimLeft(width.Fold.String(cell), "'+"))
}

func looksNumeric(cell string) bool { return numeric.MatchString(plainNumber(cell)) }

func digitsOf(text string) string {
	return strings.Map(func(r rune) rune {
		if r < '0' || r > '9' {
			return -1
		}
		return r
	}, text)
}

// parseWhole reads 1449 in the forms 1,449, 1449.0, 1.449E+03 and 0x5A9 too.
func parseWhole(cell string) (int64, bool) {
	text, base := zeroFraction.ReplaceAllString(plainNumber(cell), ""), 10
	if digits, ok := strings.CutPrefix(text, "0x"); ok {
		text, base = digits, 16
	} else if grouped.MatchString(text) {
		text = digitsOf(text)
	} else if m := scientific.FindStringSubmatch(text); m != nil {
		// It is exact only if it shows every digit.
		if power := int(m[3][0] - '0'); len(m[2]) >= power && strings.Trim(m[2][power:], "0") == "" {
			text = m[1] + m[2][:power]
		}
	}
	value, err := strconv.ParseUint(text, base, 32)
	return int64(value), err == nil
}

// parseFrequency tells hertz, kilohertz and megahertz apart by size. That also
// settles 455.756, which is the same whether the point is decimal or not.
func parseFrequency(cell string) (int64, error) {
	const (
		lowestHz, highestHz = 25e6, 6e9
		// Seven digits place a channel to 50 Hz.
		enoughDigits = 7
	)
	text := plainNumber(cell)
	if m := frequency.FindStringSubmatch(text); m != nil {
		whole, fraction, exponent, unit := strings.TrimSpace(m[1]), digitsOf(m[2]), m[3], m[4]
		if exponent != "" && len(whole+fraction) < enoughDigits {
			return 0, fmt.Errorf("the spreadsheet has rounded the frequency to %s: format the column as a number, and save it again", cell)
		}
		var readings []string
		if all := strings.TrimSpace(strings.TrimSuffix(text, unit)); grouped.MatchString(all) {
			readings = append(readings, digitsOf(all))
		}
		if whole == digitsOf(whole) || grouped.MatchString(whole) {
			readings = append(readings, digitsOf(whole)+"."+fraction+exponent)
		}
		scales := map[string][]float64{"h": {1}, "k": {1e3}, "m": {1e6}, "g": {1e9}}[unit[:min(len(unit), 1)]]
		if scales == nil {
			scales = []float64{1, 1e3, 1e6}
		}
		for _, reading := range readings {
			value, _ := strconv.ParseFloat(reading, 64) // zero is out of range
			for _, scale := range scales {
				if hertz := value * scale; hertz >= lowestHz && hertz <= highestHz {
					return int64(math.Round(hertz)), nil
				}
			}
		}
	}
	return 0, fmt.Errorf("%q is not a frequency from 25 to 6000 MHz, in Hz, kHz or MHz", cell)
}
