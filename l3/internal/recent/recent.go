// Package recent remembers what was heard lately, in bounded space. Its only clock
// is the time that it is given.
package recent

import (
	"cmp"
	"slices"
)

// UsualLimit is more than a control channel starts in the seconds that matter.
const UsualLimit = 64

// Table holds values that expire. When it is full, the entry that expires first
// makes room, or of several the one put longest ago. The zero value is empty.
type Table[K comparable, V any] struct {
	// Limit is the most entries that it holds, or 0 for [UsualLimit].
	Limit   int
	entries []entry[K, V]
}

type entry[K comparable, V any] struct {
	key   K
	value V
	until float64
}

// Len counts the entries, with those that have expired but not yet gone.
func (t *Table[K, V]) Len() int { return len(t.entries) }

func (t *Table[K, V]) index(key K) int {
	for i := range t.entries {
		if t.entries[i].key == key {
			return i
		}
	}
	return -1
}

// Get returns a key's value unless it has expired.
func (t *Table[K, V]) Get(key K, now float64) (value V, ok bool) {
	if i := t.index(key); i >= 0 && now <= t.entries[i].until {
		return t.entries[i].value, true
	}
	return value, false
}

// Take is Get, and removes the entry.
func (t *Table[K, V]) Take(key K, now float64) (value V, ok bool) {
	value, ok = t.Get(key, now)
	t.Delete(key)
	return value, ok
}

// Delete removes a key's entry, if it has one.
func (t *Table[K, V]) Delete(key K) {
	if i := t.index(key); i >= 0 {
		t.entries = slices.Delete(t.entries, i, i+1)
	}
}

// Put adds or replaces an entry, and returns any other that had to go.
func (t *Table[K, V]) Put(key K, value V, until float64) (evicted V, full bool) {
	t.Delete(key)
	if full = len(t.entries) >= cmp.Or(t.Limit, UsualLimit); full {
		first := 0
		for i := range t.entries {
			if t.entries[i].until < t.entries[first].until {
				first = i
			}
		}
		evicted = t.entries[first].value
		t.entries = slices.Delete(t.entries, first, first+1)
	}
	t.entries = append(t.entries, entry[K, V]{key, value, until})
	return evicted, full
}

// Expire passes each entry whose time is over to last, which must not use t, and
// removes it.
func (t *Table[K, V]) Expire(now float64, last func(V)) {
	t.entries = slices.DeleteFunc(t.entries, func(e entry[K, V]) bool {
		if now <= e.until {
			return false
		}
		last(e.value)
		return true
	})
}

// Set tells repeats from news.
type Set[K comparable] struct{ Table[K, struct{}] }

// Seen reports whether a key is there, and otherwise keeps it for some seconds.
func (s *Set[K]) Seen(key K, now, seconds float64) bool {
	_, seen := s.Get(key, now)
	if !seen {
		s.Put(key, struct{}{}, now+seconds)
	}
	return seen
}

// Renew is Seen, but a repeat too starts the seconds again.
func (s *Set[K]) Renew(key K, now, seconds float64) bool {
	_, seen := s.Get(key, now)
	s.Put(key, struct{}{}, now+seconds)
	return seen
}
