package mpt1327

// recentEntries is more than a control channel starts in the seconds that matter.
const recentEntries = 64

// recent is a small table whose entries expire. When full it reuses the entry that
// expires first.
type recent[K comparable, V any] struct {
	entries []recentEntry[K, V]
}

type recentEntry[K comparable, V any] struct {
	key   K
	value V
	until float64
}

// take removes an entry, and returns it unless it had expired.
func (r *recent[K, V]) take(key K, now float64) (value V, ok bool) {
	for i, entry := range r.entries {
		if entry.key == key {
			r.entries = append(r.entries[:i], r.entries[i+1:]...)
			if now <= entry.until {
				return entry.value, true
			}
			break
		}
	}
	return value, false
}

// put adds an entry whose key is not in the table.
func (r *recent[K, V]) put(key K, value V, until float64) {
	entry := recentEntry[K, V]{key, value, until}
	if len(r.entries) < recentEntries {
		r.entries = append(r.entries, entry)
		return
	}
	oldest := 0
	for i := range r.entries {
		if r.entries[i].until < r.entries[oldest].until {
			oldest = i
		}
	}
	r.entries[oldest] = entry
}
