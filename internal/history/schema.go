package history

import (
	"database/sql"
	_ "embed" // the schema
	"errors"
	"fmt"
)

// applicationID marks the file as ours: "TWAV".
const applicationID = 0x54574156

//go:embed schema1.sql
var schema1 string

// migrations[n] takes a file from version n to the next. One that was released never
// changes.
var migrations = []string{schema1}

type rowQuerier interface {
	QueryRow(query string, args ...any) *sql.Row
}

// schemaVersion is 0 for an empty file. It refuses one that is not ours to read.
func schemaVersion(db rowQuerier, latest int) (version int, err error) {
	var application, tables int
	err = db.QueryRow(`SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
		FROM pragma_application_id, pragma_user_version`).Scan(&application, &version, &tables)
	switch {
	case err != nil:
		return 0, err
	case application != applicationID && (application != 0 || version != 0 || tables > 0):
		return 0, errors.New("it is another program's database, not a Trunkwave history")
	case version > latest:
		return 0, fmt.Errorf("a later Trunkwave wrote it: its schema is version %d, and this one reads up to %d", version, latest)
	}
	return version, nil
}

// migrate takes all the steps or none.
func migrate(db *sql.DB, steps []string) error {
	if version, err := schemaVersion(db, len(steps)); err != nil || version == len(steps) {
		return err
	}
	if _, err := db.Exec("PRAGMA journal_mode = wal"); err != nil {
		return err
	}
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	// Another process may have been first.
	version, err := schemaVersion(tx, len(steps))
	if err != nil {
		return err
	}
	for ; version < len(steps); version++ {
		mark := fmt.Sprintf("; PRAGMA application_id = %d; PRAGMA user_version = %d", applicationID, version+1)
		if _, err := tx.Exec(steps[version] + mark); err != nil {
			return fmt.Errorf("upgrading to schema version %d: %w", version+1, err)
		}
	}
	return tx.Commit()
}
