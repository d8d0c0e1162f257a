package console

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Access says where a console listens and who may use it.
type Access struct {
	// Address is HOST:PORT. With no host it is on loopback, and port 0 is any that is free.
	Address string
	// Token may be empty. One is then made up if other machines could connect.
	Token string
	// Hosts are more names to answer to, such as that of a proxy.
	Hosts []string
}

// tokenForm is what a header, a cookie and a URL all carry unchanged.
var tokenForm = regexp.MustCompile(`^[A-Za-z0-9._~+/=-]{16,256}$`)

// Check reports a mistake in the address or the token.
func (a Access) Check() error {
	if a.Token != "" && !tokenForm.MatchString(a.Token) {
		return errors.New("the console's token must be 16 to 256 letters, digits or any of . _ ~ + / = -")
	}
	_, _, err := a.split()
	return err
}

func (a Access) split() (host, port string, err error) {
	port = a.Address
	if strings.Contains(a.Address, ":") {
		host, port, err = net.SplitHostPort(a.Address)
	}
	if _, notPort := strconv.ParseUint(port, 10, 16); err != nil || notPort != nil {
		return "", "", fmt.Errorf("%q is not an address for the console: give PORT or HOST:PORT, as in 8080 or 0.0.0.0:8080", a.Address)
	}
	return cmp.Or(host, "127.0.0.1"), port, nil
}

func (a Access) guard(host string, bound *net.TCPAddr) *guard {
	g := &guard{token: a.Token, names: []string{"localhost"}, cookie: fmt.Sprintf("trunkwave_%d", bound.Port)}
	names := append([]string{host}, a.Hosts...)
	if machine, err := os.Hostname(); err == nil && !bound.IP.IsLoopback() {
		names = append(names, machine, machine+".local")
	}
	for _, name := range names {
		g.names = append(g.names, strings.ToLower((&url.URL{Host: name}).Hostname()))
	}
	// A proxy opens a loopback address to others too.
	if g.token == "" && (!bound.IP.IsLoopback() || len(a.Hosts) > 0) {
		g.token = rand.Text()
	}
	return g
}

// Server is a console that is being served.
type Server struct {
	// URL opens the page. It holds the token if that was made up.
	URL string

	http *http.Server
	// endStreams lets each send what it has queued.
	endStreams context.CancelFunc
	done       chan error
}

// Listen serves the console until the server is closed.
func (c *Console) Listen(access Access) (*Server, error) {
	if err := access.Check(); err != nil {
		return nil, err
	}
	host, port, _ := access.split()
	listener, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if err != nil {
		return nil, fmt.Errorf("the console cannot start: %w", err)
	}
	bound := listener.Addr().(*net.TCPAddr)
	g := access.guard(host, bound)
	if bound.IP.IsUnspecified() {
		host = "localhost"
	}
	ctx, cancel := context.WithCancel(context.Background())
	s := &Server{
		URL: "http://" + net.JoinHostPort(host, strconv.Itoa(bound.Port)) + "/", endStreams: cancel, done: make(chan error, 1),
		http: &http.Server{
			Handler: c.routes(g), BaseContext: func(net.Listener) context.Context { return ctx },
			MaxHeaderBytes: maxHeaderBytes, ReadHeaderTimeout: 10 * time.Second, WriteTimeout: 10 * time.Minute, IdleTimeout: time.Minute,
		},
	}
	if g.token != access.Token {
		s.URL += "#token=" + g.token
	}
	go func() { s.done <- s.http.Serve(listener) }()
	return s, nil
}

// Close gives clients a moment to take their last answers, and then cuts them off.
func (s *Server) Close() error {
	s.endStreams()
	grace, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	if s.http.Shutdown(grace) != nil {
		s.http.Close()
	}
	if err := <-s.done; !errors.Is(err, http.ErrServerClosed) {
		return fmt.Errorf("the console stopped: %w", err)
	}
	return nil
}
