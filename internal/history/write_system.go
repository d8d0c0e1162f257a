package history

import (
	"cmp"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// place is a frequency, or an offset in a band whose centre is unknown.
type place struct {
	band string
	hz   int64
}

func (h *hearing) place(freqHz int64, offsetHz l3.Optional[int64]) place {
	if freqHz != 0 {
		return place{hz: freqHz}
	}
	return place{cmp.Or(h.run.Clock, h.run.Receiver+" "+h.run.Input), offsetHz.Value}
}

// systemsAt lists the systems that have been heard in a place, the latest first.
func (t *transaction) systemsAt(protocol string, at place) []identified {
	return all(t, identityColumns, `SELECT id, identity FROM systems WHERE protocol = ? AND id IN
		(SELECT system FROM places WHERE band = ? AND hz BETWEEN ? AND ?) ORDER BY last_heard DESC`,
		protocol, at.band, at.hz-sameCarrierHz, at.hz+sameCarrierHz)
}

// findSystem returns the system with just this identity, or 0. One that has only short
// codes must also be in the same place.
func (t *transaction) findSystem(protocol string, identity pdu.Fields, at place) int64 {
	for _, s := range t.systemsAt(protocol, at) {
		if s.identity.Equal(identity) {
			return s.id
		}
	}
	if !namesASite(identity) {
		return 0
	}
	id, _ := first(t, single[int64], `SELECT id FROM systems WHERE protocol = ?1 AND identity = ?2
		AND (?3 OR freq_hz = 0 OR abs(freq_hz - ?4) < ?5) ORDER BY abs(freq_hz - ?4) LIMIT 1`,
		protocol, identityText(identity), at.band != "", at.hz, siteSpanHz)
	return id
}

func (h *hearing) system(e *l3.System) {
	at := h.place(e.FreqHz, e.OffsetHz)
	id := h.findSystem(e.Protocol, e.ID, at)
	// A traffic carrier, or a control carrier at first, gives only a part of the identity.
	for _, s := range h.systemsAt(e.Protocol, at) {
		if id == 0 && partOf(e.ID, s.identity) {
			h.assignCarrier(s.id)
			return
		}
	}
	if id == 0 {
		id = h.exec(`INSERT INTO systems (protocol, identity, first_heard, last_heard, stored) VALUES (?1, ?2, ?3, ?3, 0)`,
			e.Protocol, identityText(e.ID), h.time)
	}
	// A carrier that announces nothing, as traffic carriers do, leaves the description.
	h.exec(`UPDATE systems SET variant = coalesce(nullif(?1, ''), variant), encrypted = ?2, freq_hz = coalesce(nullif(?3, 0), freq_hz),
		neighbours = coalesce(?4, neighbours), details = coalesce(?5, details) WHERE id = ?6
		AND (?7 OR neighbours IS NULL AND NOT EXISTS (SELECT 1 FROM channels WHERE system = ?6))`,
		e.Variant, e.Encrypted, e.FreqHz, toJSON(e.Neighbours), toJSON(e.Details), id, len(e.Neighbours)+len(e.Channels) > 0)
	h.claim(id, e, at)
	for _, channel := range e.Channels {
		h.channel(id, e, channel)
	}
	h.assignCarrier(id)
}

func (h *hearing) channel(system int64, e *l3.System, c l3.Channel) {
	// The user's map covers every site, and may be gone in the next run.
	h.exec(`INSERT INTO channels VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET
		freq_hz = excluded.freq_hz, offset_hz = excluded.offset_hz, origin = excluded.origin
		WHERE freq_hz = 0 OR excluded.freq_hz != 0 AND (excluded.origin != 'mapped' OR origin = 'mapped')`,
		system, c.Number, c.FreqHz, nullable(c.OffsetHz), c.Origin)
	if c.OffsetHz.Known || c.Origin == l3.Announced {
		h.claim(system, e, h.place(c.FreqHz, c.OffsetHz))
	}
}

// claim notes that a system is in a place, and takes over those that were known there
// by a part of its identity.
func (h *hearing) claim(system int64, e *l3.System, at place) {
	known := false
	for _, s := range h.systemsAt(e.Protocol, at) {
		if s.id == system {
			known = true
		} else if partOf(s.identity, e.ID) {
			h.mergeSystems(system, s.id)
		}
	}
	if !known {
		h.exec(`INSERT OR IGNORE INTO places VALUES (?, ?, ?)`, system, at.band, at.hz)
	}
}

func (t *transaction) mergeSystems(kept, gone int64) {
	for _, table := range []string{"carriers", "places", "channels", "calls", "registrations", "messages", "radios"} {
		t.exec(`UPDATE OR IGNORE `+table+` SET system = ? WHERE system = ?`, kept, gone)
	}
	t.exec(`UPDATE systems SET first_heard = min(first_heard, (SELECT first_heard FROM systems WHERE id = ?)) WHERE id = ?`, gone, kept)
	t.exec(`DELETE FROM radios WHERE system = ?`, gone)
	t.exec(`DELETE FROM systems WHERE id = ?`, gone)
}

// assignCarrier also gives the system what the carrier brought before it named itself.
func (h *hearing) assignCarrier(system int64) {
	h.exec(`UPDATE systems SET first_heard = min(first_heard, ?1), last_heard = max(last_heard, ?1), stored = ?2 WHERE id = ?3`,
		h.time, h.now, system)
	before := h.namedSystem()
	h.exec(`INSERT OR REPLACE INTO carriers VALUES (?, ?, ?)`, h.run.id, h.head.Carrier, system)
	if before != 0 {
		return
	}
	const namedWithin = 120 * second
	for kind, radios := range map[string]string{
		"call": `SELECT radio FROM call_radios WHERE call = ?`, "registration": `SELECT radio FROM registrations WHERE id = ?`,
		"message": `SELECT source FROM messages WHERE id = ?`,
	} {
		for _, id := range all(h.transaction, single[int64], `UPDATE `+kind+`s SET system = ? WHERE system = 0 AND time BETWEEN ? AND ?
			AND EXISTS (SELECT 1 FROM `+kind+`_hearings h WHERE h.`+kind+` = id AND run = ? AND carrier = ?) RETURNING id`,
			system, h.time-namedWithin, h.time, h.run.id, h.head.Carrier) {
			h.exec(`UPDATE OR IGNORE radios SET system = ? WHERE system = 0 AND protocol = ? AND radio IN (`+radios+`)`, system, h.head.Protocol, id)
		}
	}
}
