package history

import (
	"bufio"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/trunkwave/trunkwave/l3"
)

func later(s *Store, by time.Duration) { s.now = func() time.Time { return time.Now().Add(by) } }

const victimVariable = "TRUNKWAVE_TEST_HISTORY"

// writeUntilKilled leaves one call open, and prints how many others it has stored.
func writeUntilKilled(path string) {
	s := must(Open(path, Options{}))
	sink := NewSink(Run{Receiver: "victim", Start: noon}, s.Put)
	must(0, sink.Handle(talk(1, 0, 1, 7, 1)[0]))
	for n := 1; ; n++ {
		for _, e := range talk(n+1, float64(n), float64(n), 7, 100) {
			must(0, sink.Handle(e))
		}
		must(0, s.Flush())
		fmt.Println(n)
	}
}

func TestAKilledWriterLeavesAWholeFile(t *testing.T) {
	if path := os.Getenv(victimVariable); path != "" {
		writeUntilKilled(path)
	}
	const stored = 20
	path := tempPath(t)
	victim := exec.CommandContext(t.Context(), must(os.Executable()), "-test.run", "^"+t.Name()+"$")
	victim.Env = append(os.Environ(), victimVariable+"="+path)
	lines := bufio.NewScanner(must(victim.StdoutPipe()))
	must(0, victim.Start())
	for lines.Scan() && lines.Text() != fmt.Sprint(stored) {
		continue
	}
	beside := must(OpenReadOnly(path))
	beside.now = func() time.Time { return noon } // however slow the machine, the writer has not gone silent
	if counts := must(beside.Counts(t.Context())); counts.Calls <= stored || counts.OpenCalls == 0 {
		t.Errorf("beside the writer: %+v", counts)
	}
	must(0, beside.Close())
	must(0, victim.Process.Kill())
	_ = victim.Wait()

	reader := must(OpenReadOnly(path))
	defer reader.Close()
	later(reader, silentFor)
	var verdict string
	must(0, reader.reader.QueryRow("PRAGMA integrity_check").Scan(&verdict))
	counts, call := must(reader.Counts(t.Context())), must(reader.Call(t.Context(), 1))
	if verdict != "ok" || counts.Calls <= stored || counts.OpenCalls != 0 || call.Open || call.Cause != interrupted {
		t.Errorf("%s, %+v, %+v", verdict, counts, call)
	}
	if must(reader.Receivers(t.Context()))[0].Online || reader.Write(nil) == nil {
		t.Error("the receiver is online, or the reader writes")
	}
}

func TestTheEndOfAnInterruptedCallMayStillCome(t *testing.T) {
	s := newStore(t, "")
	made := entries(Run{Receiver: "a"}, talk(1, 10, 90, 7, 100)...)
	must(0, s.Write(made[:2]))
	later(s, time.Minute)
	must(0, s.tidy())
	if call := must(s.Call(t.Context(), 1)); call.Open || call.Cause != interrupted {
		t.Errorf("%+v", call)
	}
	must(0, s.Write(made[2:]))
	if call := must(s.Call(t.Context(), 1)); call.Open || call.Cause != "released" || call.Duration.Value != 80 {
		t.Errorf("%+v", call)
	}
}

// lineLog hands each line of a log to a channel.
type lineLog chan string

func (l lineLog) Write(p []byte) (int, error) {
	l <- string(p)
	return len(p), nil
}

func TestAFullDiskIsReportedAndOutlasted(t *testing.T) {
	const calls = 400
	log := make(lineLog, 10)
	s := must(Open(tempPath(t), Options{Log: zerolog.New(log)}))
	sink := NewSink(Run{Receiver: "a"}, s.Put)
	hear := func(from int) {
		for n := from; n < from+calls; n++ {
			must(0, sink.Handle(talk(n, float64(n), float64(n), 7, 100)[1]))
		}
	}
	must(s.writer.Exec("PRAGMA max_page_count = 1")) // as many as it has now
	hear(1)
	if line := <-log; !strings.Contains(line, "disk is full") || !strings.Contains(line, "decoding goes on") || s.Failure() == nil {
		t.Error(line)
	}
	must(s.writer.Exec("PRAGMA max_page_count = 100000"))
	must(0, s.Flush())
	if line, counts := <-log, must(s.Counts(t.Context())); !strings.Contains(line, "stored again") || counts.Calls != calls || s.Failure() != nil {
		t.Error(line, counts)
	}

	must(s.writer.Exec("PRAGMA max_page_count = 1"))
	hear(1 + calls)
	must(0, sink.Close())
	if err := s.Close(); err == nil || !strings.Contains(err.Error(), "events not stored: ") {
		t.Errorf("closing on a full disk: %v", err)
	}
}

func TestAStalledDiskHoldsUpNoRadio(t *testing.T) {
	resume, written := make(chan struct{}), 0
	q := NewQueue("slow", func(batch []Entry) error { <-resume; written += len(batch); return nil }, zerolog.New(io.Discard))
	for i := range int64(queueEntries + 3) {
		q.Put(Entry{Run: Run{Live: true}, Sequence: i + 1, Event: &l3.Warning{}})
	}
	// A recording waits for room instead.
	waited := make(chan struct{})
	go func() { q.Put(Entry{Sequence: 1, Event: &l3.Warning{}}); close(waited) }()
	close(resume)
	<-waited
	if err := q.Close(); written != queueEntries+1 || err == nil || err.Error() != "slow: events not stored: 3" {
		t.Errorf("%d written, %v", written, err)
	}
}

func TestRetentionGoesByWhenARecordWasStored(t *testing.T) {
	s := busyStore(t, "")
	s.keep = time.Hour
	later(s, 59*time.Minute)
	must(0, s.tidy())
	s.hear("mast", on(site(2, 1), talk(1, 0, 1, 9, 100))...)
	if counts := must(s.Counts(t.Context())); counts.Calls != 4 {
		t.Errorf("too soon: %+v", counts)
	}
	later(s, 61*time.Minute)
	must(0, s.tidy())
	if counts := must(s.Counts(t.Context())); counts != (Counts{Systems: 1, Calls: 1, Radios: 1}) || account(t, s) != "0+1 [9]>100 mast" {
		t.Errorf("%+v: %s", counts, account(t, s))
	}
}

func TestMemoryStaysBounded(t *testing.T) {
	s := newStore(t, "")
	s.most = 10
	var pages [2]int
	for n := range 200 {
		id := int64(n)
		s.hear(fmt.Sprint(n), on(moved(site(n, 1, l3.Channel{Number: n}), 1, id*12500), talk(1, float64(n), float64(n), id, id), []l3.Event{
			&l3.Registration{Header: at(0), Radio: id}, &l3.Message{Header: at(0), Text: fmt.Sprint(n)},
		})...)
		must(0, s.reader.QueryRow("PRAGMA page_count").Scan(&pages[min(n/20, 1)]))
	}
	if counts := must(s.Counts(t.Context())); counts != (Counts{10, 10, 0, 10, 10, 10}) || pages[1] > pages[0] ||
		!strings.HasSuffix(account(t, s), "[199]>199 199") {
		t.Errorf("%+v in %v pages: %s", counts, pages, account(t, s))
	}
}

func TestReleasedMigrationsDoNotChange(t *testing.T) {
	for i, want := range []string{"c7894f16bc9af16c"} {
		if got := fmt.Sprintf("%.8x", sha256.Sum256([]byte(strings.ReplaceAll(migrations[i], "\r", "")))); got != want {
			t.Errorf("migration %d has the sum %s: add a migration instead of changing one", i+1, got)
		}
	}
}

func TestMigrationIsAllOrNothing(t *testing.T) {
	path := tempPath(t)
	s := busyStore(t, path)
	next := []string{"ALTER TABLE calls ADD note TEXT", "DROP TABLE nothing"}
	steps := func(count int) []string { return append(migrations[:len(migrations):len(migrations)], next[:count]...) }
	if err := migrate(s.writer, steps(2)); err == nil || must(schemaVersion(s.writer, 99)) != len(migrations) {
		t.Errorf("a failed upgrade: %v", err)
	}
	must(0, migrate(s.writer, steps(1)))
	checkBusyStore(t, s)
	if _, err := OpenReadOnly(path); err == nil || !strings.Contains(err.Error(), "a later Trunkwave wrote it") {
		t.Errorf("a later schema: %v", err)
	}
}

func TestOtherFilesAreRefusedUntouched(t *testing.T) {
	dir := t.TempDir()
	text, foreign := filepath.Join(dir, "notes"), filepath.Join(dir, "other.db")
	must(0, os.WriteFile(text, []byte(strings.Repeat("notes\n", 100)), 0o600))
	db := must(connect(foreign, ""))
	must(db.Exec("CREATE TABLE calls (x)"))
	must(0, db.Close())
	for path, want := range map[string]string{text: "not a database", foreign: "another program's", filepath.Join(dir, "no", "h.db"): "h.db: "} {
		before, _ := os.ReadFile(path)
		_, writing := Open(path, Options{})
		_, reading := OpenReadOnly(path)
		if after, _ := os.ReadFile(path); string(after) != string(before) || strings.Count(fmt.Sprint(writing, reading), want) != 2 {
			t.Errorf("%s: %v, %v", path, writing, reading)
		}
	}
}

func TestDriftFollowsTheClockAndNotDelays(t *testing.T) {
	var d drift
	for seconds := 0; seconds < 3*24*3600; seconds += 10 {
		onAir := noon.Add(time.Duration(seconds) * time.Second)
		sampled := onAir.Add(time.Duration(seconds) * 50 * time.Microsecond)
		delay := []time.Duration{100 * time.Millisecond, 4 * time.Second, time.Second}[seconds/10%3]
		if wrong := d.correct(sampled, onAir.Add(delay)).Sub(onAir); wrong.Abs() > 500*time.Millisecond {
			t.Fatalf("%v wrong after %d s", wrong, seconds)
		}
	}
}
