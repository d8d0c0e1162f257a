package relay

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/rs/zerolog"

	"github.com/trunkwave/trunkwave/internal/history"
)

func checkHistory(t testing.TB, hub *runningHub, events, calls, hearers int) {
	t.Helper()
	hub.awaitEvents(t, events)
	counts := must(hub.store.Counts(t.Context()))
	if stored, lost := hub.events(); stored != events || lost != 0 || counts.Calls != calls || counts.Messages != calls || counts.OpenCalls != 0 {
		t.Errorf("%d events stored and %d lost, %+v: want %d events and %d calls", stored, lost, counts, events, calls)
	}
	for _, call := range must(hub.store.Calls(t.Context(), history.Filter{Limit: 1000})).Items {
		if len(call.Receivers) != hearers {
			t.Fatalf("heard by %v: %+v", call.Receivers, call)
		}
	}
}

func TestRestartsLoseAndRepeatNothing(t *testing.T) {
	t.Parallel()
	const calls = 120
	broker, dir, log := startServer(t, "-js"), t.TempDir(), &logbook{}
	path := filepath.Join(dir, "hub.db")
	var announced atomic.Int64
	count := func(history.Entry) { announced.Add(1) }
	hub := startHub(t, broker.url(), path, count)
	north, south := newPublisher(broker.url(), "north", dir, log), newPublisher(broker.url(), "south", dir, log)
	northSink, southSink := listen(north, "north", 1, 0), listen(south, "south", 1, 300*time.Millisecond)

	// South goes on through all that follows.
	var steady sync.WaitGroup
	steady.Go(func() {
		for n := range calls {
			hearCalls(southSink, n, n+1)
			time.Sleep(15 * time.Millisecond)
		}
	})
	hearCalls(northSink, 0, 30)
	hub.awaitEvents(t, 30*eventsPerCall)

	broker.kill()
	hearCalls(northSink, 30, 60)
	must(0, errors.Join(northSink.Close(), north.Close()))
	log.await(t, "entries left for this receiver's next run")
	north = newPublisher(broker.url(), "north", dir, log)
	northSink = listen(north, "north", 1, 0)
	hearCalls(northSink, 60, 90)
	broker.start(t)
	hub.awaitEvents(t, 90*eventsPerCall)

	hub.stop()
	hearCalls(northSink, 90, calls)
	hub = startHub(t, broker.url(), path, count)
	steady.Wait()
	const events = 2*calls*eventsPerCall + 3
	checkHistory(t, hub, events, calls, 2)
	must(0, errors.Join(northSink.Close(), southSink.Close(), north.Close(), south.Close()))
	if hub.stop(); announced.Load() != events {
		t.Errorf("%d events were announced, want %d", announced.Load(), events)
	}
	// A new hub gets it all from the broker.
	checkHistory(t, startHub(t, broker.url(), "", nil), events, calls, 2)
}

// A receiver that is killed after the broker took a message sends its lines again.
func TestLinesSentAgainToABrokerThatLostItsStream(t *testing.T) {
	t.Parallel()
	broker, dir, log := startServer(t, "-js"), t.TempDir(), &logbook{}
	hub := startHub(t, broker.url(), "", nil)
	var entries []history.Entry
	sink := history.NewSink(history.Run{Receiver: "north", Start: noon}, func(e history.Entry) { entries = append(entries, e) })
	hearCalls(sink, 0, 20)
	must(0, sink.Close())
	publish := func(entries []history.Entry) {
		p := newPublisher(broker.url(), "north", dir, log)
		for _, entry := range entries {
			p.Put(entry)
		}
		must(0, p.queue.Flush())
		await(t, "an empty spool", func() bool { return must(p.spool.count()) == 0 })
		must(0, p.Close())
	}
	publish(entries[:31])
	hub.awaitEvents(t, 30)
	broker.kill()
	broker.dir = t.TempDir()
	broker.start(t)
	publish(entries[10:])
	checkHistory(t, hub, 20*eventsPerCall, 20, 1)
}

func TestHubSkipsWhatItCannotRead(t *testing.T) {
	t.Parallel()
	broker := startServer(t, "-js")
	hub := startHub(t, broker.url(), "", nil)
	b := must(connect(broker.url(), "test", zerolog.Nop()))
	defer b.connection.Close()
	await(t, "the stream", func() bool { _, err := b.stream(t.Context()); return err == nil })
	const run = `{"run":{"key":"k","receiver":"r","start":"2026-03-01T12:00:00Z"},"time":"2026-03-01T12:00:01Z",`
	must(b.jetStream.PublishMsg(t.Context(), &nats.Msg{Subject: subjectPrefix + "r", Data: []byte("not JSON\n{}\n" +
		run + `"sequence":1,"event":{"v":1,"kind":"novelty"}}` + "\n" +
		run + `"sequence":2,"event":{"v":1,"kind":"call","call":1,"phase":"end","duration_s":1e300}}` + "\n" +
		run + `"sequence":3,"Audio":"/a.wav","later":1,"event":{"v":1,"kind":"call","call":2,"phase":"start","target":9}}`)}))
	hub.awaitEvents(t, 1)
	calls := must(hub.store.Calls(t.Context(), history.Filter{})).Items
	if _, lost := hub.events(); len(calls) != 1 || calls[0].Target.Value != 9 || calls[0].Audio != "" || lost != 2 ||
		!strings.Contains(hub.log.String(), "4 so far") {
		t.Errorf("%+v, %d lost, log %s", calls, lost, &hub.log)
	}
}

func TestTroubleIsNamedWithoutThePassword(t *testing.T) {
	t.Parallel()
	for want, args := range map[string][]string{
		"nats-server needs -js":     {"--user", "u", "--pass", "secret"},
		"refuses the user, passwor": {"-js", "--user", "u", "--pass", "other"},
	} {
		log := &logbook{}
		p := newPublisher(strings.Replace(startServer(t, args...).url(), "//", "//u:secret@", 1), "north", t.TempDir(), log)
		log.await(t, want)
		if err := p.Failure(); err == nil || strings.Contains(err.Error(), "secret") {
			t.Errorf("the failure is %v", err)
		}
		if must(0, p.Close()); strings.Contains(log.String(), "secret") {
			t.Errorf("the password is in the log: %s", log)
		}
	}
}

func TestSpoolKeepsToItsLimit(t *testing.T) {
	t.Parallel()
	broker, dir, log := startServer(t, "-js"), t.TempDir(), &logbook{}
	broker.kill()
	const limit, calls = 100_000, 400
	options := PublisherOptions{URL: broker.url(), Receiver: "north", SpoolDir: dir, SpoolBytes: limit, Log: zerolog.New(log)}
	p := must(NewPublisher(options))
	if _, err := NewPublisher(options); err == nil || !strings.Contains(err.Error(), "a receiver of this name is running") {
		t.Errorf("a second receiver of one name: %v", err)
	}
	sink := listen(p, "north", 1, 0)
	hearCalls(sink, 0, calls)
	log.await(t, "limit of 0.1 MB")
	must(0, sink.Close())
	spooled := must(p.spool.count())
	want := fmt.Sprintf("events not stored: %d", calls*eventsPerCall+1-spooled)
	if err := p.Close(); err == nil || !strings.HasSuffix(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
	const batchBytes = 250_000
	if size := must(os.Stat(p.spool.path)).Size(); size > limit+batchBytes {
		t.Errorf("the spool has %d bytes", size)
	}

	broker.start(t)
	p = must(NewPublisher(options))
	startHub(t, broker.url(), "", nil).awaitEvents(t, spooled)
	if must(0, p.Close()); must(os.Stat(p.spool.path)).Size() > limit/4 {
		t.Error("the spool did not shrink")
	}
}

func TestNamesAndURLs(t *testing.T) {
	for name, valid := range map[string]bool{"roof-2": true, "pi.example_org": true, "Köln": true, "": false, "a b": false, "../a": false, "a..b": false, "*": false, "a.>": false} {
		if err := CheckName(name); (err == nil) != valid {
			t.Errorf("%q: %v", name, err)
		}
	}
	for urls, want := range map[string]string{"u:p@a:1, tls://t@b": "nats://a:1,tls://b", " ": "", "a,": "", "http://a": "", "nats://a:x": "", "u:12/34@a": "", "u:12,34@a": ""} {
		if got, err := hosts(urls); got != want || (want == "") != errors.Is(err, ErrURL) {
			t.Errorf("%q: %q, %v", urls, got, err)
		}
	}
}

// manyReceivers has each network heard by five, and returns how many events they send.
func manyReceivers(t testing.TB, broker *server, receivers, calls int, pace time.Duration) (events int) {
	dir := t.TempDir()
	var running sync.WaitGroup
	for i := range receivers {
		running.Go(func() {
			name := fmt.Sprint("receiver", i)
			p := newPublisher(broker.url(), name, dir, &logbook{})
			sink := listen(p, name, i/5, time.Duration(i%5)*100*time.Millisecond)
			for n := range calls {
				hearCalls(sink, n, n+1)
				time.Sleep(pace)
			}
			must(0, errors.Join(sink.Close(), p.queue.Flush()))
			await(t, "an empty spool", func() bool { return must(p.spool.count()) == 0 })
			must(0, p.Close())
		})
	}
	running.Wait()
	return receivers * (calls*eventsPerCall + 1)
}

func TestFiftyReceivers(t *testing.T) {
	t.Parallel()
	const receivers, calls = 50, 5
	broker := startServer(t, "-js")
	hub := startHub(t, broker.url(), "", nil)
	checkHistory(t, hub, manyReceivers(t, broker, receivers, calls, 0), calls*receivers/5, 5)
	if systems := must(hub.store.Systems(t.Context(), history.Filter{})).Items; len(systems) != receivers/5 ||
		slices.ContainsFunc(systems, func(s history.System) bool { return s.Calls != calls }) {
		t.Errorf("%+v", systems)
	}
}
