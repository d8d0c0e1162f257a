package tetra

import "slices"

// memorySize bounds each memory. A carrier has 72 slots a second, and few hold
// anything to remember.
const memorySize = 128

// memory is a bounded table whose entries expire. When it is full, the entry that
// was kept longest ago makes room. The zero value is empty.
type memory[K comparable, V any] struct {
	entries []remembered[K, V]
}

type remembered[K comparable, V any] struct {
	key   K
	value V
	until float64
}

func (m *memory[K, V]) recall(key K, now float64) (value V, ok bool) {
	for i := range m.entries {
		if e := &m.entries[i]; e.key == key && now <= e.until {
			return e.value, true
		}
	}
	return value, false
}

// keep adds or replaces an entry, and returns any other that had to go.
func (m *memory[K, V]) keep(key K, value V, until float64) (evicted V, full bool) {
	m.forget(key)
	if full = len(m.entries) == memorySize; full {
		evicted = m.entries[0].value
		m.entries = slices.Delete(m.entries, 0, 1)
	}
	m.entries = append(m.entries, remembered[K, V]{key, value, until})
	return evicted, full
}

func (m *memory[K, V]) forget(key K) {
	m.entries = slices.DeleteFunc(m.entries, func(e remembered[K, V]) bool { return e.key == key })
}

// expire passes each entry whose time is over to last, which must not use m, and
// removes it.
func (m *memory[K, V]) expire(now float64, last func(V)) {
	m.entries = slices.DeleteFunc(m.entries, func(e remembered[K, V]) bool {
		if now <= e.until {
			return false
		}
		last(e.value)
		return true
	})
}
