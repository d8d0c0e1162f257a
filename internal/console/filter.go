package console

import (
	"errors"
	"maps"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/internal/history"
	"github.com/trunkwave/trunkwave/l3"
)

// parameters take the values of a query by their names. An error says what a value must be.
type parameters map[string]func(string) error

// parse refuses what it would otherwise have to leave out, and so seem to match everything.
func (p parameters) parse(r *http.Request) error {
	query, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return badRequest("the query cannot be read: %v", err)
	}
	for name, values := range query {
		switch {
		case p[name] == nil:
			return badRequest("unknown parameter %q: use %s", name, strings.Join(slices.Sorted(maps.Keys(p)), ", "))
		case len(values) > 1:
			return badRequest("%s may be given only once", name)
		case values[0] == "":
			continue
		}
		if err := p[name](values[0]); err != nil {
			return badRequest("%s must be %v, not %q", name, err, values[0])
		}
	}
	return nil
}

func parseFilter(r *http.Request) (f history.Filter, err error) {
	var system, limit l3.Optional[int64]
	if err := (parameters{
		"q": text(&f.Search), "receiver": text(&f.Receiver), "cursor": text(&f.Cursor), "protocol": protocol(&f.Protocol),
		"from": instant(&f.From), "to": instant(&f.To),
		"system": number(&system), "talkgroup": number(&f.Talkgroup), "radio": number(&f.Radio), "limit": number(&limit),
		"open": flag(&f.Open), "encrypted": flag(&f.Encrypted), "emergency": flag(&f.Emergency),
	}).parse(r); err != nil {
		return f, err
	}
	f.System, f.Limit = system.Value, int(min(limit.Value, math.MaxInt32))
	if err := f.Check(); err != nil {
		return f, badRequest("%v", err)
	}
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
