package history

import "time"

// interrupted is the cause of a call whose receivers fell silent.
const interrupted = "interrupted"

// stillOpen holds for a row of calls that a run, heard from since the argument, has open.
const stillOpen = `(calls.open AND EXISTS (SELECT 1 FROM call_hearings h JOIN runs ON runs.id = h.run
	WHERE h.call = calls.id AND h.open AND NOT runs.ended AND runs.stored > ?))`

// aliveSince is the argument of stillOpen.
func (t *transaction) aliveSince() instant { return t.now - instant(silentFor/time.Microsecond) }

// expiring lists the tables whose rows have a time of storing, with runs last.
var expiring = []string{"calls", "registrations", "messages", "radios", "systems", "runs"}

// keepTidy tidies now and every few seconds, until stop is called.
func (s *Store) keepTidy() (stop func()) {
	const period = 10 * time.Second
	stopped, done := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(done)
		for {
			_ = s.tidy() // what stops it also stops writing, which is reported
			select {
			case <-stopped:
				return
			case <-time.After(period):
			}
		}
	}()
	return func() { close(stopped); <-done }
}

// tidy ends the calls of runs that died, and deletes what is no longer to be kept.
func (s *Store) tidy() error {
	return s.write(func(t *transaction) {
		t.exec(`UPDATE calls SET open = 0, cause = iif(cause = '', ?, cause) WHERE open AND NOT `+stillOpen, interrupted, t.aliveSince())
		if s.keep <= 0 {
			return
		}
		// A short retention must not take a run from under its open calls.
		oldest := min(t.now-instant(s.keep/time.Microsecond), t.aliveSince())
		t.exec(`UPDATE calls SET stored = ? WHERE open AND stored < ?`, t.now, oldest)
		t.exec(`UPDATE systems SET stored = ?1 WHERE stored < ?2 AND id IN
			(SELECT system FROM carriers JOIN runs ON runs.id = run WHERE runs.stored >= ?2)`, t.now, oldest)
		for _, table := range expiring {
			t.exec(`DELETE FROM `+table+` WHERE stored < ?`, oldest)
		}
	})
}

// trim keeps the rows of each table that were stored last.
func (t *transaction) trim(most int) {
	for _, table := range expiring {
		if count, _ := first(t, single[int], `SELECT count(*) FROM `+table); count > most {
			t.exec(`DELETE FROM `+table+` WHERE id IN (SELECT id FROM `+table+` ORDER BY stored, id LIMIT ?)`, count-most)
		}
	}
}
