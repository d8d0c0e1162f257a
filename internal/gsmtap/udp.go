package gsmtap

import (
	"errors"
	"net"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// ErrAddress marks an address that has no host or a wrong port.
var ErrAddress = errors.New("want HOST or HOST:PORT, such as 127.0.0.1")

// Sender sends packets as they come.
type Sender struct{ connection net.Conn }

// Dial takes HOST or HOST:PORT.
func Dial(address string) (*Sender, error) {
	host, service, err := net.SplitHostPort(address)
	if err != nil {
		host, service = strings.Trim(address, "[]"), strconv.Itoa(port)
	}
	if number, err := strconv.ParseUint(service, 10, 16); err != nil || number == 0 || host == "" {
		return nil, ErrAddress
	}
	connection, err := net.Dial("udp", net.JoinHostPort(host, service))
	if err != nil {
		return nil, err
	}
	return &Sender{connection}, nil
}

// Write sends a packet. Wireshark watches an interface and has no socket, so the host may
// refuse each. That fails the next write, which is therefore made twice.
func (s *Sender) Write(_ time.Time, packet []byte) error {
	_, err := s.connection.Write(packet)
	if err != nil {
		_, err = s.connection.Write(packet)
	}
	if errors.Is(err, syscall.ECONNREFUSED) {
		return nil
	}
	return err
}

// Close closes the socket.
func (s *Sender) Close() error { return s.connection.Close() }
