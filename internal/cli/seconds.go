package cli

import (
	"errors"
	"strconv"
	"strings"
	"time"
)

// seconds is a flag that takes a length of time, such as 90, 1m30s or 1:30.
type seconds float64

func (s *seconds) Set(text string) error {
	const longest = 1e9
	text = strings.TrimSpace(text)
	value, ok := parseClock(text)
	if d, err := time.ParseDuration(strings.ToLower(text)); err == nil {
		value, ok = d.Seconds(), true
	}
	if !ok || !(value >= 0 && value < longest) {
		return errors.New("want a time such as 90, 2.5, 1m30s or 1:30")
	}
	*s = seconds(value)
	return nil
}

// parseClock reads [[HOURS:]MINUTES:]SECONDS.
func parseClock(text string) (total float64, ok bool) {
	parts := strings.Split(text, ":")
	for i, part := range parts {
		value, err := strconv.ParseFloat(part, 64)
		if err != nil || strings.HasPrefix(part, "-") || i > 0 && value >= 60 {
			return 0, false
		}
		total = total*60 + value
	}
	return total, len(parts) <= 3
}

func (s *seconds) String() string {
	if *s == 0 {
		return ""
	}
	return strconv.FormatFloat(float64(*s), 'f', -1, 64)
}

func (*seconds) Type() string { return "TIME" }

func (s *seconds) duration() time.Duration { return time.Duration(float64(*s) * float64(time.Second)) }
