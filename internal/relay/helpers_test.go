package relay

import (
	"bufio"
	"context"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/internal/history"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// server is a real nats-server on loopback, which keeps its port when it is restarted.
type server struct {
	program, dir, port string
	args               []string
	process            *exec.Cmd
}

func startServer(t testing.TB, args ...string) *server {
	program, err := exec.LookPath("nats-server")
	if err != nil {
		if program, err = exec.LookPath("/usr/sbin/nats-server"); err != nil {
			corpus.Missing(t, "nats-server")
		}
	}
	s := &server{program: program, dir: t.TempDir(), port: "-1", args: args}
	s.start(t)
	t.Cleanup(s.kill)
	return s
}

func (s *server) start(t testing.TB) {
	s.process = exec.Command(s.program, append([]string{"-a", "127.0.0.1", "-p", s.port, "-sd", s.dir}, s.args...)...)
	log := bufio.NewScanner(must(s.process.StderrPipe()))
	must(0, s.process.Start())
	var said []string
	for log.Scan() && !strings.Contains(log.Text(), "Server is ready") {
		said = append(said, log.Text())
		if _, port, found := strings.Cut(log.Text(), "client connections on 127.0.0.1:"); found {
			s.port = port
		}
	}
	if !strings.Contains(log.Text(), "Server is ready") {
		t.Fatalf("nats-server did not start: %s", strings.Join(said, "\n"))
	}
	go func() {
		for log.Scan() {
			continue
		}
	}()
}

func (s *server) kill() {
	_ = s.process.Process.Kill()
	_ = s.process.Wait()
}

func (s *server) url() string { return "nats://127.0.0.1:" + s.port }

// logbook is a log that a test can read while it is written.
type logbook struct {
	mutex sync.Mutex
	text  strings.Builder
}

func (l *logbook) Write(p []byte) (int, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.text.Write(p)
}

func (l *logbook) String() string {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.text.String()
}

func (l *logbook) await(t testing.TB, text string) {
	t.Helper()
	await(t, text, func() bool { return strings.Contains(l.String(), text) })
}

func await(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !holds(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain for: %s", what)
		}
	}
}

func newPublisher(url, name, dir string, log *logbook) *Publisher {
	return must(NewPublisher(PublisherOptions{URL: url, Receiver: name, SpoolDir: dir, SpoolBytes: 100e6, Log: zerolog.New(log)}))
}

// runningHub is a hub with its own history.
type runningHub struct {
	store *history.Store
	log   logbook
	stop  func()
}

func startHub(t testing.TB, url, path string, stored func(history.Entry)) *runningHub {
	h := &runningHub{store: must(history.Open(path, history.Options{}))}
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	hub := must(NewHub(url, h.store, zerolog.New(&h.log)))
	running.Go(func() { hub.Run(ctx, stored) })
	h.stop = sync.OnceFunc(func() {
		cancel()
		running.Wait()
		hub.Close()
		must(0, h.store.Close())
	})
	t.Cleanup(h.stop)
	return h
}

func (h *runningHub) events() (stored, lost int) {
	for _, r := range must(h.store.Receivers(context.Background())) {
		stored, lost = stored+int(r.Events), lost+int(r.LostEvents)
	}
	return stored, lost
}

func (h *runningHub) awaitEvents(t testing.TB, count int) {
	t.Helper()
	await(t, "the events to be stored", func() bool { stored, _ := h.events(); return stored >= count })
}

var noon = time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)

// listen returns the sink of a receiver that hears a network, with a clock that is a little off.
func listen(p *Publisher, name string, network int, skew time.Duration) *history.Sink {
	sink := history.NewSink(history.Run{Receiver: name, Start: noon.Add(skew)}, p.Put)
	must(0, sink.Handle(&l3.System{Header: at(0), ID: pdu.Fields{pdu.IntField("net", network), pdu.IntField("site", 1)}}))
	return sink
}

func at(t float64) l3.Header {
	return l3.Header{T: t, Protocol: "dmr", Carrier: 1, FreqHz: 460_000_000}
}

// eventsPerCall is what hearCalls gives for each number: a start, an end and a message.
const eventsPerCall = 3

func hearCalls(sink *history.Sink, from, to int) {
	for n := from; n < to; n++ {
		t := float64(n)
		info := l3.CallInfo{Source: l3.Some(int64(n % 97)), Target: l3.Some(int64(n % 7)), Group: true, Service: l3.Voice, Channel: l3.Some(n % 4)}
		must(0, sink.Handle(&l3.Call{Header: at(t), Number: n + 1, Phase: l3.Start, CallInfo: info}))
		must(0, sink.Handle(&l3.Message{Header: at(t), Source: info.Source, Status: l3.Some(n)}))
		must(0, sink.Handle(&l3.Call{Header: at(t + 0.9), Number: n + 1, Phase: l3.End, CallInfo: info, Duration: l3.Some(0.9), Cause: "released"}))
	}
}
