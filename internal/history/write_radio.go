package history

import (
	"cmp"
	"time"

	"github.com/trunkwave/trunkwave/l3"
)

func (h *hearing) registration(e *l3.Registration) {
	system, groups := h.carrierSystem(), toJSON(e.Groups)
	id := h.findRecord("registration", system, `radio = ? AND action = ? AND result = ? AND groups IS ?`, e.Radio, e.Action, e.Result, groups)
	if id == 0 {
		id = h.exec(`INSERT INTO registrations (clock, protocol, system, time, freq_hz, radio, action, result, groups, cause, details, stored)
			VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
			h.run.Clock, e.Protocol, system, h.time, e.FreqHz, e.Radio, e.Action, e.Result, groups, e.Cause, toJSON(e.Details), h.now)
	}
	h.exec(`INSERT INTO registration_hearings VALUES (?, ?, ?)`, id, h.run.id, e.Carrier)
	radio := Radio{Radio: e.Radio, System: system}
	if len(e.Groups) > 0 && e.Result == l3.Accepted && (e.Action == l3.Attach || e.Action == l3.Register) {
		radio.Talkgroup = l3.Some(e.Groups[0])
	}
	h.noteRadio(radio)
}

func (h *hearing) message(e *l3.Message) {
	system := h.carrierSystem()
	content := []any{nullable(e.Source), nullable(e.Target), e.Group, nullable(e.Status), e.Text, toJSON(e.Position), e.Data}
	id := h.findRecord("message", system, `(source, target, to_group, status, text, position, data) IS (?, ?, ?, ?, ?, ?, ?)`, content...)
	if id == 0 {
		id = h.exec(`INSERT INTO messages (source, target, to_group, status, text, position, data, clock, protocol, system, time, freq_hz,
			encrypted, emergency, talkgroup, details, words, stored) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
			append(content, h.run.Clock, e.Protocol, system, h.time, e.FreqHz, e.Encrypted, e.Emergency,
				toJSON(h.entry.Talkgroup), toJSON(e.Details), words(h.entry.Talkgroup, e.Text, e.Data), h.now)...)
	}
	h.exec(`INSERT INTO message_hearings VALUES (?, ?, ?)`, id, h.run.id, e.Carrier)
	if e.Source.Known {
		h.noteRadio(Radio{Radio: e.Source.Value, System: system, Position: e.Position})
	}
}

// noteRadio adds to what is known of a radio. Where the system is unknown, as on an
// uplink, it is taken for the radio of that number that was last heard.
func (h *hearing) noteRadio(seen Radio) {
	seen.FirstHeard, seen.LastHeard = h.time.time(), h.time.time()
	known, found := first(h.transaction, radioColumns, `SELECT `+radioFields+` FROM radios WHERE radio = ?1 AND protocol = ?2
		AND (system IN (?3, 0) OR ?3 = 0) ORDER BY system = ?3 DESC, last_heard DESC LIMIT 1`, seen.Radio, h.head.Protocol, seen.System)
	if found {
		older, newer := known, seen
		if newer.LastHeard.Before(older.LastHeard) {
			older, newer = newer, older
		}
		seen = Radio{
			id: known.id, Radio: seen.Radio, System: cmp.Or(known.System, seen.System), Alias: cmp.Or(newer.Alias, older.Alias),
			Talkgroup: newer.Talkgroup.Or(older.Talkgroup), Position: cmp.Or(newer.Position, older.Position),
			FirstHeard: earlier(known.FirstHeard, seen.FirstHeard), LastHeard: newer.LastHeard,
		}
	}
	h.exec(`INSERT OR REPLACE INTO radios (id, radio, protocol, system, alias, talkgroup, position, first_heard, last_heard, words, stored)
		VALUES (nullif(?, 0), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
		seen.id, seen.Radio, h.head.Protocol, seen.System, seen.Alias, nullable(seen.Talkgroup), toJSON(seen.Position),
		instantOf(seen.FirstHeard), instantOf(seen.LastHeard), words(nil, seen.Alias), h.now)
}

func earlier(a, b time.Time) time.Time {
	if b.Before(a) {
		return b
	}
	return a
}

const radioFields = `id, radio, protocol, system, alias, talkgroup, position, first_heard, last_heard`

func radioColumns(r *Radio) []any {
	return []any{
		&r.id, &r.Radio, &r.Protocol, &r.System, &r.Alias, optional(&r.Talkgroup), fromJSON(&r.Position),
		timeColumn{&r.FirstHeard}, timeColumn{&r.LastHeard},
	}
}
