package cli

import (
	"strings"
	"testing"
)

func TestVersion(t *testing.T) {
	t.Cleanup(func() { releaseVersion = "" })
	for set, want := range map[string]string{"": "trunkwave devel (go", "1.2.3": "trunkwave 1.2.3 (go"} {
		releaseVersion = set
		if got := runCLI(t, nil, "--version"); got.status != exitOK || !strings.HasPrefix(got.out, want) {
			t.Errorf("want %q, got %v", want, got)
		}
	}
}

func TestMistypingIsExplained(t *testing.T) {
	for typed, want := range map[string]string{
		"decode x --centre 460M": "did you mean --center?",
		"decode x --ppm 1,5":     `--ppm "1,5": want a number`,
		"decod x --json":         "did you mean decode?",
		"x.wav":                  "comes after decode",
		"decode x --rate fast":   `--rate "fast": want a positive number`,
	} {
		if got := runCLI(t, nil, strings.Fields(typed)...); got.status != exitUsage || !strings.Contains(got.log, want) {
			t.Errorf("want %q, got %v", want, got)
		}
	}
}

func TestShellsCompleteProtocols(t *testing.T) {
	if got := runCLI(t, nil, "__complete", "measure", "--protocol", ""); !strings.Contains(got.out, "tetrapol\n") {
		t.Errorf("got %v", got)
	}
}
