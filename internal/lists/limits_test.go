package lists

import (
	"os"
	"strings"
	"testing"
)

func TestListsBeyondALimitAreRefused(t *testing.T) {
	large := save(t, "")
	if err := os.Truncate(large, maxBytes+1); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		large: "up to 64 MiB",
		save(t, strings.Repeat("1,a\n", maxLines+1)):   "up to 1048576 lines",
		save(t, "1,a\n"+strings.Repeat(",", maxCells)): "16777216 cells",
	} {
		if _, err := ReadTalkgroups(path, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
