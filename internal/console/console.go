// Package console serves the web page, the JSON API and the metrics of a receiver
// or of a history.
package console

import (
	"embed"
	"io/fs"
	"net/http"
	"sync"
	"time"

	"github.com/trunkwave/trunkwave/internal/history"
	"github.com/trunkwave/trunkwave/internal/lists"
	"github.com/trunkwave/trunkwave/l3"
)

//go:embed page
var page embed.FS

// Options say what a console shows.
type Options struct {
	// History answers all but the live views. It must outlast the server.
	History *history.Store
	// Talkgroups may be nil.
	Talkgroups *lists.Talkgroups
	// Checks each say at once what is failing, such as a disk or a broker, or return nil.
	Checks []func() error
}

// Console gathers what its inputs see. No client can make an input wait for longer
// than it takes to copy its state.
type Console struct {
	options Options
	started time.Time
	stream  *stream
	metrics *metrics

	mutex    sync.Mutex
	inputs   []*Input
	numbered int
	warnings ring[warning]
}

// New returns a console with no inputs yet.
func New(options Options) *Console {
	c := &Console{options: options, started: time.Now(), stream: new(stream)}
	c.metrics = newMetrics(c)
	return c
}

// Relay takes what a hub has stored for another receiver.
func (c *Console) Relay(entry history.Entry) {
	if entry.Event != nil {
		c.publish(event{entry.Event, entry.Run.Receiver, entry.Talkgroup})
	}
}

func (c *Console) publish(e event) {
	switch inner := e.Event.(type) {
	case *l3.Speech:
		return
	case *l3.Warning:
		c.keepWarning(inner, e.Receiver)
	}
	c.metrics.count(e)
	c.stream.publish(e)
}

// api holds the routes below apiRoot that answer GET.
func (c *Console) api() map[string]http.Handler {
	store := c.options.History
	return map[string]http.Handler{
		"status":                                  endpoint(c.status),
		"events":                                  c.stream,
		"inputs/{input}/spectrum":                 c.ofInput((*Input).spectrumRows),
		"inputs/{input}/carriers":                 c.ofInput((*Input).listCarriers),
		"inputs/{input}/carriers/{carrier}/pdus":  c.ofInput((*Input).listPDUs),
		"inputs/{input}/carriers/{carrier}/shape": c.ofInput((*Input).shape),

		"counts":             endpoint(c.counts),
		"systems":            listing(store.Systems),
		"calls":              listing(c.calls),
		"calls.csv":          http.HandlerFunc(c.serveCSV),
		"calls/{call}":       endpoint(c.call),
		"calls/{call}/audio": http.HandlerFunc(c.serveAudio),
		"radios":             listing(store.Radios),
		"registrations":      listing(store.Registrations),
		"messages":           listing(store.Messages),
		"receivers":          endpoint(c.receivers),
	}
}

// dataRoutes are all that needs the token.
func (c *Console) dataRoutes() http.Handler {
	mux := http.NewServeMux()
	for pattern, handler := range c.api() {
		mux.Handle("GET "+apiRoot+pattern, handler)
	}
	mux.Handle("GET /metrics", c.metrics.handler())
	mux.Handle("GET /", endpoint(func(r *http.Request) (any, error) {
		return nil, notFound("there is no route %s", r.URL.Path)
	}))
	return mux
}

const apiRoot = "/api/v1/"

func (c *Console) routes(g *guard) http.Handler {
	files, _ := fs.Sub(page, "page") // fails only on a malformed name
	data := g.needingToken(c.dataRoutes())
	mux := http.NewServeMux()
	// The page holds no data, and must load in order to ask for the token.
	mux.Handle("GET /", http.FileServerFS(files))
	mux.Handle("GET /api/", data)
	mux.Handle("GET /metrics", data)
	mux.Handle("POST "+apiRoot+"session", g.needingToken(http.HandlerFunc(g.startSession)))
	return g.screening(mux)
}
