// Package hertz reads and writes frequencies and rates as people type them.
package hertz

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// Parse reads a number of either sign, such as 48000, -12.5k, 2.4M or 460.1 MHz.
func Parse(text string) (float64, error) {
	number := strings.ToLower(strings.TrimSpace(text))
	for _, unit := range []string{"hz", "sps", "s/s"} {
		number = strings.TrimSuffix(number, unit)
	}
	for prefix, exponent := range map[string]string{"k": "e3", "m": "e6", "g": "e9"} {
		if digits, ok := strings.CutSuffix(number, prefix); ok {
			number = strings.TrimSpace(digits) + exponent
			break
		}
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, errors.New("want a number such as 48000, 48k or 2.4M")
	}
	return value, nil
}

// Format writes a value so that [Parse] reads it back.
func Format(value float64) string {
	if math.Abs(value) >= 1e6 {
		return strconv.FormatFloat(value/1e6, 'f', -1, 64) + "M"
	}
	return strconv.FormatFloat(value/1e3, 'f', -1, 64) + "k"
}
