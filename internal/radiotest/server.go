package radiotest

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/trunkwave/trunkwave/internal/corpus"
)

// Server is the system's own rtl_tcp on loopback, with a stand-in for its dongle.
type Server struct {
	standIn StandIn
	port    int
	process *exec.Cmd
}

// Serve starts rtl_tcp over an [RTLSDR] stand-in, for the rest of the test.
func (s StandIn) Serve() *Server {
	s.t.Helper()
	if _, err := exec.LookPath("rtl_tcp"); err != nil {
		corpus.Missing(s.t, "rtl_tcp, from the package rtl-sdr")
	}
	free, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		s.t.Fatal(err)
	}
	server := &Server{standIn: s, port: free.Addr().(*net.TCPAddr).Port}
	free.Close()
	s.t.Cleanup(server.Kill)
	server.Start()
	return server
}

// Name is the server's name as an input.
func (s *Server) Name() string { return fmt.Sprintf("rtl_tcp://127.0.0.1:%d", s.port) }

// Start starts a server again after Kill, and returns once it listens.
func (s *Server) Start() {
	t := s.standIn.t
	t.Helper()
	s.process = exec.Command("rtl_tcp", "-a", "127.0.0.1", "-p", strconv.Itoa(s.port))
	s.process.Env = append(os.Environ(), "LD_PRELOAD="+filepath.Join(s.standIn.dir, "librtlsdr.so"))
	if err := s.process.Start(); err != nil {
		t.Fatal(err)
	}
	// To connect would use up its one client, so the kernel is asked. 0A is LISTEN.
	Await(t, "rtl_tcp to listen", func() bool {
		sockets, err := os.ReadFile("/proc/net/tcp")
		return err == nil && strings.Contains(string(sockets), fmt.Sprintf(":%04X 00000000:0000 0A", s.port))
	})
}

// Kill ends the server as a power cut would.
func (s *Server) Kill() {
	if s.process.Process != nil && s.process.Process.Kill() == nil {
		_ = s.process.Wait() // It was killed, which Wait calls an error.
	}
}
