package history

import (
	"math"
	"time"
)

// skew is how far two receivers may disagree on when something happened.
const skew = 2 * second

// findTwin looks for the same call as other runs heard it. It is asked at each event,
// since a receiver that joined a call late may have been the first to report it.
func (h *hearing) findTwin(c *callRow, open bool) (twin callRow, found bool) {
	type candidate struct {
		callRow
		// shared is set if one run heard both and so took them for two. alone is set if
		// neither has been heard by any other run.
		shared, alone bool
		// reached is how far the runs that have it open have got.
		reached instant
	}
	// In a private call either party may be the target.
	other := c.Target
	if !c.Group {
		other = c.Source.Or(c.Target)
	}
	candidates := all(h.transaction, func(x *candidate) []any { return append(callColumns(&x.callRow), &x.shared, &x.alone, &x.reached) },
		`SELECT `+callFields+`, open,
			EXISTS (SELECT 1 FROM call_hearings a JOIN call_hearings b ON +a.run = +b.run WHERE a.call = calls.id AND b.call = ?1),
			(SELECT min(run) = max(run) FROM call_hearings WHERE call IN (calls.id, ?1)),
			coalesce((SELECT max(reached) FROM call_hearings h JOIN runs ON runs.id = run WHERE call = calls.id AND h.open), 0)
		FROM calls WHERE id IN (
			SELECT id FROM calls WHERE target IS ?2 AND until BETWEEN ?4 AND ?9 UNION ALL
			SELECT id FROM calls WHERE target IS ?3 AND until BETWEEN ?4 AND ?9 UNION ALL
			SELECT id FROM calls WHERE open AND (target IS ?2 OR target IS ?3))
		AND id != ?1 AND +time <= ?5 AND clock = ?6 AND protocol = ?7 AND to_group = ?8`,
		c.ID, nullable(c.Target), nullable(other), c.time-skew, c.until+skew, h.run.Clock, c.Protocol, c.Group, c.until+longestCall)
	best := instant(math.MaxInt64)
	for _, x := range candidates {
		if x.alone || !c.sameParties(&x.callRow) {
			continue
		}
		theirs := span{x.time, x.until, x.Open}
		if x.Open {
			theirs.until = max(x.until, x.reached+instant(heartbeat/time.Microsecond))
		}
		ours := span{c.time, c.until, open}
		sameCaller := c.Source.Known && c.Source == x.Source
		otherCaller := c.Source.Known && x.Source.Known && !sameCaller
		together := apart(c.time, x.time) <= skew && !otherCaller
		if x.shared && !ours.within(theirs) && !theirs.within(ours) || !x.shared && !together && !ours.overlaps(theirs) {
			continue
		}
		kin, samePlace := h.kinship(c.System, x.System), c.samePlace(&x.callRow)
		if kin == strangers || !c.Target.Known && !samePlace || kin != same && !samePlace && !sameCaller && !h.shareRadio(c.ID, x.ID) {
			continue
		}
		distance := apart(c.time, x.time)
		if !samePlace {
			distance += second / 10
		}
		if distance < best {
			twin, found, best = x.callRow, true, distance
		}
	}
	return twin, found
}

// longestCall bounds the search for a twin that ended later.
const longestCall = 3600 * second

func apart[T instant | int64](a, b T) T { return max(a-b, b-a) }

// span is when a call was heard. One that is open may go on.
type span struct {
	from, until instant
	open        bool
}

// overlaps allows for skew: calls that follow each other closely seem to overlap a little.
func (s span) overlaps(other span) bool {
	if other.from < s.from {
		s, other = other, s
	}
	if other.open {
		return other.from > s.from+skew && (s.open && other.from < s.until || other.from < s.until-skew)
	}
	common := min(s.until, other.until) - other.from
	return common > skew || common >= 0 && 2*common >= min(s.until-s.from, other.until-other.from)
}

// within holds for a piece of a call that one receiver lost and found again while
// another heard it all.
func (s span) within(whole span) bool {
	return !s.open && !whole.open && s.from > whole.from-skew && s.from < whole.until-skew &&
		s.until > whole.from+skew && s.until < whole.until+skew
}

func (c *callRow) sameParties(other *callRow) bool {
	if c.Service != other.Service {
		return false
	}
	forward := c.Target == other.Target && (c.Group || c.Source == other.Source || !c.Source.Known || !other.Source.Known)
	return forward || !c.Group && c.Target == other.Source && c.Source == other.Target
}

func (c *callRow) samePlace(other *callRow) bool {
	switch {
	case c.Slot != other.Slot:
		return false
	case c.FreqHz != 0 && other.FreqHz != 0:
		return apart(c.FreqHz, other.FreqHz) < sameCarrierHz
	case c.Channel.Known || other.Channel.Known:
		return c.Channel == other.Channel
	}
	return apart(c.OffsetHz.Value, other.OffsetHz.Value) < sameCarrierHz
}

func (t *transaction) shareRadio(a, b int64) bool {
	_, found := first(t, single[int64], `SELECT a.radio FROM call_radios a JOIN call_radios b USING (radio)
		WHERE a.call = ? AND b.call = ? AND a.talked AND b.talked LIMIT 1`, a, b)
	return found
}

// findRecord returns the registration or message that other runs heard at this time
// and that meets a condition, or 0.
func (h *hearing) findRecord(kind string, system int64, condition string, args ...any) int64 {
	type candidate struct{ id, system int64 }
	for _, x := range all(h.transaction, func(x *candidate) []any { return []any{&x.id, &x.system} },
		`SELECT id, system FROM `+kind+`s WHERE `+condition+` AND time BETWEEN ? AND ? AND clock = ? AND protocol = ?
		AND NOT EXISTS (SELECT 1 FROM `+kind+`_hearings h WHERE h.`+kind+` = id AND run = ?) ORDER BY abs(time - ?), id`,
		append(args, h.time-skew, h.time+skew, h.run.Clock, h.head.Protocol, h.run.id, h.time)...) {
		if h.kinship(system, x.system) != strangers {
			h.exec(`UPDATE `+kind+`s SET system = iif(system, system, ?), stored = ? WHERE id = ?`, system, h.now, x.id)
			return x.id
		}
	}
	return 0
}
