package history

import (
	"cmp"
	"strings"

	"github.com/trunkwave/trunkwave/internal/lists"
	"github.com/trunkwave/trunkwave/l3"
)

// run is a row of runs while a transaction adds to it.
type run struct {
	Run
	id, sequence, events int64
	start, reached       instant
	ended                bool
}

// hearing is an entry as it is being stored.
type hearing struct {
	*transaction
	run   *run
	entry *Entry
	head  *l3.Header
	time  instant
}

// Write stores all the entries or none, and skips those that it has stored before.
// Each run's entries must come in order.
func (s *Store) Write(entries []Entry) error {
	return s.write(func(t *transaction) { t.addAll(entries, s.most) })
}

// addAll returns the entries that were new.
func (t *transaction) addAll(entries []Entry, most int) (fresh []Entry) {
	runs := map[string]*run{}
	for i := range entries {
		entry := &entries[i]
		r := runs[entry.Run.Key]
		if r == nil {
			r = t.findRun(entry.Run)
			runs[entry.Run.Key] = r
		}
		if entry.Sequence == 0 || entry.Sequence > r.sequence {
			t.add(r, entry)
			fresh = append(fresh, *entry)
		}
	}
	for _, r := range runs {
		t.exec(`UPDATE runs SET sequence = ?, events = ?, ended = ? WHERE id = ?`, r.sequence, r.events, r.ended, r.id)
	}
	if most > 0 {
		t.trim(most)
	}
	return fresh
}

func (t *transaction) findRun(described Run) *run {
	r, found := first(t, func(r *run) []any { return []any{&r.id, &r.sequence, &r.events, &r.start, &r.reached, &r.ended} },
		`SELECT id, sequence, events, start, reached, ended FROM runs WHERE key = ?`, described.Key)
	if r.Run = described; found {
		return &r
	}
	r.start = instantOf(r.Start)
	if r.Clock != "" {
		// A recording keeps its first estimate, even if its file has been copied since.
		earlier, _ := first(t, single[instant], `SELECT start FROM runs WHERE clock = ? LIMIT 1`, r.Clock)
		r.start = cmp.Or(earlier, r.start)
	}
	r.reached = r.start
	r.id = t.exec(`INSERT INTO runs (key, receiver, input, live, clock, start, reached, stored) VALUES (?, ?, ?, ?, ?, ?, ?, ?)`,
		r.Key, r.Receiver, r.Input, r.Live, r.Clock, r.start, r.reached, t.now)
	return &r
}

func (t *transaction) add(r *run, entry *Entry) {
	h := hearing{transaction: t, run: r, entry: entry, time: instantOf(entry.Time) - instantOf(r.Start) + r.start}
	r.sequence, r.reached, r.ended = max(r.sequence, entry.Sequence), max(r.reached, h.time), r.ended || entry.Last
	t.exec(`UPDATE runs SET reached = ?, stored = ? WHERE id = ?`, r.reached, t.now, r.id)
	if entry.Event == nil {
		h.carriersStillHeard()
		return
	}
	r.events++
	h.head = entry.Event.Head()
	switch e := entry.Event.(type) {
	case *l3.Carrier:
		h.carrier(e)
	case *l3.System:
		h.system(e)
	case *l3.Call:
		h.call(e)
	case *l3.Registration:
		h.registration(e)
	case *l3.Message:
		h.message(e)
	case *l3.Warning:
		t.exec(`UPDATE runs SET warning = ?, warned = ? WHERE id = ?`, e.Text, h.time, r.id)
	}
}

func (h *hearing) carrier(e *l3.Carrier) {
	if e.State == l3.Found {
		h.exec(`INSERT OR IGNORE INTO carriers (run, number) VALUES (?, ?)`, h.run.id, e.Carrier)
		return
	}
	h.exec(`UPDATE systems SET last_heard = max(last_heard, ?), stored = ? WHERE id = ?`, h.time, h.now, h.carrierSystem())
	h.exec(`DELETE FROM carriers WHERE run = ? AND number = ?`, h.run.id, e.Carrier)
}

func (h *hearing) carriersStillHeard() {
	h.exec(`UPDATE systems SET last_heard = max(last_heard, ?), stored = ? WHERE id IN (SELECT system FROM carriers WHERE run = ?)`,
		h.time, h.now, h.run.id)
	if h.entry.Last {
		h.exec(`DELETE FROM carriers WHERE run = ?`, h.run.id)
	}
}

// carrierSystem is the system of the event's carrier, or 0. A carrier that never names
// one belongs to the system, of those that the run hears, that has a channel there.
func (h *hearing) carrierSystem() int64 {
	system := h.namedSystem()
	if at := h.place(h.head.FreqHz, h.head.OffsetHz); system == 0 {
		system, _ = first(h.transaction, single[int64], `SELECT system FROM places WHERE band = ? AND hz BETWEEN ? AND ?
			AND +system IN (SELECT system FROM carriers JOIN systems ON id = system WHERE run = ? AND protocol = ?) LIMIT 1`,
			at.band, at.hz-sameCarrierHz, at.hz+sameCarrierHz, h.run.id, h.head.Protocol)
	}
	return system
}

func (h *hearing) namedSystem() int64 {
	system, _ := first(h.transaction, single[int64], `SELECT system FROM carriers WHERE run = ? AND number = ?`, h.run.id, h.head.Carrier)
	return system
}

// words is the text that a search looks in. SQLite itself folds only ASCII.
func words(group *lists.Talkgroup, texts ...string) string {
	if group != nil {
		texts = append(texts, group.Name, group.Description, group.Tag, group.Category)
	}
	return strings.ToLower(strings.TrimSpace(strings.Join(texts, "\n")))
}
