package console

import (
	"context"
	"encoding/json"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/history"
	"github.com/trunkwave/trunkwave/internal/testsignal"
)

// sampleConsole has the sample history, and an input with one carrier.
func sampleConsole(t testing.TB) *Console {
	path := filepath.Join(t.TempDir(), "sample.db")
	testsignal.Must(0, os.WriteFile(path, testsignal.Must(os.ReadFile("../history/testdata/v1.db")), 0o600))
	store := testsignal.Must(history.OpenReadOnly(path))
	t.Cleanup(func() { store.Close() })
	c := New(Options{History: store})
	info, view := fullBand(1)
	c.AddInput("test", "", info).Show(view)
	return c
}

func FuzzRequests(f *testing.F) {
	c := sampleConsole(f)
	for route := range c.api() {
		for _, query := range []string{
			"q=dmr+9&from=2026-03-01&to=2026-03-01T12:00:20Z&limit=2&cursor=1772366420000000_3",
			"protocol=dmr&system=1&talkgroup=9&radio=1001&receiver=north&open=false&encrypted=0&emergency=f", "after=1", "kind=call,pdu&carrier=1",
		} {
			f.Add(placeholder.ReplaceAllString(route, "1"), query)
		}
	}
	routes := c.routes(new(guard))
	f.Fuzz(func(t *testing.T, route, query string) {
		ctx, leave := context.WithCancel(t.Context())
		defer leave()
		if route == "events" {
			leave()
		}
		request, answer := httptest.NewRequestWithContext(ctx, "GET", "http://127.0.0.1/", nil), httptest.NewRecorder()
		request.URL = &url.URL{Path: apiRoot + route, RawQuery: query}
		routes.ServeHTTP(answer, request)
		isJSON := answer.Header().Get("Content-Type") == "application/json"
		if answer.Code >= http.StatusInternalServerError || (isJSON || answer.Code >= http.StatusBadRequest) && !json.Valid(answer.Body.Bytes()) {
			t.Errorf("got %d: %.300s", answer.Code, answer.Body)
		}
	})
}

func FuzzAddressesAndHosts(f *testing.F) {
	for _, seed := range []string{"8080", "[::1]:80", "localhost.:1", "0.0.0.0:80", "a%b]"} {
		f.Add(seed)
	}
	g := Access{}.guard("127.0.0.1", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	f.Fuzz(func(t *testing.T, text string) {
		if host, _, err := (Access{Address: text}).split(); err == nil && host != "127.0.0.1" && (host == "" || !strings.Contains(text, host)) {
			t.Errorf("%q listens on %q", text, host)
		}
		// Whatever comes before it, a name in another domain is not ours. With a colon it is no name.
		if name := text + ".example"; !strings.Contains(text, ":") && (g.answersTo(name) || isOriginOf("http://"+name, "localhost")) {
			t.Errorf("%q is let in", name)
		}
	})
}
