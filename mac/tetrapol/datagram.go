package tetrapol

import (
	"bytes"
	"fmt"
	"slices"
)

// The first octet of every TPDU (8.3.1, 9.5.1).
const (
	extendedBit = 0x80
	moreBit     = 0x40
)

const (
	segmentHeader = 3
	maxSegments   = 64 // N452, 9.8.2
	segmentLife   = 10 // T454 in seconds, 9.8.4
	// maxPartials is how many segmented datagrams may be under way at once.
	maxPartials = 8

	segmentOctets = maxInformation - segmentHeader
	maxDatagram   = maxSegments*segmentOctets - 1
)

// Datagrams returns the information fields of the UI frames that carry a TSDU. The
// reference, of 7 bits, tells its segments from those of others.
func Datagrams(tsap, priority, reference int, tsdu []byte) ([][]byte, error) {
	switch {
	case tsap>>4 != 0 || priority>>2 != 0 || reference>>7 != 0:
		return nil, fmt.Errorf("TSAP %d, priority %d and reference %d must fit 4, 2 and 7 bits", tsap, priority, reference)
	case len(tsdu) == 0 || len(tsdu) > maxDatagram:
		return nil, fmt.Errorf("TSDU of %d octets: a datagram holds 1 to %d", len(tsdu), maxDatagram)
	}
	first := byte(priority<<4 | tsap)
	if len(tsdu) < shortInformation {
		return [][]byte{append([]byte{first}, tsdu...)}, nil
	}
	if len(tsdu) <= maxInformation-2 {
		return [][]byte{append([]byte{first, byte(len(tsdu))}, tsdu...)}, nil
	}
	var fields [][]byte
	for number := byte(0); ; number++ {
		header := []byte{extendedBit | first, extendedBit | byte(reference), number}
		if len(tsdu) < segmentOctets {
			return append(fields, slices.Concat(header, []byte{byte(len(tsdu))}, tsdu)), nil
		}
		header[0] |= moreBit
		fields, tsdu = append(fields, append(header, tsdu[:segmentOctets]...)), tsdu[segmentOctets:]
	}
}

// counted returns the octets that follow a length octet.
func counted(field []byte) ([]byte, bool) {
	if len(field) == 0 || int(field[0]) >= len(field) {
		return nil, false
	}
	return field[1 : 1+field[0]], true
}

// partial is a datagram that still lacks segments. A datagram may be sent three
// times (PAS 0001-3-1, 5.8.4.2), so they can come in any order.
type partial struct {
	address   Address
	reference byte
	latest    float64
	// held has a bit for each segment, and count is zero until the last is among them.
	held     uint64
	count    int
	segments [maxSegments][]byte
}

// datagrams reassembles the TSDUs of UI frames.
type datagrams struct {
	partials []*partial
	whole    []byte
}

// add takes a message that holds a UI frame, and reports whether it is now to be
// delivered: as a Datagram, or unchanged if it cannot be read.
func (d *datagrams) add(m *Message) bool {
	field := m.Payload
	tsdu, ok := field[1:], true
	switch {
	case field[0]&(extendedBit|moreBit) == 0:
		if len(field) > shortInformation { // 9.5.1.2
			tsdu, ok = counted(tsdu)
		}
	case field[0]&field[1]&^field[2]&extendedBit == 0:
		ok = false
	default:
		last := field[0]&moreBit == 0
		if tsdu = field[segmentHeader:]; last {
			tsdu, ok = counted(tsdu)
		}
		if ok {
			if tsdu = d.collect(d.partialFor(m), int(field[2]%maxSegments), last, tsdu); tsdu == nil {
				return false
			}
		}
	}
	if ok && len(tsdu) > 0 {
		m.Kind, m.Priority, m.TSAP, m.Payload = Datagram, int(field[0]>>4&3), int(field[0]&15), tsdu
	}
	return true
}

func (d *datagrams) partialFor(m *Message) *partial {
	reference := m.Payload[1] &^ extendedBit
	i := slices.IndexFunc(d.partials, func(p *partial) bool { return p.address == m.Address && p.reference == reference })
	known := i >= 0
	if !known {
		if len(d.partials) < maxPartials {
			d.partials = append(d.partials, new(partial))
			i = len(d.partials) - 1
		} else {
			i = 0
		}
	}
	p := promote(d.partials, i)
	if !known || m.Time-p.latest > segmentLife {
		p.held, p.count = 0, 0
	}
	p.address, p.reference, p.latest = m.Address, reference, m.Time
	return p
}

// promote moves an item to the end of a list that is kept in order of use.
func promote[T any](list []*T, i int) *T {
	item := list[i]
	copy(list[i:], list[i+1:])
	list[len(list)-1] = item
	return item
}

// collect adds a segment, and returns the TSDU if that completes it.
func (d *datagrams) collect(p *partial, number int, last bool, octets []byte) []byte {
	changed := p.held>>number&1 == 1 && !bytes.Equal(p.segments[number], octets)
	misplaced := last && p.held>>number > 1 || p.count > 0 && (number >= p.count || last != (number == p.count-1))
	if changed || misplaced { // the reference has passed to another datagram
		p.held, p.count = 0, 0
	}
	p.held, p.segments[number] = p.held|1<<number, append(p.segments[number][:0], octets...)
	if last {
		p.count = number + 1
	}
	if p.count == 0 || p.held != 1<<p.count-1 {
		return nil
	}
	d.whole = d.whole[:0]
	for _, segment := range p.segments[:p.count] {
		d.whole = append(d.whole, segment...)
	}
	p.held, p.count = 0, 0
	return d.whole
}
