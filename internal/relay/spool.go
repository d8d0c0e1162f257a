package relay

import (
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/trunkwave/trunkwave/internal/sqlite"
)

// spool holds lines on disk, in order, until the broker has them.
type spool struct {
	path  string
	limit int64
	db    *sql.DB
}

func openSpool(path string, limit int64) (*spool, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return nil, fmt.Errorf("making the spool: %w", err)
	}
	// The lock lasts as long as the process, so that only one sends from the file.
	db, err := sqlite.Open(path, "_pragma=locking_mode(exclusive)")
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	db.SetMaxOpenConns(1)
	_, err = db.Exec(`PRAGMA auto_vacuum = full; PRAGMA journal_mode = wal; PRAGMA synchronous = full; PRAGMA journal_size_limit = 4194304;
		BEGIN EXCLUSIVE; CREATE TABLE IF NOT EXISTS lines (id INTEGER PRIMARY KEY, text BLOB NOT NULL); COMMIT`)
	if sqlite.IsBusy(err) {
		err = errors.New("a receiver of this name is running: give each its own name")
	}
	if err != nil {
		db.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &spool{path: path, limit: limit, db: db}, nil
}

// add takes all the lines or none. The last batch that it takes may cross the limit.
func (s *spool) add(lines [][]byte) error {
	tx, err := s.db.Begin()
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // too late after a commit
	var size int64
	if err := tx.QueryRow(`SELECT page_count * page_size FROM pragma_page_count, pragma_page_size`).Scan(&size); err != nil {
		return err
	}
	if size >= s.limit {
		return fmt.Errorf("the spool has reached its limit of %g MB", float64(s.limit)/1e6)
	}
	insert, err := tx.Prepare(`INSERT INTO lines (text) VALUES (?)`)
	if err != nil {
		return err
	}
	for _, text := range lines {
		if _, err := insert.Exec(text); err != nil {
			return err
		}
	}
	return tx.Commit()
}

// oldest joins the first lines, as many as fit but at least one, and names the last.
func (s *spool) oldest(bytes int) (joined []byte, last int64, err error) {
	rows, err := s.db.Query(`SELECT id, text FROM lines ORDER BY id`)
	if err != nil {
		return nil, 0, err
	}
	defer rows.Close()
	for rows.Next() {
		var id int64
		var text sql.RawBytes
		if err := rows.Scan(&id, &text); err != nil {
			return nil, 0, err
		}
		if len(joined) > 0 && len(joined)+len(text) > bytes {
			break
		}
		joined, last = append(joined, text...), id
	}
	return joined, last, rows.Err()
}

func (s *spool) removeUpTo(last int64) error {
	_, err := s.db.Exec(`DELETE FROM lines WHERE id <= ?`, last)
	return err
}

func (s *spool) count() (lines int, err error) {
	err = s.db.QueryRow(`SELECT count(*) FROM lines`).Scan(&lines)
	return lines, err
}
