package tetrapol

import (
	"bytes"
	"fmt"
	"slices"
)

// TPDU is the type of a TPDU in connected mode (8.3.1). The first three have the
// quality of service in their low 3 bits.
type TPDU uint8

// The types of TPDU.
const (
	CR  TPDU = 0x00
	CC  TPDU = 0x08
	FCR TPDU = 0x10
	DR  TPDU = 0x18
	FDR TPDU = 0x19
	DC  TPDU = 0x1a
	DT  TPDU = 0x1b
	DTE TPDU = 0x1c
)

func (t TPDU) String() string {
	if t < DR {
		return [...]string{"CR", "CC", "FCR"}[t>>3]
	}
	if t <= DTE {
		return [...]string{"DR", "FDR", "DC", "DT", "DTE"}[t-DR]
	}
	return "unknown"
}

func (t TPDU) opens() bool  { return t < DR }
func (t TPDU) closes() bool { return t >= DR && t <= DC }

// references is the length of the header in the TSDU that the type carries
// (PAS 0001-3-1, 4.2.3.2).
func (t TPDU) references() int {
	switch t {
	case CR:
		return 2
	case CC:
		return 1
	}
	return 0
}

const (
	dataBit     = 0x20
	tpduHeader  = 2
	connections = 15 // the reference after these marks a refused connection
	// maxLinks is how many radios are followed at once, and maxBuffered the octets of
	// unfinished TSDUs that each may have.
	maxLinks, maxBuffered = 64, 4096
	// linkLife is how many seconds of silence leave a link's numbering in doubt.
	linkLife = 120
)

// TPDUs returns the information fields of the I frames that carry a TSDU, which may
// be empty and starts with any references. Those after the first are DT. own is the
// sender's reference for the connection; peer is the receiver's, or the TSAP in a
// request.
func TPDUs(kind TPDU, own, peer int, tsdu []byte) ([][]byte, error) {
	switch {
	case kind > DTE || own < 0 || own >= connections || peer>>4 != 0:
		return nil, fmt.Errorf("TPDU type %#x with references %d and %d is out of range", uint8(kind), own, peer)
	case len(tsdu) > maxBuffered:
		return nil, fmt.Errorf("TSDU of %d octets: at most %d", len(tsdu), maxBuffered)
	case len(tsdu) == 0:
		return [][]byte{{byte(kind), byte(own<<4 | peer)}}, nil
	}
	const room = maxInformation - tpduHeader
	var fields [][]byte
	for ; len(tsdu) >= room; kind, tsdu = DT, tsdu[room:] {
		fields = append(fields, append([]byte{moreBit | dataBit | byte(kind), byte(own<<4 | peer)}, tsdu[:room]...))
	}
	return append(fields, append([]byte{dataBit | byte(kind), byte(own<<4 | peer), byte(len(tsdu))}, tsdu...)), nil
}

// connection is one direction of a transport connection.
type connection struct {
	tsap int
	// aligned is set when no frame has been missed since a TSDU ended or the
	// connection opened, so that the next TSDU is sure to be seen from its start.
	aligned bool
	began   TPDU
	tsdu    []byte
	latest  float64
}

// link follows the information frames that are sent to or by one radio.
type link struct {
	address Address
	latest  float64
	// expected is the next N(S), or -1.
	expected int
	// sent holds the field that last bore each number, to know it if it is sent again.
	sent        [8][]byte
	connections [connections]connection
}

// links holds the links that were used last, the latest at the end.
type links []*link

func (ls *links) of(m *Message) *link {
	address := m.Address.Identity()
	i := slices.IndexFunc(*ls, func(l *link) bool { return l.address == address })
	known := i >= 0
	if !known {
		if i = 0; len(*ls) < maxLinks {
			i, *ls = len(*ls), append(*ls, new(link))
		}
	}
	l := promote(*ls, i)
	if !known || m.Time-l.latest > linkLife {
		l.restart()
		l.expected = -1
	}
	l.address, l.latest = address, m.Time
	return l
}

func (l *link) restart() {
	l.expected = 0
	for i := range l.sent {
		l.sent[i] = l.sent[i][:0]
	}
	for i := range l.connections {
		l.connections[i] = connection{tsap: -1}
	}
}

// add takes a message that holds an I frame, and reports whether it is now to be
// delivered: as Connected or a Fragment, or unchanged if it cannot be read.
func (l *link) add(m *Message) bool {
	return l.sequence(m.Control.sent(), m.Payload) && l.join(m)
}

// join is add for a frame that is known to be new.
func (l *link) join(m *Message) bool {
	field := m.Payload
	kind, more, own := TPDU(field[0]&0x1f), field[0]&moreBit != 0, field[1]>>4
	if kind.opens() {
		kind &^= 7
	}
	data, ok := field[tpduHeader:], true
	if !more && field[0]&dataBit == 0 {
		data = nil
	} else if !more {
		data, ok = counted(data)
	}
	if !ok || field[0]&extendedBit != 0 || kind > DTE || own >= connections {
		l.lose()
		return true
	}

	c := &l.connections[own]
	if kind.opens() {
		*c = connection{tsap: -1, aligned: true}
		if kind != CC {
			c.tsap = int(field[1] & 15)
		}
	}
	if len(c.tsdu) > 0 && (m.Time-c.latest > segmentLife || l.buffered()+len(data) > maxBuffered) {
		c.aligned, c.tsdu = false, nil
	}
	if len(c.tsdu) == 0 {
		c.began = kind
	}
	m.TSAP, m.TPDU, c.latest = c.tsap, c.began, m.Time
	m.Sender, m.Receiver = int(own), int(field[1]&15)
	if !c.aligned && len(data) > 0 {
		m.Kind, m.Payload = Fragment, data
	} else if c.tsdu = append(c.tsdu, data...); more {
		return false
	} else {
		split := min(c.began.references(), len(c.tsdu))
		m.Kind, m.References, m.Payload = Connected, c.tsdu[:split], c.tsdu[split:]
	}
	c.aligned, c.tsdu = !more, nil
	if kind.closes() {
		*c = connection{tsap: -1}
	}
	return true
}

// sequence reports whether a frame is new.
func (l *link) sequence(number int, field []byte) bool {
	if number != l.expected {
		if bytes.Equal(l.sent[number], field) {
			return false
		}
		l.lose()
	}
	l.sent[number], l.expected = append(l.sent[number][:0], field...), (number+1)%len(l.sent)
	return true
}

// lose accounts for a frame that was missed, which may have been on any connection.
func (l *link) lose() {
	for i := range l.connections {
		l.connections[i].aligned, l.connections[i].tsdu = false, nil
	}
}

func (l *link) buffered() (octets int) {
	for i := range l.connections {
		octets += len(l.connections[i].tsdu)
	}
	return octets
}
