package history

import (
	"cmp"
	"math"

	"github.com/trunkwave/trunkwave/l3"
)

// callRow is a call with the times as they are stored.
type callRow struct {
	Call
	time, until instant
}

const callFields = `calls.id, protocol, system, calls.time, until, source, target, to_group, service, channel, slot,
	freq_hz, offset_hz, encrypted, emergency, alias, cause, audio, talkgroup, details`

// callColumns takes callFields and then whether the call is open.
func callColumns(c *callRow) []any {
	return []any{
		&c.ID, &c.Protocol, &c.System, &c.time, &c.until, optional(&c.Source), optional(&c.Target), &c.Group, &c.Service,
		optional(&c.Channel), &c.Slot, &c.FreqHz, optional(&c.OffsetHz), &c.Encrypted, &c.Emergency, &c.Alias, &c.Cause,
		&c.Audio, fromJSON(&c.Talkgroup), fromJSON(&c.Details), &c.Open,
	}
}

func (h *hearing) call(e *l3.Call) {
	seen := h.describeCall(e)
	c, known := first(h.transaction, callColumns, `SELECT `+callFields+`, calls.open FROM call_hearings h
		JOIN calls ON calls.id = h.call WHERE run = ? AND number = ?`, h.run.id, e.Number)
	if !known {
		c = seen
		h.saveCall(&c)
		h.exec(`INSERT INTO call_hearings VALUES (?, ?, ?, ?, ?, 1)`, h.run.id, e.Number, c.ID, e.Carrier, c.time)
	}
	if e.Phase == l3.End {
		// The duration runs to the call's last burst, and a time-out is reported later.
		began, _ := first(h.transaction, single[instant], `UPDATE call_hearings SET open = 0 WHERE run = ? AND number = ? RETURNING time`,
			h.run.id, e.Number)
		seen.time, seen.until = began, began+microseconds(e.Duration.Value)
	}
	c.absorb(&seen)
	h.noteParties(&c, e)
	if twin, found := h.findTwin(&c, e.Phase != l3.End); found {
		c = h.mergeCalls(c, twin)
	}
	c.Open, _ = first(h.transaction, single[bool], `SELECT EXISTS (SELECT 1 FROM call_hearings WHERE call = ? AND open)`, c.ID)
	h.saveCall(&c)
}

func microseconds(seconds float64) instant { return instant(math.Round(seconds * float64(second))) }

func (h *hearing) describeCall(e *l3.Call) callRow {
	c := callRow{time: h.time, until: h.time, Call: Call{
		Heard:  Heard{Protocol: e.Protocol, System: h.carrierSystem(), FreqHz: e.ChannelHz},
		Source: e.Source, Target: e.Target, Group: e.Group, Service: e.Service, Channel: e.Channel, Slot: e.ChannelSlot,
		Encrypted: e.Encrypted, Emergency: e.Emergency, Cause: e.Cause, Alias: e.Alias,
		Audio: h.entry.Audio, Talkgroup: h.entry.Talkgroup, Details: e.Details,
	}}
	// A call that was sent to no channel is where it was heard.
	if !e.Channel.Known && e.ChannelHz == 0 {
		c.FreqHz, c.OffsetHz, c.Slot = e.FreqHz, e.OffsetHz, cmp.Or(e.ChannelSlot, e.Slot)
	}
	if e.Phase == l3.End {
		c.time -= microseconds(e.Duration.Value) // in case its start was never stored
		c.until = c.time
	}
	return c
}

// absorb adds a later account of the same call. The caller stays the source.
func (c *callRow) absorb(later *callRow) {
	c.time, c.until = min(c.time, later.time), max(c.until, later.until)
	if !c.Target.Known {
		c.Target, c.Group, c.Service = later.Target, later.Group, later.Service
		if !c.Group && c.Source.Known && c.Target == c.Source {
			c.Target = later.Source
		}
	}
	if c.Source = c.Source.Or(later.Source); c.Source == later.Source {
		c.Alias = cmp.Or(later.Alias, c.Alias)
	}
	// Another site of the network has channels of its own.
	if c.System = cmp.Or(c.System, later.System); later.Channel.Known && (c.System == later.System || !c.Channel.Known) {
		if c.Channel != later.Channel {
			c.FreqHz, c.OffsetHz = 0, l3.Optional[int64]{}
		}
		c.Channel, c.Slot = later.Channel, later.Slot
	}
	if c.Channel == later.Channel {
		c.FreqHz, c.Slot = cmp.Or(c.FreqHz, later.FreqHz), cmp.Or(c.Slot, later.Slot)
	}
	c.Encrypted, c.Emergency = c.Encrypted || later.Encrypted, c.Emergency || later.Emergency
	c.Audio, c.Talkgroup = cmp.Or(later.Audio, c.Audio), cmp.Or(later.Talkgroup, c.Talkgroup)
	if causeRank(later.Cause) > causeRank(c.Cause) {
		c.Cause = later.Cause
	}
	if len(later.Details) >= len(c.Details) {
		c.Details = later.Details
	}
}

// causeRank puts what the air said above what a receiver concluded.
func causeRank(cause string) int {
	switch cause {
	case "":
		return 0
	case interrupted:
		return 1
	case "end of input":
		return 2
	case "timeout":
		return 3
	}
	return 4
}

func (h *hearing) noteParties(c *callRow, e *l3.Call) {
	if e.Target.Known && !e.Group {
		h.exec(`INSERT OR IGNORE INTO call_radios VALUES (?, ?, NULL)`, c.ID, e.Target.Value)
	}
	if !e.Source.Known {
		return
	}
	h.exec(`INSERT INTO call_radios VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET talked = coalesce(talked, excluded.talked)`,
		c.ID, e.Source.Value, h.time)
	radio := Radio{Radio: e.Source.Value, System: c.System, Alias: e.Alias}
	if e.Group {
		radio.Talkgroup = e.Target
	}
	h.noteRadio(radio)
}

// mergeCalls keeps the ID that was shown first, and the account that starts first.
func (h *hearing) mergeCalls(a, b callRow) callRow {
	kept, gone := min(a.ID, b.ID), max(a.ID, b.ID)
	if b.time < a.time {
		a, b = b, a
	}
	a.absorb(&b)
	a.ID = kept
	h.exec(`UPDATE call_hearings SET call = ? WHERE call = ?`, kept, gone)
	h.exec(`INSERT INTO call_radios SELECT ?, radio, talked FROM call_radios WHERE call = ?
		ON CONFLICT DO UPDATE SET talked = coalesce(min(talked, excluded.talked), talked, excluded.talked)`, kept, gone)
	h.exec(`DELETE FROM calls WHERE id = ?`, gone)
	return a
}

func (h *hearing) saveCall(c *callRow) {
	const fields = `(system, time, until, open, source, target, to_group, service, channel, slot, freq_hz, offset_hz,
		encrypted, emergency, alias, cause, audio, talkgroup, details, words, stored, clock, protocol)`
	const values = `(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`
	args := []any{
		c.System, c.time, c.until, c.Open, nullable(c.Source), nullable(c.Target), c.Group, c.Service, nullable(c.Channel), c.Slot,
		c.FreqHz, nullable(c.OffsetHz), c.Encrypted, c.Emergency, c.Alias, c.Cause, c.Audio, toJSON(c.Talkgroup), toJSON(c.Details),
		words(c.Talkgroup, c.Alias), h.now, h.run.Clock, c.Protocol,
	}
	if c.ID == 0 {
		c.ID = h.exec(`INSERT INTO calls `+fields+` VALUES `+values, args...)
	} else {
		h.exec(`UPDATE calls SET `+fields+` = `+values+` WHERE id = ?`, append(args, c.ID)...)
	}
}
