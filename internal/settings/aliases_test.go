package settings

import (
	"fmt"
	"strings"
	"testing"
)

func TestAliasesCannotMultiplyAFile(t *testing.T) {
	nested := "a0: &a0 x\n"
	for i := range 30 {
		nested += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d,", i), 10))
	}
	long := "a: &a " + strings.Repeat("x", 1<<20) + "\nb: [" + strings.Repeat("*a,", 40) + "]"
	for text, line := range map[string]int{nested: 8, long: 2} {
		want := fmt.Sprintf("f.yaml:%d: with its aliases written out, the file has more than", line)
		if _, err := read(text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestKeysInOnePlaceAreBounded(t *testing.T) {
	var text strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&text, "k%d: 1\n", i)
	}
	if _, err := read(text.String()); err == nil || !strings.Contains(err.Error(), "f.yaml:4097: more than 4096 keys") {
		t.Errorf("got %v", err)
	}
}
