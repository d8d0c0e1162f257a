package console

import (
	"bufio"
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/history"
	"github.com/trunkwave/trunkwave/internal/lists"
	"github.com/trunkwave/trunkwave/l3"
)

// subscribe returns a function that waits for the stream's next event.
func (f *fixture) subscribe(t *testing.T, query string) func() string {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), "GET", f.url+apiRoot+"events"+query, nil)
	if err != nil {
		t.Fatal(err)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil || response.Header.Get("Content-Type") != "text/event-stream" {
		t.Fatal(response, err)
	}
	t.Cleanup(func() { response.Body.Close() })
	lines := bufio.NewScanner(response.Body)
	return func() string {
		for lines.Scan() {
			if data, ok := strings.CutPrefix(lines.Text(), "data: "); ok {
				return data
			}
		}
		return "the end"
	}
}

func TestEachClientGetsTheEventsThatItChose(t *testing.T) {
	f := newFixture(t, Access{})
	usual, pdus, relayed := f.subscribe(t, ""), f.subscribe(t, "?kind=pdu,block&carrier=2"), f.subscribe(t, "?receiver=roof")
	in := f.AddInput("test", "", hw.Info{})
	for _, e := range []l3.Event{
		&l3.PDU{Header: l3.Header{Carrier: 1}, Name: "ALH"}, &l3.Speech{}, &l3.PDU{Header: l3.Header{Carrier: 2}, Name: "GTC"},
		&l3.Message{Text: "one\n\ndata: two"},
	} {
		_ = in.Handle(e)
	}
	f.Relay(history.Entry{Run: history.Run{Receiver: "roof"}})
	f.Relay(history.Entry{Run: history.Run{Receiver: "roof"}, Event: &l3.Message{Group: true}, Talkgroup: &lists.Talkgroup{Name: "Buses"}})
	for got, want := range map[string]string{
		usual():   `{"v":1,"kind":"message","t":0,"group":false,"text":"one\n\ndata: two"}`,
		pdus():    `{"v":1,"kind":"pdu","t":0,"carrier":2,"name":"GTC","fields":{}}`,
		relayed(): `{"v":1,"kind":"message","t":0,"group":true,"receiver":"roof","talkgroup":{"name":"Buses"}}`,
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestTheStreamRefusesAClientTooMany(t *testing.T) {
	f := newFixture(t, Access{})
	for range maxClients - 1 {
		if err := f.stream.join(new(client)); err != nil {
			t.Fatal(err)
		}
	}
	f.subscribe(t, "")
	if a := f.ask(t, "GET", apiRoot+"events"); a.status != http.StatusServiceUnavailable || !strings.Contains(a.body, "already has 256 clients") {
		t.Errorf("got %d: %s", a.status, a.body)
	}
}

// stuckClient takes nothing until it is freed.
type stuckClient struct {
	*httptest.ResponseRecorder
	stuck, freed chan struct{}
}

func (c *stuckClient) Write(text []byte) (int, error) {
	select {
	case c.stuck <- struct{}{}:
		<-c.freed
	case <-c.freed:
	}
	return c.ResponseRecorder.Write(text)
}

func TestAStuckClientHoldsNothingUpAndIsToldWhatItLost(t *testing.T) {
	const lost = 1000
	c := New(Options{})
	in := c.AddInput("test", "", hw.Info{})
	client := &stuckClient{httptest.NewRecorder(), make(chan struct{}), make(chan struct{})}
	ctx, end := context.WithCancel(t.Context())
	served := make(chan struct{})
	go func() {
		defer close(served)
		c.stream.ServeHTTP(client, httptest.NewRequestWithContext(ctx, "GET", "/", nil))
	}()
	<-client.stuck
	for radio := range int64(queueLength + lost) {
		_ = in.Handle(&l3.Registration{Radio: radio})
	}
	close(client.freed)
	end()
	<-served

	events := strings.Split(strings.TrimSpace(client.Body.String()), "\n\ndata: ")[1:]
	if len(events) != queueLength+1 || !strings.Contains(events[queueLength-1], fmt.Sprintf(`"radio":%d,`, queueLength-1)) ||
		events[queueLength] != fmt.Sprintf(`{"v":1,"kind":"dropped","events":%d}`, lost) {
		t.Errorf("got %d events, which end in %s", len(events), events[len(events)-2:])
	}
	if clients, dropped := c.stream.counts(); clients != 0 || dropped != lost {
		t.Errorf("%d clients are left, and %d events were counted as dropped", clients, dropped)
	}
}
