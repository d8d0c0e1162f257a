package history

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"time"

	"github.com/trunkwave/trunkwave/internal/sqlite"
	"github.com/trunkwave/trunkwave/l3"
)

// transaction keeps its first error, and does nothing after it.
type transaction struct {
	ctx      context.Context
	tx       *sql.Tx
	prepared map[string]*sql.Stmt
	now      instant
	err      error
}

func (s *Store) transact(ctx context.Context, db *sql.DB, options *sql.TxOptions, work func(*transaction)) error {
	tx, err := db.BeginTx(ctx, options)
	if err == nil {
		defer func() { _ = tx.Rollback() }() // too late after a commit
		t := &transaction{ctx: ctx, tx: tx, prepared: map[string]*sql.Stmt{}, now: instantOf(s.now())}
		work(t)
		if err = t.err; err == nil {
			err = tx.Commit()
		}
	}
	if err != nil {
		return s.explain(err)
	}
	return nil
}

func (s *Store) explain(err error) error {
	if sqlite.IsFull(err) {
		return fmt.Errorf("%s: the disk is full or failing: %w", s.name, err)
	}
	return fmt.Errorf("%s: %w", s.name, err)
}

func (t *transaction) prepare(query string) bool {
	if t.err == nil && t.prepared[query] == nil {
		t.prepared[query], t.err = t.tx.PrepareContext(t.ctx, query)
	}
	return t.err == nil
}

// exec returns the key of the row that was last inserted.
func (t *transaction) exec(query string, args ...any) (id int64) {
	if !t.prepare(query) {
		return 0
	}
	var result sql.Result
	if result, t.err = t.prepared[query].ExecContext(t.ctx, args...); t.err == nil {
		id, t.err = result.LastInsertId()
	}
	return id
}

// all scans each row of a query into the places that columns gives.
func all[T any](t *transaction, columns func(*T) []any, query string, args ...any) []T {
	items := []T{}
	if !t.prepare(query) {
		return items
	}
	var rows *sql.Rows
	if rows, t.err = t.prepared[query].QueryContext(t.ctx, args...); t.err != nil {
		return items
	}
	defer rows.Close()
	for rows.Next() {
		var item T
		if t.err = rows.Scan(columns(&item)...); t.err != nil {
			return items
		}
		items = append(items, item)
	}
	t.err = rows.Err()
	return items
}

// first is all for a query of at most one row.
func first[T any](t *transaction, columns func(*T) []any, query string, args ...any) (item T, found bool) {
	if items := all(t, columns, query, args...); len(items) > 0 {
		return items[0], true
	}
	return item, false
}

// single is the columns of a query that has one.
func single[T any](value *T) []any { return []any{value} }

// instant is a time as it is stored: microseconds since 1970.
type instant int64

const second instant = 1e6

func instantOf(t time.Time) instant { return instant(t.UnixMicro()) }

func (i instant) time() time.Time { return time.UnixMicro(int64(i)).UTC() }

// timeColumn scans an instant.
type timeColumn struct{ to *time.Time }

func (c timeColumn) Scan(value any) error {
	if micros, ok := value.(int64); ok {
		*c.to = instant(micros).time()
	}
	return nil
}

// jsonColumn scans JSON text, and leaves its target alone for NULL.
type jsonColumn[T any] struct{ to *T }

func fromJSON[T any](to *T) jsonColumn[T] { return jsonColumn[T]{to} }

func (c jsonColumn[T]) Scan(value any) error {
	if text, ok := value.(string); ok {
		return json.Unmarshal([]byte(text), c.to)
	}
	return nil
}

// toJSON gives NULL for a value that is empty or has no JSON form.
func toJSON[T any](value T) sql.NullString {
	data, err := json.Marshal(value)
	text := string(data)
	return sql.NullString{String: text, Valid: err == nil && text != "null" && text != "{}" && text != "[]"}
}

// optionalColumn scans an integer that may be NULL.
type optionalColumn[T int | int64] struct{ to *l3.Optional[T] }

func optional[T int | int64](to *l3.Optional[T]) optionalColumn[T] { return optionalColumn[T]{to} }

func (c optionalColumn[T]) Scan(value any) error {
	number, known := value.(int64)
	*c.to = l3.Optional[T]{Value: T(number), Known: known}
	return nil
}

func nullable[T int | int64](o l3.Optional[T]) sql.NullInt64 {
	return sql.NullInt64{Int64: int64(o.Value), Valid: o.Known}
}
