package history

import (
	"context"
	"time"
)

// Bookmark is the last message of a broker's stream whose entries are stored.
type Bookmark struct {
	Stream   string
	Sequence uint64
	// Time, to the microsecond, tells it from a message of that number in a new stream.
	Time time.Time
}

// Bookmark returns where to go on reading a stream. Its sequence is 0 at first.
func (s *Store) Bookmark(ctx context.Context, stream string) (b Bookmark, err error) {
	err = s.read(ctx, func(t *transaction) {
		b, _ = first(t, func(b *Bookmark) []any { return []any{&b.Sequence, timeColumn{&b.Time}} },
			`SELECT sequence, time FROM bookmarks WHERE stream = ?`, stream)
	})
	b.Stream = stream
	return b, err
}

// WriteUpTo is Write, which moves a bookmark in the same transaction. It returns the
// entries that were new.
func (s *Store) WriteUpTo(b Bookmark, entries []Entry) (fresh []Entry, err error) {
	if err = s.write(func(t *transaction) {
		fresh = t.addAll(entries, s.most)
		t.exec(`INSERT OR REPLACE INTO bookmarks VALUES (?, ?, ?)`, b.Stream, b.Sequence, instantOf(b.Time))
	}); err != nil {
		return nil, err
	}
	return fresh, nil
}
