package history

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/trunkwave/trunkwave/internal/lists"
	"github.com/trunkwave/trunkwave/l3"
)

// New columns go at the end.
var csvHeader = []string{
	"id", "start", "end", "duration_s", "time_estimated", "protocol", "system", "source", "alias", "target", "group",
	"talkgroup", "tag", "category", "talkers", "service", "channel", "slot", "freq_hz", "encrypted", "emergency", "cause",
	"receivers", "audio",
}

// WriteCSV writes all the calls that a filter allows, the latest first, whatever its
// limit and cursor.
func (s *Store) WriteCSV(ctx context.Context, w io.Writer, f Filter) error {
	out := csv.NewWriter(w)
	rows := [][]string{csvHeader}
	for f.Limit, f.Cursor = maxLimit, ""; ; rows = nil {
		calls, err := s.Calls(ctx, f)
		if err != nil {
			return err
		}
		for i := range calls.Items {
			rows = append(rows, csvRow(&calls.Items[i]))
		}
		if err := out.WriteAll(rows); err != nil {
			return fmt.Errorf("writing calls: %w", err)
		}
		if f.Cursor = calls.Next; f.Cursor == "" {
			return nil
		}
	}
}

func csvRow(c *Call) []string {
	const layout = "2006-01-02T15:04:05.000Z"
	var end, duration string
	if !c.Open {
		end, duration = c.End.Format(layout), strconv.FormatFloat(c.Duration.Value, 'f', 3, 64)
	}
	var group lists.Talkgroup
	if c.Talkgroup != nil {
		group = *c.Talkgroup
	}
	row := []string{
		strconv.FormatInt(c.ID, 10), c.Time.Format(layout), end, duration, strconv.FormatBool(c.Estimated), c.Protocol, c.SystemName,
		numberCell(c.Source), c.Alias, numberCell(c.Target), strconv.FormatBool(c.Group), group.Name, group.Tag, group.Category,
		strings.Trim(fmt.Sprint(c.Talkers), "[]"), string(c.Service), numberCell(c.Channel),
		numberCell(l3.Optional[int]{Value: c.Slot, Known: c.Slot != 0}), numberCell(l3.Optional[int64]{Value: c.FreqHz, Known: c.FreqHz != 0}),
		strconv.FormatBool(c.Encrypted), strconv.FormatBool(c.Emergency), c.Cause, strings.Join(c.Receivers, " "), c.Audio,
	}
	for i, cell := range row {
		row[i] = inert(cell)
	}
	return row
}

func numberCell[T int | int64](o l3.Optional[T]) string {
	if !o.Known {
		return ""
	}
	return strconv.FormatInt(int64(o.Value), 10)
}

// inert keeps text from acting in a terminal or a spreadsheet. Where the list separator
// is a semicolon, a spreadsheet starts a cell after each.
func inert(text string) string {
	parts := strings.Split(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text), ";")
	for i, part := range parts {
		if strings.IndexAny(strings.TrimLeftFunc(part, func(r rune) bool { return unicode.IsSpace(r) || r == '"' }), "=+-@") == 0 {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}
