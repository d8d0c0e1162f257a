// Package promise holds what users may rely on to a file, so that a break fails a test.
package promise

import (
	"errors"
	"flag"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"
)

var extend = flag.Bool("extend-listing", false, "add what is new to the listings of what users may rely on")

// Check compares lines with the file at path, in any order. A line may be added to the
// file, but none may leave it.
func Check(t *testing.T, path string, lines []string) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		t.Fatal(err)
	}
	promised := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	if gone := without(promised, lines); len(gone) > 0 {
		t.Errorf("users rely on these lines of %s, which no longer hold:\n%s", path, strings.Join(gone, "\n"))
	}
	added := without(lines, promised)
	switch {
	case len(added) == 0:
	case *extend:
		promised = append(promised, added...)
		slices.Sort(promised)
		if err := os.WriteFile(path, []byte(strings.Join(slices.Compact(promised), "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	default:
		t.Errorf("these are new; if they can be kept for good, add them to %s with -extend-listing:\n%s", path, strings.Join(added, "\n"))
	}
}

func without(lines, others []string) []string {
	others = slices.Sorted(slices.Values(others))
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool {
		_, found := slices.BinarySearch(others, line)
		return found
	})
}
