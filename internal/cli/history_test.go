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

// The first channel of this site is busy, so its second call goes to the other.
const twoChannelSite = `version: 1
seconds: 7
band: {rate: 96k, center: 460.02M}
sites:
  - {name: hill, protocol: dmr, net: 12, site: SITE, channels: [{number: 11, freq: 460M}, {number: 12, freq: 460.0375M}]}
radios:
  - {name: alice, id: 2001, groups: [101]}
  - {name: bob, id: 2002, groups: [102]}
actions:
  - {at: 3, radio: alice, do: call, group: 101, seconds: 3}
  - {at: 4, radio: bob, do: call, group: 102, seconds: 2}
`

func TestALearntChannelIsKnownAtTheNextRunsGrant(t *testing.T) {
	dir := t.TempDir()
	db := filepath.Join(dir, "history.db")
	render := func(site string) string {
		path := filepath.Join(dir, site+".sigmf-data")
		succeed(t, "synth", saveFile(t, dir, site+".yaml", []byte(strings.Replace(twoChannelSite, "SITE", site, 1))), "-o", path)
		return path
	}
	knownAtGrant := func(path string) bool {
		for line := range strings.Lines(succeed(t, "decode", path, "--db", db, "--json", "--protocol", "dmr").out) {
			if strings.Contains(line, `"phase":"start"`) && strings.Contains(line, `"channel":12`) {
				return strings.Contains(line, `"channel_hz":46003`)
			}
		}
		t.Fatal("no grant to channel 12")
		return false
	}
	home := render("3")
	if first, next, elsewhere := knownAtGrant(home), knownAtGrant(home), knownAtGrant(render("4")); first || !next || elsewhere {
		t.Errorf("known in the first run: %v, in the next: %v, on another site: %v", first, next, elsewhere)
	}
}
