package recent

import (
	"slices"
	"testing"
)

func TestTheFirstToExpireMakesRoom(t *testing.T) {
	table := Table[string, int]{Limit: 3}
	table.Put("late", 1, 9)
	table.Put("soon", 2, 5)
	table.Put("as soon", 3, 5)
	if _, full := table.Put("late", 4, 8); full {
		t.Error("replacing an entry evicted another")
	}
	if evicted, full := table.Put("new", 5, 7); !full || evicted != 2 {
		t.Errorf("evicted %d, %t", evicted, full)
	}
	var expired []int
	if table.Expire(7.5, func(v int) { expired = append(expired, v) }); !slices.Equal(expired, []int{3, 5}) {
		t.Errorf("%v expired", expired)
	}
	if value, ok := table.Take("late", 8); !ok || value != 4 || table.Len() != 0 {
		t.Errorf("took %d, %t, and left %d", value, ok, table.Len())
	}
}

func TestOnlyRenewProlongsARepeat(t *testing.T) {
	var s Set[string]
	var seen, renewed []bool
	for now := range 4 {
		seen = append(seen, s.Seen("a", float64(now), 1.5))
		renewed = append(renewed, s.Renew("b", float64(now), 1.5))
	}
	if !slices.Equal(seen, []bool{false, true, false, true}) || !slices.Equal(renewed, []bool{false, true, true, true}) {
		t.Errorf("Seen gave %v and Renew %v", seen, renewed)
	}
}
