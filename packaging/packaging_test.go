package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/trunkwave/trunkwave/internal/cli"
)

func TestVersionsFromGit(t *testing.T) {
	for description, want := range map[string]string{
		"abc1234":                 "0.0.0+70.gabc1234",
		"abc1234.dirty":           "0.0.0+70.gabc1234.dirty",
		"v1.2.3-0-gabc1234":       "1.2.3",
		"v1.2.3-0-gabc1234.dirty": "1.2.3+0.gabc1234.dirty",
		"v1.2.3-rc1-0-gabc1234":   "1.2.3~rc1",
		"v1.2.3-rc1-12-gabc1234":  "1.2.3~rc1+12.gabc1234",
	} {
		if got := describedVersion(description, "70"); debianVersion(got) != want || !versionForm.MatchString(got) {
			t.Errorf("%s gave %s, want %s", description, got, want)
		}
	}
}

func TestNoticesAreThoseOfLinkedPackages(t *testing.T) {
	root := t.TempDir()
	m := linkedModule{root, []string{filepath.Join(root, "a", "used")}}
	var out bytes.Buffer
	if err := m.writeNotices(&out, "example v1"); err == nil {
		t.Error("a module without a licence passed")
	}
	wanted := map[string]bool{
		"LICENSE.md": true, "NOTICE": true, "licenses/ftl.txt": true, "a/COPYING": true, "a/used/LICENSE-GO": true,
		"README.md": false, "license.go": false, "a/unused/LICENSE": false,
	}
	for name := range wanted {
		if err := textFile(name, []byte("terms of "+name+";")).writeUnder(root); err != nil {
			t.Fatal(err)
		}
	}
	if err := m.writeNotices(&out, "example v1"); err != nil {
		t.Fatal(err)
	}
	for name, want := range wanted {
		if got := strings.Contains(out.String(), "terms of "+name+";"); got != want {
			t.Errorf("%s: included %v", name, got)
		}
	}
}

func TestManPageHasCommandsAndFlags(t *testing.T) {
	page := string(manPage(cli.Commands(), "1.2.3", time.Unix(0, 0).UTC()))
	for _, want := range []string{
		`.TH TRUNKWAVE 1 1970-01-01 "trunkwave 1.2.3"`, ".SS trunkwave decode INPUT... [flags]\n", `\fB\-o\fR, \fB\-\-output\fR \fIFILE\fR`,
		`\fB\-\-listen\fR[=\fIDEVICE\fR]`, "at each step (default 3)", `radio\(aqs`,
	} {
		if !strings.Contains(page, want) {
			t.Errorf("no %q", want)
		}
	}
}

// The conffile's comments offer keys, which must be as valid as those that it sets.
func TestServiceConfigIsValid(t *testing.T) {
	text, err := debianFiles.ReadFile("debian/trunkwave.yaml")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "trunkwave.yaml")
	if err := os.WriteFile(path, bytes.ReplaceAll(text, []byte("  #"), []byte("  ")), 0o600); err != nil {
		t.Fatal(err)
	}
	var log bytes.Buffer
	cli.Run(t.Context(), []string{"serve", "--config", path}, cli.Streams{Out: &log, Err: &log})
	if !strings.Contains(log.String(), "has no section for serve") {
		t.Error(log.String())
	}
}
