package cli

import (
	"errors"

	units "github.com/trunkwave/trunkwave/internal/hertz"
)

// hertz is a flag that takes a frequency or a rate, such as 2.4M, 48k or 460.1MHz.
type hertz float64

func (h *hertz) Set(text string) error {
	value, err := units.Parse(text)
	if err != nil || value <= 0 {
		return errors.New("want a positive number such as 48000, 48k or 2.4M")
	}
	*h = hertz(value)
	return nil
}

func (h *hertz) String() string {
	if *h == 0 {
		return ""
	}
	return units.Format(float64(*h))
}

func (*hertz) Type() string { return "HZ" }
