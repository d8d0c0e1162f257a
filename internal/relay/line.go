package relay

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"time"

	"github.com/trunkwave/trunkwave/internal/history"
	"github.com/trunkwave/trunkwave/l3"
)

// line is an entry as it is spooled and sent. A message holds one or more.
type line struct {
	history.Entry
	Event json.RawMessage `json:"event,omitempty"`
}

func appendLine(dst []byte, entry history.Entry) ([]byte, error) {
	l := line{Entry: entry}
	var err error
	if entry.Event != nil {
		if l.Event, err = l3.AppendJSON(nil, entry.Event); err != nil {
			return dst, err
		}
	}
	text, err := json.Marshal(l)
	if err != nil {
		return dst, err
	}
	return append(append(dst, text...), '\n'), nil
}

func parseLine(text []byte) (entry history.Entry, err error) {
	var l line
	if err := json.Unmarshal(text, &l); err != nil {
		return entry, err
	}
	if entry = l.Entry; l.Event != nil {
		if entry.Event, err = l3.ParseJSON(l.Event); err != nil {
			return entry, err
		}
	}
	if entry.Run.Key == "" || entry.Sequence < 0 || entry.Sequence == 0 && (entry.Event != nil || entry.Last) {
		return entry, errors.New("it has no run or no sequence number")
	}
	const longestCall = 1e8 // seconds
	call, isCall := entry.Event.(*l3.Call)
	if !plausible(entry.Time) || !plausible(entry.Run.Start) || isCall && (call.Duration.Value < 0 || call.Duration.Value > longestCall) {
		return entry, errors.New("its times are out of range")
	}
	if !modest(entry.Sequence) || entry.Event != nil && (!modest(entry.Event.Head().FreqHz) || !modest(entry.Event.Head().OffsetHz.Value)) {
		return entry, errors.New("its sequence number or its frequency is out of range")
	}
	return entry, CheckName(entry.Run.Receiver)
}

func plausible(t time.Time) bool { return t.Year() >= 1900 && t.Year() < 3000 }

// modest keeps a history's sums and differences from overflowing, which SQLite takes for an error.
func modest(number int64) bool { return number > -1e12 && number < 1e12 }

var namePattern = regexp.MustCompile(`^[\pL\pN][\pL\pN_-]*(\.[\pL\pN_-]+)*$`)

// CheckName refuses a receiver's name that cannot be part of a subject and of a file's name.
func CheckName(name string) error {
	const longest = 128
	if len(name) > longest || !namePattern.MatchString(name) {
		return fmt.Errorf("%q cannot name a receiver: use letters and digits, with - _ or . between them", name)
	}
	return nil
}
