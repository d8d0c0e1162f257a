package history

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// ErrNotFound is the error for an ID that no record has.
var ErrNotFound = errors.New("no such record")

// groupTarget allows for MPT 1327, which often does not say whether it means a group.
const groupTarget = `target = ? AND (to_group OR protocol = 'mpt1327')`

func heardBy(kind string) string {
	return `FROM ` + kind + `_hearings h JOIN runs ON runs.id = h.run WHERE h.` + kind + ` = ` + kind + `s.id`
}

func heardListing(kind, last, talkgroup, radio, words string) *listing {
	return &listing{
		table: kind + "s", first: "time", last: last, order: "time", system: "system = ?", talkgroup: talkgroup, radio: radio,
		receiver: `EXISTS (SELECT 1 ` + heardBy(kind) + ` AND receiver = ?)`, words: words, hasFlags: kind != "registration",
	}
}

var (
	callListing = heardListing("call", "until", groupTarget, `id IN (SELECT call FROM call_radios WHERE radio = ?)`, "words")

	registrationListing = heardListing("registration", "time", `? IN (SELECT value FROM json_each(groups))`, `radio = ?`,
		`lower(action || ' ' || result || ' ' || cause)`)

	messageListing = heardListing("message", "time", groupTarget, `source = ? OR target = ? AND NOT to_group`, "words")

	radioListing = &listing{
		table: "radios", first: "first_heard", last: "last_heard", order: "last_heard",
		system: "system = ?", talkgroup: "talkgroup = ?", radio: "radio = ?", words: "words",
	}
)

// heardFields and Heard.columns are what a record takes from other tables.
func heardFields(kind string) string {
	return `, clock != '', ` + systemIdentity + `, (SELECT json_group_array(DISTINCT receiver ORDER BY receiver) ` + heardBy(kind) + `)`
}

func (h *Heard) columns() []any {
	return []any{&h.Estimated, nameColumn{&h.SystemName}, fromJSON(&h.Receivers)}
}

const systemIdentity = `(SELECT identity FROM systems WHERE systems.id = system)`

// nameColumn scans an identity as a name.
type nameColumn struct{ to *string }

func (c nameColumn) Scan(value any) error {
	var identity pdu.Fields
	err := fromJSON(&identity).Scan(value)
	*c.to = systemName(identity)
	return err
}

func systemName(identity pdu.Fields) string {
	return strings.NewReplacer(" ", ", ", "=", " ", "_", " ").Replace(identity.String())
}

// Calls lists calls by their start.
func (s *Store) Calls(ctx context.Context, f Filter) (calls Page[Call], err error) {
	err = s.read(ctx, func(t *transaction) { calls = t.calls(f, 0) })
	return calls, err
}

// Call returns one call.
func (s *Store) Call(ctx context.Context, id int64) (call Call, err error) {
	var calls Page[Call]
	if err = s.read(ctx, func(t *transaction) { calls = t.calls(Filter{}, id) }); err != nil {
		return call, err
	}
	if len(calls.Items) == 0 || id == 0 {
		return call, ErrNotFound
	}
	return calls.Items[0], nil
}

func (t *transaction) calls(f Filter, id int64) Page[Call] {
	from := f.From
	f.From = time.Time{}
	where := callListing.conditions(&f)
	where.addIf(id != 0, "id = ?", id)
	where.addIf(!from.IsZero(), "id IN (SELECT id FROM calls WHERE until >= ? UNION ALL SELECT id FROM calls WHERE open)", instantOf(from))
	where.addIf(f.Open == l3.Some(true), "id IN (SELECT id FROM calls WHERE open) AND "+stillOpen, t.aliveSince())
	where.addIf(f.Open == l3.Some(false), "NOT "+stillOpen, t.aliveSince())
	if !from.IsZero() {
		where.add("+until >= ? OR "+stillOpen, instantOf(from), t.aliveSince())
	}
	rows := page(t, callListing, &f, where, callFields+`, open`+heardFields("call")+
		`, (SELECT json_group_array(radio ORDER BY talked) FROM call_radios WHERE call = calls.id AND talked IS NOT NULL)`,
		func(c *callRow) []any { return append(append(callColumns(c), c.columns()...), fromJSON(&c.Talkers)) })
	calls := Page[Call]{Items: make([]Call, len(rows.Items)), Next: rows.Next}
	for i, c := range rows.Items {
		if c.Open {
			c.Open, _ = first(t, single[bool], `SELECT `+stillOpen+` FROM calls WHERE id = ?`, t.aliveSince(), c.ID)
		}
		calls.Items[i] = c.shown()
	}
	return calls
}

func (c *callRow) shown() Call {
	if c.Time = c.time.time(); c.Open {
		c.Cause = ""
		return c.Call
	}
	c.End, c.Duration = c.until.time(), l3.Some(float64((c.until-c.time+500)/1000)/1000)
	if c.Cause == "" {
		c.Cause = interrupted
	}
	return c.Call
}

// Registrations lists registrations.
func (s *Store) Registrations(ctx context.Context, f Filter) (p Page[Registration], err error) {
	err = s.read(ctx, func(t *transaction) {
		p = page(t, registrationListing, &f, registrationListing.conditions(&f),
			`id, time, protocol, system, freq_hz, radio, action, result, groups, cause, details`+heardFields("registration"),
			func(r *Registration) []any {
				return append([]any{
					&r.ID, timeColumn{&r.Time}, &r.Protocol, &r.System, &r.FreqHz,
					&r.Radio, &r.Action, &r.Result, fromJSON(&r.Groups), &r.Cause, fromJSON(&r.Details),
				}, r.columns()...)
			})
	})
	return p, err
}

// Messages lists messages.
func (s *Store) Messages(ctx context.Context, f Filter) (p Page[Message], err error) {
	err = s.read(ctx, func(t *transaction) {
		p = page(t, messageListing, &f, messageListing.conditions(&f),
			`id, time, protocol, system, freq_hz, source, target, to_group, talkgroup, status, text, position, data,
			encrypted, emergency, details`+heardFields("message"),
			func(m *Message) []any {
				return append([]any{
					&m.ID, timeColumn{&m.Time}, &m.Protocol, &m.System, &m.FreqHz, optional(&m.Source), optional(&m.Target), &m.Group,
					fromJSON(&m.Talkgroup), optional(&m.Status), &m.Text, fromJSON(&m.Position), &m.Data,
					&m.Encrypted, &m.Emergency, fromJSON(&m.Details),
				}, m.columns()...)
			})
	})
	return p, err
}

// Radios lists radios by when they were last heard.
func (s *Store) Radios(ctx context.Context, f Filter) (p Page[Radio], err error) {
	const theirs = ` AND x.protocol = radios.protocol AND +x.system IN (radios.system, 0)`
	const latest = ` FROM registrations x WHERE x.radio = radios.radio` + theirs + ` ORDER BY time DESC, id DESC LIMIT 1), '')`
	err = s.read(ctx, func(t *transaction) {
		p = page(t, radioListing, &f, radioListing.conditions(&f), radioFields+`, `+systemIdentity+`,
			coalesce((SELECT action`+latest+`, coalesce((SELECT result`+latest+`,
			(SELECT count(*) FROM call_radios r JOIN calls x ON x.id = r.call WHERE r.radio = radios.radio`+theirs+`),
			(SELECT count(*) FROM messages x WHERE x.source = radios.radio`+theirs+`)`,
			func(r *Radio) []any {
				return append(radioColumns(r), nameColumn{&r.SystemName}, &r.Action, &r.Result, &r.Calls, &r.Messages)
			})
	})
	return p, err
}

// Counts counts the records.
func (s *Store) Counts(ctx context.Context) (c Counts, err error) {
	err = s.read(ctx, func(t *transaction) {
		for table, count := range map[string]*int{
			"systems": &c.Systems, "calls": &c.Calls, "radios": &c.Radios, "registrations": &c.Registrations, "messages": &c.Messages,
		} {
			*count, _ = first(t, single[int], `SELECT count(*) FROM `+table)
		}
		c.OpenCalls, _ = first(t, single[int], `SELECT count(*) FROM calls WHERE open AND `+stillOpen, t.aliveSince())
	})
	return c, err
}
