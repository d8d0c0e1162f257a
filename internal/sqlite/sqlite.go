// Package sqlite opens SQLite files.
package sqlite

import (
	"database/sql"
	"errors"
	"net/url"
	"path/filepath"
	"strings"
	"syscall"

	"modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"
)

// Open opens a file, whatever its name holds, or memory if the path is empty. The
// options are the driver's, in the form of a URL's query.
func Open(path, options string) (*sql.DB, error) {
	if path == "" {
		return sql.Open("sqlite", ":memory:?"+options)
	}
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	name := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: options}
	return sql.Open("sqlite", name.String())
}

// IsBusy reports whether an error is that another connection has the file locked.
func IsBusy(err error) bool { return primaryCode(err) == codes.SQLITE_BUSY }

// IsFull reports whether an error is that the disk takes no more. A quota, or a file that
// cannot grow, shows as an I/O error.
func IsFull(err error) bool {
	return primaryCode(err) == codes.SQLITE_FULL || primaryCode(err) == codes.SQLITE_IOERR || errors.Is(err, syscall.ENOSPC)
}

func primaryCode(err error) int {
	if failure, ok := errors.AsType[*sqlite.Error](err); ok {
		return failure.Code() & 0xFF
	}
	return codes.SQLITE_OK
}
