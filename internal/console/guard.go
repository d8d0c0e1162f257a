package console

import (
	"crypto/subtle"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"time"
)

const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; media-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'"

// maxHeaderBytes leaves room for the cookies of other programs on the same host.
const maxAddressBytes, maxHeaderBytes = 4096, 64 << 10

// guard keeps out other people, and other sites' pages in the user's own browser.
type guard struct {
	// token is empty if none is needed.
	token string
	// names are the host names that the console answers to, in lower case.
	names []string
	// cookie has the port in its name, since a host's ports share their cookies.
	cookie string
}

// screening refuses a request that is too large, was meant for another host or was made
// by another site.
func (g *guard) screening(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range map[string]string{
			"Content-Security-Policy": contentPolicy, "X-Content-Type-Options": "nosniff", "Referrer-Policy": "same-origin",
			"Cross-Origin-Resource-Policy": "same-origin", "Cache-Control": "no-store",
		} {
			w.Header().Set(name, value)
		}
		switch origin := r.Header.Get("Origin"); {
		case r.ContentLength != 0:
			// Else the server would wait for the rest of the body.
			_ = http.NewResponseController(w).SetReadDeadline(time.Now())
			w.Header().Set("Connection", "close")
			writeError(w, refuse(http.StatusRequestEntityTooLarge, "no request to this console may have a body"))
		case len(r.RequestURI) > maxAddressBytes:
			writeError(w, refuse(http.StatusRequestURITooLong, "an address may have %d bytes, not %d", maxAddressBytes, len(r.RequestURI)))
		case !g.answersTo(r.Host):
			writeError(w, refuse(http.StatusForbidden, "this console does not answer to the name %q: allow it with --http-host", r.Host))
		case origin != "" && !isOriginOf(origin, r.Host):
			writeError(w, refuse(http.StatusForbidden, "a page from %q may not use this console", origin))
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// answersTo takes any address, because only a name can be rebound by another site.
func (g *guard) answersTo(hostPort string) bool {
	host := (&url.URL{Host: hostPort}).Hostname()
	_, notAddress := netip.ParseAddr(host)
	return notAddress == nil || slices.Contains(g.names, strings.ToLower(strings.TrimSuffix(host, ".")))
}

func isOriginOf(origin, hostPort string) bool {
	u, err := url.Parse(origin)
	return err == nil && (u.Scheme == "http" || u.Scheme == "https") && strings.EqualFold(u.Host, hostPort)
}

func (g *guard) needingToken(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if g.token != "" && subtle.ConstantTimeCompare([]byte(g.offeredToken(r)), []byte(g.token)) != 1 {
			w.Header().Set("WWW-Authenticate", "Bearer")
			writeError(w, refuse(http.StatusUnauthorized, "the token is missing or wrong: send it as Authorization: Bearer TOKEN"))
			return
		}
		next.ServeHTTP(w, r)
	})
}

func (g *guard) offeredToken(r *http.Request) string {
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		return token
	}
	if cookie, err := r.Cookie(g.cookie); err == nil {
		return cookie.Value
	}
	return ""
}

// startSession puts the token in a cookie, since a browser cannot add a header to
// an event stream, a sound or a download.
func (g *guard) startSession(w http.ResponseWriter, r *http.Request) {
	http.SetCookie(w, &http.Cookie{
		Name: g.cookie, Value: g.token, Path: "/", HttpOnly: true, SameSite: http.SameSiteStrictMode,
		Secure: strings.HasPrefix(r.Header.Get("Origin"), "https:"),
	})
	w.WriteHeader(http.StatusNoContent)
}
