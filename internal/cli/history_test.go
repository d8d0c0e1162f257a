package cli

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/trunkwave/trunkwave/internal/testsignal"
)

func succeed(t *testing.T, args ...string) cliResult {
	t.Helper()
	result := runCLI(t, nil, args...)
	if result.status != exitOK {
		t.Fatalf("%v: %s", args, result.log)
	}
	return result
}

// storedCalls gives each row of `trunkwave calls` by the names of its columns.
func storedCalls(t *testing.T, args ...string) (calls []map[string]string) {
	t.Helper()
	rows := testsignal.Must(csv.NewReader(strings.NewReader(succeed(t, slices.Concat([]string{"calls", "--db"}, args)...).out)).ReadAll())
	for _, row := range rows[1:] {
		call := map[string]string{}
		for i, cell := range row {
			call[rows[0][i]] = cell
		}
		calls = append(calls, call)
	}
	return calls
}

func TestARecordingIsDatedByItsFileAndStoredOnce(t *testing.T) {
	input, dir := saveGroupCall(t), t.TempDir()
	db, written := filepath.Join(dir, "history.db"), time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)
	testsignal.Must(0, os.Chtimes(input, written, written))
	succeed(t, "decode", input, "--db", db, "--receiver", "roof", "--duration", "1.5")
	succeed(t, "decode", saveGroupCall(t), "--db", db, "--receiver", "desk", "--start", "0.5",
		"--talkgroups", saveFile(t, dir, "groups.csv", []byte("Decimal,Alpha Tag\n1201,=Fire\n")))
	calls := storedCalls(t, db, "--talkgroup", "1201", "--radio", "7", "--search", "fire", "--from", "2026-02-27", "--to", "2026-03-01T12:00Z")
	if len(calls) != 1 || !strings.HasPrefix(calls[0]["start"], "2026-03-01T11:59:58.") || calls[0]["time_estimated"] != "true" ||
		calls[0]["receivers"] != "desk roof" || calls[0]["talkgroup"] != "'=Fire" {
		t.Errorf("%v", calls)
	}
	if all, other := storedCalls(t, db), storedCalls(t, db, "--talkgroup", "0"); len(all) != 1 || len(other) != 0 {
		t.Errorf("%v, %v", all, other)
	}
	if result := runCLI(t, nil, "calls", "--db", db+"x"); result.status != exitFailure || !strings.Contains(result.log, "history.dbx: ") {
		t.Errorf("%+v", result)
	}
}

const mptSite = `version: 1
seconds: 8
sites:
  - {name: hill, protocol: mpt1327, sys: SITE, channels: [{number: 38, freq: 460.0125M}, {number: 40, freq: 460.0375M}]}
radios:
  - {name: depot, id: 2200, groups: [6996]}
actions:
  - {at: 4, radio: depot, do: call, group: 6996, seconds: 2}
`

func TestLaterRunsUseLearntChannelsAndAddAudio(t *testing.T) {
	dir := t.TempDir()
	db := filepath.Join(dir, "history.db")
	render := func(site string) string {
		path := filepath.Join(dir, site+".sigmf-data")
		succeed(t, "synth", saveFile(t, dir, site+".yaml", []byte(strings.Replace(mptSite, "SITE", site, 1))), "-o", path)
		return path
	}
	knownAtGrant := func(path string) bool {
		for line := range strings.Lines(succeed(t, "decode", path, "--db", db, "--json", "--protocol", "mpt1327").out) {
			if strings.Contains(line, `"phase":"start"`) && strings.Contains(line, `"channel":40`) {
				return strings.Contains(line, `"channel_hz":46003`)
			}
		}
		t.Fatal("no grant to channel 40")
		return false
	}
	home := render("0x5109")
	if first, next, elsewhere := knownAtGrant(home), knownAtGrant(home), knownAtGrant(render("0x5111")); first || !next || elsewhere {
		t.Errorf("known in the first run: %v, in the next: %v, on another site: %v", first, next, elsewhere)
	}

	succeed(t, "decode", home, "--db", db, "--record-audio", filepath.Join(dir, "audio"))
	files, calls := testsignal.Must(filepath.Glob(filepath.Join(dir, "audio", "*.wav"))), storedCalls(t, db)
	if len(files) != 1 || len(calls) != 2 || calls[0]["audio"]+calls[1]["audio"] != files[0] {
		t.Errorf("the audio is %v, and the calls %v", files, calls)
	}
}

func FuzzRetentionAndMoments(f *testing.F) {
	for _, seed := range []string{"30d", "12h", "0", "1e400d", "-1d", "nand", "2026-03-01", "2026-03-01 12:00Z"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var keep retention
		if keep.Set(text) == nil && time.Duration(keep) < time.Minute && strings.TrimSpace(text) != "0" {
			t.Errorf("%q keeps records for %v", text, time.Duration(keep))
		}
		if moment, err := parseMoment("--from", text); keep != 0 && (err != nil || !moment.Before(time.Now())) {
			t.Errorf("the age %q is the time %v: %v", text, moment, err)
		}
	})
}
