package cli

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/internal/history"
)

// historyFlags say where the history is kept, and for how long.
type historyFlags struct {
	path string
	keep retention
}

func (f *historyFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.path, "db", "", "SQLite `FILE` of systems, calls, registrations, messages and learnt channels")
	flags.Var(&f.keep, "retention", "delete what was stored longer ago than this, such as 30d or 12h (default never)")
}

// open opens the history for writing, in memory if there is no --db.
func (f *historyFlags) open(log zerolog.Logger) (*history.Store, error) {
	return history.Open(f.path, history.Options{Keep: time.Duration(f.keep), Log: log})
}

// retention is a flag that takes a length of time, which may be in days.
type retention time.Duration

func (r *retention) Set(text string) error {
	const day, mostDays = 24 * time.Hour, 100_000
	text = strings.ToLower(strings.TrimSpace(text))
	length, err := time.ParseDuration(text)
	if number, inDays := strings.CutSuffix(text, "d"); inDays {
		var days float64
		if days, err = strconv.ParseFloat(number, 64); days > 0 {
			length = time.Duration(min(days, mostDays) * float64(day))
		}
	}
	if err != nil || length < time.Minute && text != "0" {
		return errors.New("want a minute or more, with its unit, such as 30d or 12h")
	}
	*r = retention(length)
	return nil
}

func (r *retention) String() string {
	if *r == 0 {
		return ""
	}
	return time.Duration(*r).String()
}

func (*retention) Type() string { return "TIME" }
