package radio

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"net"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/trunkwave/trunkwave/hw"
)

// The commands of rtl_tcp. None is acknowledged.
const (
	tcpCenter     = 0x01
	tcpRate       = 0x02
	tcpManualGain = 0x03
	tcpGain       = 0x04
	tcpPPM        = 0x05
	tcpDigitalAGC = 0x08
	tcpBiasTee    = 0x0e
)

const (
	tcpTimeout = 10 * time.Second
	// tcpBufferBytes is the size of the server's buffers. It queues tcpBacklog of
	// them for a slow client, and then discards the oldest.
	tcpBufferBytes, tcpBacklog = 262144, 500
)

// rtlTCP is a connection to an rtl_tcp server.
type rtlTCP struct {
	conn    net.Conn
	about   description
	biasTee bool
	reader  pump
}

// tcpAddress completes //HOST:PORT, of which each part is optional.
func tcpAddress(selector string) (string, error) {
	address := strings.Trim(selector, "/")
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		host, port = strings.Trim(address, "[]"), "1234"
	}
	if number, err := strconv.ParseUint(port, 10, 16); err != nil || number == 0 {
		return "", settingsErrorf("%q is no port: write rtl_tcp://HOST:PORT", port)
	}
	if host == "" {
		host = "localhost"
	}
	return net.JoinHostPort(host, port), nil
}

func openRTLTCP(ctx context.Context, selector string, s Settings) (device, error) {
	address, err := tcpAddress(selector)
	if err != nil {
		return nil, err
	}
	conn, err := (&net.Dialer{Timeout: tcpTimeout}).DialContext(ctx, "tcp", address)
	if err != nil {
		return nil, fmt.Errorf("%w: is rtl_tcp running there? To serve other computers it needs -a and its address", err)
	}
	defer context.AfterFunc(ctx, func() { conn.Close() })()
	r := &rtlTCP{conn: conn, biasTee: s.BiasTee}
	chip, err := r.greeting()
	if err == nil {
		r.about = description{
			selector: "//" + address, model: "RTL-SDR with " + chip.name + " tuner",
			format: hw.CU8, rate: rtlTrueRate(s.Rate), gains: fromTenths(chip.tenths), firstGain: rtlFirstGain,
			backlogSeconds: tcpBacklog * tcpBufferBytes / 2 / s.Rate,
		}
		err = r.configure(s)
	}
	if err != nil {
		conn.Close()
		return nil, err
	}
	return r, nil
}

func (r *rtlTCP) greeting() (tuner, error) {
	var header [12]byte
	err := r.conn.SetReadDeadline(time.Now().Add(tcpTimeout))
	if err == nil {
		_, err = io.ReadFull(r.conn, header[:])
	}
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		return tuner{}, errors.New("the server sent no greeting: rtl_tcp serves one client at a time, so close the other")
	case err != nil:
		return tuner{}, fmt.Errorf("the server hung up before its greeting: %w", err)
	case string(header[:4]) != "RTL0":
		return tuner{}, fmt.Errorf("the server is not rtl_tcp: it began with %q; check the port", header[:])
	}
	return tunerOf(binary.BigEndian.Uint32(header[4:])), r.conn.SetReadDeadline(time.Time{})
}

// configure leaves alone a correction or a bias tee that the server was started with.
func (r *rtlTCP) configure(s Settings) (err error) {
	send := func(command byte, argument float64) {
		if err == nil {
			err = r.send(command, argument)
		}
	}
	if s.PPM != 0 {
		send(tcpPPM, s.PPM)
	}
	send(tcpRate, s.Rate)
	send(tcpCenter, s.CenterHz)
	send(tcpDigitalAGC, 0)
	send(tcpManualGain, float64(flag[uint8](r.about.gains != nil)))
	if s.BiasTee {
		send(tcpBiasTee, 1)
	}
	return err
}

func (r *rtlTCP) send(command byte, argument float64) error {
	err := r.conn.SetWriteDeadline(time.Now().Add(stopTimeout))
	if err == nil {
		_, err = r.conn.Write(binary.BigEndian.AppendUint32([]byte{command}, uint32(int64(math.Round(argument)))))
	}
	return err
}

func (r *rtlTCP) describe() description { return r.about }

func (r *rtlTCP) setGain(db float64) error { return r.send(tcpGain, 10*db) }

func (r *rtlTCP) start(deliver func([]byte)) error {
	// The server streams before it has heard the settings, and the tuner takes time to
	// obey them.
	const blockBytes, settleSeconds = 16384, 0.3
	stale := max(tcpBufferBytes, int(2*r.about.rate*settleSeconds))
	block := make([]byte, blockBytes)
	r.reader.start(func() error {
		if _, err := io.ReadFull(r.conn, block); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return errors.New("the server closed the connection")
		} else if err != nil {
			return err
		}
		if stale > 0 {
			stale -= blockBytes
			deliver(nil)
		} else {
			deliver(block)
		}
		return nil
	})
	return nil
}

func (r *rtlTCP) failure() error { return r.reader.failure() }

func (r *rtlTCP) close() {
	if r.biasTee && r.send(tcpBiasTee, 0) == nil {
		// To close with samples unread resets the connection, which can overtake the command.
		time.Sleep(200 * time.Millisecond)
	}
	r.conn.Close()
	r.reader.stop()
}
