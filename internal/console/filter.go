package console

import (
	"errors"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/internal/history"
	"github.com/trunkwave/trunkwave/l3"
)

// parseFilter refuses a parameter that it does not know, which would otherwise
// seem to match everything.
func parseFilter(query url.Values) (f history.Filter, err error) {
	var system, limit l3.Optional[int64]
	parameters := map[string]func(string) error{
		"q": text(&f.Search), "receiver": text(&f.Receiver), "cursor": text(&f.Cursor), "protocol": protocol(&f.Protocol),
		"from": instant(&f.From), "to": instant(&f.To),
		"system": number(&system), "talkgroup": number(&f.Talkgroup), "radio": number(&f.Radio), "limit": number(&limit),
		"open": flag(&f.Open), "encrypted": flag(&f.Encrypted), "emergency": flag(&f.Emergency),
	}
	for name := range query {
		parse, value := parameters[name], query.Get(name)
		if parse == nil {
			return f, badRequest("unknown parameter %q: use %s", name, strings.Join(slices.Sorted(maps.Keys(parameters)), ", "))
		}
		if value == "" {
			continue
		}
		if err := parse(value); err != nil {
			return f, badRequest("%s must be %v, not %q", name, err, value)
		}
	}
	f.System, f.Limit = system.Value, int(min(limit.Value, 1<<30))
	return f, nil
}

func text(to *string) func(string) error {
	return func(value string) error {
		*to = value
		return nil
	}
}

func protocol(to *string) func(string) error {
	return func(value string) error {
		if *to = strings.ToLower(value); !slices.Contains(graph.Protocols(), *to) {
			return errors.New("one of " + strings.Join(graph.Protocols(), ", "))
		}
		return nil
	}
}

func instant(to *time.Time) func(string) error {
	return func(value string) (err error) {
		if *to, err = time.Parse(time.RFC3339, value); err != nil {
			if *to, err = time.Parse(time.DateOnly, value); err != nil {
				return errors.New("a time such as 2026-03-01T12:00:00Z, or a date")
			}
		}
		return nil
	}
}

func number(to *l3.Optional[int64]) func(string) error {
	return func(value string) error {
		parsed, err := wholeNumber("", value)
		if *to = l3.Some(parsed); err != nil {
			return errors.New("a whole number")
		}
		return nil
	}
}

func flag(to *l3.Optional[bool]) func(string) error {
	return func(value string) error {
		parsed, err := strconv.ParseBool(value)
		if *to = l3.Some(parsed); err != nil {
			return errors.New("true or false")
		}
		return nil
	}
}
