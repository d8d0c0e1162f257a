package console

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/trunkwave/trunkwave/l3"
)

const (
	// queueLength is how many events a client may fall behind before it loses some.
	queueLength = 4096
	maxClients  = 256
	// keepAlive stops proxies from closing a quiet stream. A client that takes nothing
	// for stallTime is cut off.
	keepAlive, stallTime = 15 * time.Second, 30 * time.Second
)

var (
	usualKinds = []string{"carrier", "system", "call", "registration", "message", "warning", "summary"}
	allKinds   = append([]string{"pdu", "block"}, usualKinds...)
)

// stream sends events to its clients as server-sent events.
type stream struct {
	mutex   sync.Mutex
	clients []*client
	dropped int64
}

type client struct {
	kinds                     []string
	protocol, input, receiver string
	carrier                   l3.Optional[int64]

	queue chan queued
	// dropped is how many it has lost since the last that was queued.
	dropped int
}

type queued struct {
	droppedBefore int
	json          []byte
}

func newClient(r *http.Request) (*client, error) {
	c := &client{kinds: usualKinds, queue: make(chan queued, queueLength)}
	return c, parameters{
		"kind": kinds(&c.kinds), "protocol": protocol(&c.protocol), "input": text(&c.input), "receiver": text(&c.receiver),
		"carrier": number(&c.carrier),
	}.parse(r)
}

func kinds(to *[]string) func(string) error {
	return func(value string) error {
		*to = strings.Split(value, ",")
		if slices.ContainsFunc(*to, func(kind string) bool { return !slices.Contains(allKinds, kind) }) {
			return errors.New("a list of " + strings.Join(allKinds, ", "))
		}
		return nil
	}
}

func (c *client) wants(e event) bool {
	h := e.Head()
	return slices.Contains(c.kinds, e.Kind()) && (c.protocol == "" || c.protocol == h.Protocol) &&
		(c.input == "" || c.input == h.Input) && (c.receiver == "" || c.receiver == e.Receiver) &&
		(!c.carrier.Known || c.carrier.Value == int64(h.Carrier))
}

// publish never waits for a client.
func (s *stream) publish(e event) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	var json []byte
	for _, c := range s.clients {
		if !c.wants(e) {
			continue
		}
		room := len(c.queue) < cap(c.queue)
		if room && json == nil {
			json, _ = e.MarshalJSON() // one with no JSON form counts as dropped
		}
		if !room || json == nil {
			c.dropped++
			s.dropped++
			continue
		}
		c.queue <- queued{c.dropped, json}
		c.dropped = 0
	}
}

func (s *stream) join(c *client) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if len(s.clients) == maxClients {
		return refuse(http.StatusServiceUnavailable, "the stream already has %d clients", maxClients)
	}
	s.clients = append(s.clients, c)
	return nil
}

func (s *stream) leave(c *client) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.clients = slices.DeleteFunc(s.clients, func(other *client) bool { return other == c })
}

// caughtUp returns how many events a client lost after the last in its queue, if it
// has taken them all.
func (s *stream) caughtUp(c *client) (dropped int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if len(c.queue) == 0 {
		dropped, c.dropped = c.dropped, 0
	}
	return dropped
}

func (s *stream) counts() (clients int, dropped int64) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return len(s.clients), s.dropped
}

func (s *stream) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	c, err := newClient(r)
	if err == nil {
		err = s.join(c)
	}
	if err != nil {
		writeError(w, err)
		return
	}
	defer s.leave(c)
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("X-Accel-Buffering", "no") // or nginx would hold events back
	control, quiet := http.NewResponseController(w), time.NewTicker(keepAlive)
	defer quiet.Stop()
	for text, ended := []byte("retry: 2000\n\n"), r.Method == http.MethodHead; ; {
		_ = control.SetWriteDeadline(time.Now().Add(stallTime)) // the write reports a dead connection
		if _, err := w.Write(text); err != nil || control.Flush() != nil || ended {
			return
		}
		select {
		case next := <-c.queue:
			text = next.appendTo(text[:0])
		case <-quiet.C:
			text = append(text[:0], ":\n\n"...)
		case <-r.Context().Done():
			text, ended = text[:0], true
		}
		for range len(c.queue) {
			text = (<-c.queue).appendTo(text)
		}
		text = appendDropped(text, s.caughtUp(c))
	}
}

func (q queued) appendTo(text []byte) []byte {
	return fmt.Appendf(appendDropped(text, q.droppedBefore), "data: %s\n\n", q.json)
}

func appendDropped(text []byte, events int) []byte {
	if events == 0 {
		return text
	}
	return fmt.Appendf(text, "data: {\"v\":%d,\"kind\":\"dropped\",\"events\":%d}\n\n", l3.Version, events)
}
