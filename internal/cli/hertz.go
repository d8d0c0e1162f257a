package cli

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// hertz is a flag that takes a frequency or a rate, such as 2.4M, 48k or 460.1MHz.
type hertz float64

func (h *hertz) Set(text string) error {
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
	if err != nil || !(value > 0) || math.IsInf(value, 0) {
		return errors.New("want a positive number such as 48000, 48k or 2.4M")
	}
	*h = hertz(value)
	return nil
}

func (h *hertz) String() string {
	switch {
	case *h == 0:
		return ""
	case *h >= 1e6:
		return strconv.FormatFloat(float64(*h)/1e6, 'f', -1, 64) + "M"
	}
	return strconv.FormatFloat(float64(*h)/1e3, 'f', -1, 64) + "k"
}

func (*hertz) Type() string { return "HZ" }
