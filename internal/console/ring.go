package console

// ring keeps the latest of a series of items, which are numbered from 1.
type ring[T any] struct {
	items []T
	// last is the number of the newest.
	last int64
}

func (r *ring[T]) add(item T, limit int) {
	if len(r.items) == limit {
		r.items = r.items[1:]
	}
	r.items, r.last = append(r.items, item), r.last+1
}

// after copies the items whose numbers are above a cursor, oldest first.
func (r *ring[T]) after(cursor int64) []T {
	count := min(max(r.last-cursor, 0), int64(len(r.items)))
	return append([]T{}, r.items[len(r.items)-int(count):]...)
}
