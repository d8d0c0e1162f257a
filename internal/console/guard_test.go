package console

import (
	"bufio"
	"fmt"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/trunkwave/trunkwave/internal/testsignal"
)

func TestRefusesOtherHostsAndOrigins(t *testing.T) {
	f := newFixture(t, Access{})
	for _, c := range []struct {
		header, value string
		want          int
	}{
		{"Host", "localhost:9000", 200}, {"Host", "LOCALHOST.", 200}, {"Host", "[::1]:9000", 200},
		{"Host", "rebound.example", 403}, {"Host", "localhost.example", 403}, {"Host", "127.0.0.1.example:80", 403},
		{"Origin", f.url, 200}, {"Origin", "http://other.example", 403}, {"Origin", "http://127.0.0.1:1", 403}, {"Origin", "null", 403},
	} {
		for _, path := range []string{"/", "/metrics", apiRoot + "calls"} {
			a := f.ask(t, "GET", path, c.header, c.value)
			if a.status != c.want || !strings.HasPrefix(a.header.Get("Content-Security-Policy"), "default-src 'none'") {
				t.Errorf("%s with %s %s: got %d and %v", path, c.header, c.value, a.status, a.header)
			}
		}
	}
}

func TestRefusesLargeRequests(t *testing.T) {
	f := newFixture(t, Access{})
	// None of the body is sent, and the server's own margin on headers is 4096 bytes.
	for request, want := range map[string]int{
		"Content-Length: 100": 413, "Transfer-Encoding: chunked": 413,
		"Cookie: a=" + strings.Repeat("b", maxHeaderBytes-100): 204, "Cookie: a=" + strings.Repeat("b", maxHeaderBytes+4096): 431,
	} {
		connection := testsignal.Must(net.Dial("tcp", strings.TrimPrefix(f.url, "http://")))
		testsignal.Must(0, connection.SetDeadline(time.Now().Add(patience)))
		fmt.Fprintf(connection, "POST %ssession HTTP/1.1\r\nHost: localhost\r\n%s\r\n\r\n", apiRoot, request)
		response := testsignal.Must(http.ReadResponse(bufio.NewReader(connection), nil))
		if response.StatusCode != want {
			t.Errorf("%.30s: got %s", request, response.Status)
		}
		response.Body.Close()
		connection.Close()
	}
}

func TestAllDataNeedsTheToken(t *testing.T) {
	f := newFixture(t, Access{Token: testToken, Hosts: []string{"Radio.example:443"}})
	if strings.Contains(f.server.URL, testToken) {
		t.Errorf("the user's own token is shown in %s", f.server.URL)
	}
	for _, path := range []string{"/metrics", apiRoot + "status", apiRoot + "events", apiRoot + "calls.csv", apiRoot + "calls/1/audio", apiRoot + "inputs/1/spectrum"} {
		for _, offered := range []string{"", "Bearer ", "Bearer " + testToken[1:], "Basic " + testToken} {
			if a := f.ask(t, "GET", path, "Authorization", offered); a.status != http.StatusUnauthorized {
				t.Errorf("%s with %q: got %d", path, offered, a.status)
			}
		}
	}
	if a := f.ask(t, "POST", apiRoot+"session"); a.status != http.StatusUnauthorized || a.header.Get("Set-Cookie") != "" {
		t.Errorf("a session without the token: got %d and %v", a.status, a.header)
	}
	cookie, err := http.ParseSetCookie(f.ask(t, "POST", apiRoot+"session", "Authorization", "Bearer "+testToken).header.Get("Set-Cookie"))
	if err != nil || !cookie.HttpOnly || cookie.SameSite != http.SameSiteStrictMode {
		t.Fatalf("got the cookie %v: %v", cookie, err)
	}
	if a := f.ask(t, "GET", "/metrics", "Cookie", cookie.Name+"="+cookie.Value, "Host", "radio.example"); a.status != http.StatusOK {
		t.Errorf("with the cookie: got %d: %s", a.status, a.body)
	}
}

func TestATokenIsMadeUpWhenOthersCouldConnect(t *testing.T) {
	for _, c := range []struct {
		bound string
		hosts []string
		want  bool
	}{
		{"127.0.0.1", nil, false}, {"::1", nil, false},
		{"0.0.0.0", nil, true}, {"::", nil, true}, {"192.0.2.1", nil, true}, {"127.0.0.1", []string{"proxy.example"}, true},
	} {
		g := Access{Hosts: c.hosts}.guard(c.bound, &net.TCPAddr{IP: net.ParseIP(c.bound)})
		if tokenForm.MatchString(g.token) != c.want {
			t.Errorf("on %s with the names %v the token is %q", c.bound, c.hosts, g.token)
		}
	}
}

func TestAnAddressWithoutAHostIsOnLoopback(t *testing.T) {
	for address, want := range map[string]string{
		"8080": "127.0.0.1", ":8080": "127.0.0.1", "0.0.0.0:80": "0.0.0.0", "[::1]:80": "::1",
		"": "", "localhost": "", "70000": "", "http://localhost:80": "", "host:web": "",
	} {
		if host, _, err := (Access{Address: address}).split(); host != want || (err != nil) != (want == "") {
			t.Errorf("%q: got %q and %v", address, host, err)
		}
	}
	for _, token := range []string{"short", testToken + " x", testToken + ";"} {
		if (Access{Address: "0", Token: token}).Check() == nil {
			t.Errorf("the token %q was taken", token)
		}
	}
}
