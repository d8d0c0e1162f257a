package history

import (
	"context"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

var systemListing = &listing{
	table: "systems", first: "first_heard", last: "last_heard", order: "first_heard", system: "id = ?",
	words: `lower(replace(identity, '_', ' ') || variant)`,
}

// Systems lists sites by when they were first heard.
func (s *Store) Systems(ctx context.Context, f Filter) (p Page[System], err error) {
	err = s.read(ctx, func(t *transaction) {
		p = page(t, systemListing, &f, systemListing.conditions(&f),
			`id, protocol, identity, variant, encrypted, freq_hz, coalesce(neighbours, '[]'), details, first_heard, last_heard,
			(SELECT count(*) FROM calls WHERE system = systems.id)`,
			func(s *System) []any {
				return []any{
					&s.ID, &s.Protocol, fromJSON(&s.Identity), &s.Variant, &s.Encrypted, &s.FreqHz, fromJSON(&s.Neighbours),
					fromJSON(&s.Details), timeColumn{&s.FirstHeard}, timeColumn{&s.LastHeard}, &s.Calls,
				}
			})
		for i := range p.Items {
			system := &p.Items[i]
			system.Name, system.Network, system.Channels = systemName(system.Identity), networkOf(system.Identity), t.channels(system.ID)
			system.Receivers = all(t, single[string], `SELECT DISTINCT receiver FROM runs JOIN carriers ON run = runs.id
				WHERE system = ? AND stored > ? ORDER BY receiver`, system.ID, t.aliveSince())
		}
	})
	return p, err
}

func (t *transaction) channels(system int64) []l3.Channel {
	return all(t, func(c *l3.Channel) []any { return []any{&c.Number, &c.FreqHz, optional(&c.OffsetHz), &c.Origin} },
		`SELECT channel, freq_hz, offset_hz, origin FROM channels WHERE system = ? ORDER BY channel`, system)
}

// LearntChannels reads the channel maps that were learnt so far. The function that it
// returns gives a site's, from number to hertz, without going to the disk.
func (s *Store) LearntChannels(ctx context.Context) (func(*l3.System) map[int]int64, error) {
	type site struct {
		identified
		protocol string
		freqHz   int64
		channels map[int]int64
	}
	sites := map[string][]site{}
	key := func(protocol string, identity pdu.Fields) string { return protocol + identityText(identity) }
	err := s.read(ctx, func(t *transaction) {
		for _, known := range all(t, func(s *site) []any {
			return append(identityColumns(&s.identified), &s.protocol, &s.freqHz, fromJSON(&s.channels))
		}, `SELECT id, identity, protocol, systems.freq_hz, json_group_object(channel, channels.freq_hz)
			FROM systems JOIN channels ON system = id WHERE origin = 'learnt' AND channels.freq_hz != 0 GROUP BY id ORDER BY last_heard DESC`) {
			sites[key(known.protocol, known.identity)] = append(sites[key(known.protocol, known.identity)], known)
		}
	})
	return func(e *l3.System) map[int]int64 {
		for _, known := range sites[key(e.Protocol, e.ID)] {
			if distance := apart(known.freqHz, e.FreqHz); distance < sameCarrierHz ||
				namesASite(e.ID) && (e.FreqHz == 0 || distance < siteSpanHz) {
				return known.channels
			}
		}
		return nil
	}, err
}

// Receivers lists all receivers by name.
func (s *Store) Receivers(ctx context.Context) (receivers []Receiver, err error) {
	err = s.read(ctx, func(t *transaction) {
		receivers = all(t, func(r *Receiver) []any {
			return []any{&r.Name, &r.Online, fromJSON(&r.Inputs), &r.Carriers, timeColumn{&r.LastHeard}, &r.Events, &r.LostEvents}
		}, `SELECT receiver, max(online), json_group_array(DISTINCT input) FILTER (WHERE online),
				sum(iif(online, (SELECT count(*) FROM carriers WHERE run = id), 0)), max(stored), sum(events), sum(sequence - events - ended)
			FROM (SELECT *, NOT ended AND stored > ? AS online FROM runs) GROUP BY receiver ORDER BY receiver`, t.aliveSince())
		for i := range receivers {
			r := &receivers[i]
			if !r.Online {
				r.Inputs = all(t, single[string], `SELECT input FROM runs WHERE receiver = ? ORDER BY id DESC LIMIT 1`, r.Name)
			}
			warned, _ := first(t, func(r *Receiver) []any { return []any{&r.Warning, timeColumn{&r.WarningTime}} },
				`SELECT warning, warned FROM runs WHERE receiver = ? AND warned IS NOT NULL ORDER BY id DESC LIMIT 1`, r.Name)
			r.Warning, r.WarningTime = warned.Warning, warned.WarningTime
		}
	})
	return receivers, err
}
