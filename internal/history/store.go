// Package history keeps what receivers report in SQLite, and answers questions
// about it. What several receivers heard, or one heard twice, is kept once.
package history

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/rs/zerolog"

	"github.com/trunkwave/trunkwave/internal/sqlite"
)

// memoryRecords is how many of each kind of record a store in memory keeps.
const memoryRecords = 20_000

// Options are those of a store that is written.
type Options struct {
	// Keep is how long a record stays after it was stored. Zero is for ever.
	Keep time.Duration
	// Log is told when writing fails, and when it works again.
	Log zerolog.Logger
}

// Store is a history. Its methods may be called from any goroutine.
type Store struct {
	name string
	// writer is nil if the store is read-only. In memory it is also the reader.
	writer, reader *sql.DB
	queue          *Queue
	stopTidying    func()
	keep           time.Duration
	// most limits each kind of record, unless it is zero.
	most int
	now  func() time.Time
}

// Open opens a history, which it creates or upgrades if need be. An empty path
// gives one in memory, which keeps only the latest records.
func Open(path string, options Options) (*Store, error) {
	s, err := open(path, options.Keep)
	if err != nil {
		return nil, s.explain(err)
	}
	s.queue, s.stopTidying = NewQueue(s.name, s.Write, options.Log), s.keepTidy()
	return s, nil
}

// Put queues an entry, as [Queue.Put] does. The store must be open for writing.
func (s *Store) Put(entry Entry) { s.queue.Put(entry) }

// Flush stores what is queued.
func (s *Store) Flush() error { return s.queue.Flush() }

// Failure says why queued entries are not being stored, or is nil.
func (s *Store) Failure() error {
	if s.queue == nil {
		return nil
	}
	return s.queue.Failure()
}

func open(path string, keep time.Duration) (s *Store, err error) {
	s = &Store{name: path, keep: keep, now: time.Now}
	if path == "" {
		s.name, s.most = "history", memoryRecords
	} else if err := checkFile(path, os.O_RDWR|os.O_CREATE); err != nil {
		return s, err
	}
	if s.writer, err = connect(path, "_txlock=immediate&_pragma=foreign_keys(1)&_pragma=synchronous(full)"); err != nil {
		return s, err
	}
	s.writer.SetMaxOpenConns(1)
	if s.reader, err = s.writer, migrate(s.writer, migrations); err == nil && path != "" {
		s.reader, err = connect(path, "mode=ro")
	}
	if err != nil {
		s.writer.Close()
	}
	return s, err
}

// OpenReadOnly opens a history to browse it, also while another process writes it.
// It writes only to upgrade the file of an earlier release.
func OpenReadOnly(path string) (*Store, error) {
	s := &Store{name: path, now: time.Now}
	if err := s.openReader(); err != nil {
		return nil, s.explain(err)
	}
	return s, nil
}

func (s *Store) openReader() (err error) {
	if err := checkFile(s.name, os.O_RDONLY); err != nil {
		return err
	}
	if s.reader, err = connect(s.name, "mode=ro"); err != nil {
		return err
	}
	version, err := schemaVersion(s.reader, len(migrations))
	if err == nil && version < len(migrations) {
		var upgraded *Store
		if upgraded, err = open(s.name, 0); err == nil {
			err = upgraded.Close()
		}
	}
	if err != nil {
		s.reader.Close()
	}
	return err
}

// checkFile names the cause, where SQLite would only say that it cannot open the file.
func checkFile(path string, flag int) error {
	// Closing a descriptor drops the locks that this process holds on the file, so one
	// that has a writer's log beside it is left to SQLite.
	if _, err := os.Stat(path + "-wal"); err == nil {
		if _, err := os.Stat(path); err == nil {
			return nil
		}
	}
	file, err := os.OpenFile(path, flag, 0o644)
	if err != nil {
		return errors.Unwrap(err)
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && !info.Mode().IsRegular() {
		return errors.New("it is not a regular file")
	}
	return nil
}

func connect(path, options string) (*sql.DB, error) {
	return sqlite.Open(path, "_pragma=busy_timeout(10000)&"+options)
}

// Close stores what is queued. It fails if anything could not be stored.
func (s *Store) Close() (err error) {
	if s.queue != nil {
		s.stopTidying()
		err = s.queue.Close()
	}
	if s.reader != s.writer {
		err = errors.Join(err, s.reader.Close())
	}
	if s.writer != nil {
		err = errors.Join(err, s.writer.Close())
	}
	return err
}

// read runs queries on one snapshot.
func (s *Store) read(ctx context.Context, queries func(*transaction)) error {
	if s.reader == s.writer {
		// A cancelled query costs its connection, which here holds the data.
		ctx = context.WithoutCancel(ctx)
	}
	return s.transact(ctx, s.reader, &sql.TxOptions{ReadOnly: true}, queries)
}

func (s *Store) write(changes func(*transaction)) error {
	if s.writer == nil {
		return fmt.Errorf("%s is open for reading only", s.name)
	}
	return s.transact(context.Background(), s.writer, nil, changes)
}
