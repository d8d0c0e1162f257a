package console

import (
	"encoding/json"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/rs/zerolog"

	"github.com/trunkwave/trunkwave/internal/history"
	"github.com/trunkwave/trunkwave/l3"
)

const testToken = "0123456789abcdef"

// fixture is a console that is served on a free port of loopback.
type fixture struct {
	*Console
	store  *history.Store
	server *Server
	// url has no slash at its end.
	url string
	// failure is what the console's one check returns.
	failure atomic.Pointer[error]
}

func newFixture(t *testing.T, access Access) *fixture {
	t.Helper()
	store, err := history.Open("", history.Options{Log: zerolog.Nop()})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { store.Close() })
	f := &fixture{store: store}
	f.failure.Store(new(error))
	f.Console = New(Options{History: store, Checks: []func() error{func() error { return *f.failure.Load() }}})
	access.Address = "0"
	if f.server, err = f.Listen(access); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := f.server.Close(); err != nil {
			t.Error(err)
		}
	})
	f.url, _, _ = strings.Cut(f.server.URL, "/#")
	f.url = strings.TrimSuffix(f.url, "/")
	return f
}

// keep stores events, with the file that audio names as each call's speech.
func (f *fixture) keep(audio string, events ...l3.Event) {
	sink := history.NewSink(history.Run{Receiver: "roof"}, f.store.Put)
	sink.Audio = func(int) string { return audio }
	for _, e := range events {
		_ = sink.Handle(e) // it never fails
	}
	sink.Close()
	f.store.Flush()
}

type answer struct {
	status int
	header http.Header
	body   string
}

// ask takes headers as names and values in turn.
func (f *fixture) ask(t *testing.T, method, path string, headers ...string) answer {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), method, f.url+path, nil)
	if err != nil {
		t.Fatal(err)
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host, request.Close = request.Header.Get("Host"), true
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return answer{response.StatusCode, response.Header, string(body)}
}

func get[T any](t *testing.T, f *fixture, route string) (value T) {
	t.Helper()
	a := f.ask(t, "GET", apiRoot+route)
	if err := json.Unmarshal([]byte(a.body), &value); err != nil || a.status != http.StatusOK {
		t.Fatalf("%s: status %d, %v: %.200s", route, a.status, err, a.body)
	}
	return value
}

// voiceCall is the start and the end of a group call of two seconds.
func voiceCall(protocol string, number int, source, group int64) []l3.Event {
	start := l3.Call{
		Header: l3.Header{T: float64(3 * number), Protocol: protocol, Carrier: 1}, Number: number, Phase: l3.Start,
		CallInfo: l3.CallInfo{Source: l3.Some(source), Target: l3.Some(group), Group: true, Service: l3.Voice},
	}
	end := start
	end.T, end.Phase, end.Duration, end.Cause = start.T+2, l3.End, l3.Some(2.0), "cleared"
	return []l3.Event{&start, &end}
}
