package history

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/trunkwave/trunkwave/l3"
)

const defaultLimit, maxLimit, maxWords = 100, 1000, 16

// Filter chooses records. A zero field allows all, and one that a kind of record does
// not have is ignored.
type Filter struct {
	// From is inclusive and To exclusive. A call matches if any part of it does.
	From, To         time.Time
	Protocol         string
	System           int64
	Talkgroup, Radio l3.Optional[int64]
	Receiver         string
	// Open, Encrypted and Emergency choose among calls, and the last two among messages.
	Open, Encrypted, Emergency l3.Optional[bool]
	// Search holds words that must each be in a name or a text, in any case, or else be
	// the number of a radio or a talkgroup.
	Search string
	// Limit is 100 if zero, and at most 1000. Cursor is the Next of the page before.
	Limit  int
	Cursor string
}

// Check says why a query would refuse the filter.
func (f *Filter) Check() error {
	if words := len(strings.Fields(f.Search)); words > maxWords {
		return fmt.Errorf("a search may have %d words, not %d", maxWords, words)
	}
	if f.Limit > maxLimit {
		return fmt.Errorf("limit must be at most %d: follow next for more", maxLimit)
	}
	_, err := f.after()
	return err
}

// after is the position that the cursor names, if there is one.
func (f *Filter) after() (at position, err error) {
	if _, err := fmt.Sscanf(f.Cursor, "%d_%d", &at.time, &at.id); f.Cursor != "" && (err != nil || at.String() != f.Cursor) {
		return at, fmt.Errorf("%q is not the cursor of a page", f.Cursor)
	}
	return at, nil
}

// Page is some records, the latest first.
type Page[T any] struct {
	Items []T `json:"items"`
	// Next is empty on the last page.
	Next string `json:"next,omitempty"`
}

// listing says how a table is listed. Each ? in a condition takes the filter's value,
// and an empty condition allows all.
type listing struct {
	table string
	// first and last are the columns of a record's times, and order is one of them.
	first, last, order       string
	system, talkgroup, radio string
	receiver, words          string
	hasFlags                 bool
}

// conditions are those of a WHERE clause.
type conditions struct {
	text string
	args []any
}

func (c *conditions) add(condition string, args ...any) {
	c.text, c.args = c.text+" AND ("+condition+")", append(c.args, args...)
}

func (c *conditions) addIf(wanted bool, condition string, value any) {
	if wanted && condition != "" {
		c.add(condition, repeat(condition, value)...)
	}
}

func repeat(condition string, value any) (args []any) {
	for range strings.Count(condition, "?") {
		args = append(args, value)
	}
	return args
}

func (l *listing) conditions(f *Filter) (c conditions) {
	c.addIf(!f.From.IsZero(), l.last+" >= ?", instantOf(f.From))
	c.addIf(!f.To.IsZero(), l.first+" < ?", instantOf(f.To))
	c.addIf(f.Protocol != "", "protocol = ?", strings.ToLower(f.Protocol))
	c.addIf(f.System != 0, l.system, f.System)
	c.addIf(f.Talkgroup.Known, l.talkgroup, f.Talkgroup.Value)
	c.addIf(f.Radio.Known, l.radio, f.Radio.Value)
	c.addIf(f.Receiver != "", l.receiver, f.Receiver)
	c.addIf(f.Encrypted.Known && l.hasFlags, "encrypted = ?", f.Encrypted.Value)
	c.addIf(f.Emergency.Known && l.hasFlags, "emergency = ?", f.Emergency.Value)
	for word := range strings.FieldsSeq(strings.ToLower(f.Search)) {
		condition, args := "protocol = ? OR instr("+l.words+", ?)", []any{word, word}
		if number, err := strconv.ParseInt(word, 10, 64); err == nil && l.radio != "" {
			byNumber := " OR " + l.radio + " OR " + l.talkgroup
			condition, args = condition+byNumber, append(args, repeat(byNumber, number)...)
		}
		c.add(condition, args...)
	}
	return c
}

// position is a record's place in a listing.
type position struct {
	time instant
	id   int64
}

func (p position) String() string { return fmt.Sprintf("%d_%d", p.time, p.id) }

// page returns the records that meet the conditions, from the filter's cursor on.
func page[T any](t *transaction, l *listing, f *Filter, where conditions, fields string, columns func(*T) []any) (p Page[T]) {
	t.err = cmp.Or(t.err, f.Check())
	if after, _ := f.after(); f.Cursor != "" {
		where.add("("+l.order+", id) < (?, ?)", after.time, after.id)
	}
	limit := f.Limit
	if limit <= 0 {
		limit = defaultLimit
	}
	// The positions come first, so that the costlier fields are read only for one page.
	positions := all(t, func(p *position) []any { return []any{&p.time, &p.id} },
		`SELECT `+l.order+`, id FROM `+l.table+` WHERE 1`+where.text+` ORDER BY `+l.order+` DESC, id DESC LIMIT ?`, append(where.args, limit+1)...)
	if len(positions) > limit {
		positions = positions[:limit]
		p.Next = positions[limit-1].String()
	}
	p.Items = make([]T, len(positions))
	for i, at := range positions {
		p.Items[i], _ = first(t, columns, `SELECT `+fields+` FROM `+l.table+` WHERE id = ?`, at.id)
	}
	return p
}
