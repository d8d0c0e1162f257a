package tetrapol

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

const radio Address = 0x2345

func randomOctets(count int, seed uint64) []byte {
	data := make([]byte, count)
	_, _ = rand.NewChaCha8([32]byte{byte(seed), byte(seed >> 8)}).Read(data)
	return data
}

func (l *listener) hearFields(address Address, control Control, fields ...[]byte) {
	for _, field := range fields {
		l.hearBlock(must(HDLC(address, control, field)))
	}
}

// hearNumbered sends the fields at the given indexes, each with its index as N(S).
func (l *listener) hearNumbered(fields [][]byte, indexes ...int) {
	for _, i := range indexes {
		l.hearFields(radio, Numbered(i, 0), fields[i])
	}
}

func (l *listener) payloads(kind Kind) (payloads [][]byte) {
	for _, m := range l.messages {
		if m.Kind == kind {
			payloads = append(payloads, m.Payload)
		}
	}
	return payloads
}

func (l *listener) expect(t *testing.T, kind Kind, want ...[]byte) {
	t.Helper()
	if got := l.payloads(kind); !slices.EqualFunc(got, want, bytes.Equal) {
		t.Errorf("delivered %x, want %x", got, want)
	}
}

func uplinkListener() *listener {
	l := newListener()
	l.coding.Mirrored = true
	return l
}

func TestDatagramsOfEveryLengthArrive(t *testing.T) {
	for length := 2; length <= maxDatagram; length += 1 + length/200*281 {
		l, tsdu := newListener(), randomOctets(length, 1)
		l.hearFields(AllStations, UI, must(Datagrams(7, 2, 99, tsdu))...)
		l.expect(t, Datagram, tsdu)
		if m := l.messages[0]; m.TSAP != 7 || m.Priority != 2 {
			t.Fatalf("TSAP %d and priority %d", m.TSAP, m.Priority)
		}
	}
	l, longest := newListener(), randomOctets(maxDatagram, 1)
	l.hearFields(AllStations, UI, must(Datagrams(7, 2, 99, longest))...)
	l.expect(t, Datagram, longest)
}

// The octets follow tetrapol-kit and sdrmm, which agree, and not our encoder.
func TestSegmentsAreReadAsTheImplementationsLayThemOut(t *testing.T) {
	l := newListener()
	l.hearFields(AllStations, UI, octets("c785004a01020304050607"), octets("878501020809"))
	l.expect(t, Datagram, octets("4a010203040506070809"))
	l.hearNumbered([][]byte{octets("2034081220321123456789"), octets("7b31450102030405060708"), octets("3b3102090a")}, 0, 1, 2)
	l.expect(t, Connected, octets("321123456789"), octets("450102030405060708090a"))
	if m := l.messages[1]; m.TPDU != CR || m.TSAP != 4 || !bytes.Equal(m.References, octets("1220")) {
		t.Errorf("the request is %+v", m)
	}
}

func TestARepeatFillsTheGapsInADatagram(t *testing.T) {
	l, one, other := newListener(), randomOctets(150, 1), randomOctets(100, 2)
	a, b := must(Datagrams(7, 0, 1, one)), must(Datagrams(7, 0, 2, other))
	l.hearFields(AllStations, UI, a[0], b[0], a[2], b[1], a[0], a[1])
	l.expect(t, Datagram, other, one)
}

func TestSegmentsOfDifferentDatagramsAreNotJoined(t *testing.T) {
	a, b := must(Datagrams(7, 0, 1, randomOctets(150, 1))), must(Datagrams(7, 0, 1, randomOctets(150, 2)))
	l := newListener()
	l.hearFields(AllStations, UI, a[0], a[1], b[0], b[2])
	l.miss(int(segmentLife/phy.FrameSeconds) + 1)
	l.hearFields(AllStations, UI, a[1])
	l.hearFields(0x0137, UI, a[0], a[2])
	l.expect(t, Datagram)
}

func TestConnectedTSDUsOfEveryLengthArrive(t *testing.T) {
	for length := 1; length < maxBuffered-2; length += 1 + length/200*281 {
		l, tsdu := uplinkListener(), randomOctets(length, 3)
		for i, field := range must(TPDUs(CR, 3, 12, append([]byte{0x10, 0x20}, tsdu...))) {
			l.hearFields(radio, Numbered(i, 0), field)
		}
		l.expect(t, Connected, tsdu)
	}
}

// transaction returns a request, a TSDU in three segments and one more.
func transaction() (fields, tsdus [][]byte) {
	tsdus = [][]byte{{0x64, 1}, randomOctets(150, 4), {0x48, 0x6d}}
	return slices.Concat(must(TPDUs(CR, 1, 7, append([]byte{0, 0}, tsdus[0]...))),
		must(TPDUs(DT, 1, 2, tsdus[1])), must(TPDUs(DR, 1, 2, tsdus[2]))), tsdus
}

func TestFramesSentAgainAreTakenOnce(t *testing.T) {
	l := newListener()
	fields, tsdus := transaction()
	l.hearNumbered(fields, 0, 0, 1, 2, 1, 2, 3, 4, 3, 4)
	l.expect(t, Connected, tsdus...)
}

func TestTheRestOfATSDUThatLostAFrameIsNotTakenForAWholeOne(t *testing.T) {
	fields, tsdus := transaction()
	for _, heard := range [][]int{{0, 2, 3, 4}, {0, 1, 3, 4}, {0, 3, 4}} {
		l := newListener()
		l.hearNumbered(fields, heard...)
		l.expect(t, Connected, tsdus[0], tsdus[2])
		if len(l.payloads(Fragment)) == 0 {
			t.Errorf("frames %v: the rest was not reported", heard)
		}
	}
	late := newListener()
	late.hearNumbered(fields, 3, 4)
	late.expect(t, Connected, tsdus[2])
}

func TestAResetLinkNumbersFromZeroAgain(t *testing.T) {
	l := uplinkListener()
	fields, tsdus := transaction()
	l.hearNumbered(fields, 0)
	l.hearFields(radio, UA|pollBit, nil)
	l.hearNumbered(fields, 0)
	l.expect(t, Connected, tsdus[0], tsdus[0])
}

func TestReassemblyIsBounded(t *testing.T) {
	l := uplinkListener()
	for i := range 2000 {
		segment := append([]byte{0xc7, 0x80 | byte(i), byte(i % 7)}, randomOctets(segmentOctets, 5)...)
		l.hearFields(Address(0x2000+i), UI, segment)
		l.hearFields(Address(0x2000+i), Numbered(0, 0), octets("601700"))
		l.hearFields(radio, Numbered(i, 0), append([]byte{0x60 | byte(min(i, 1))*byte(DT), 0x10}, randomOctets(57, uint64(i))...))
	}
	r := l.receiver
	if buffered := r.links.of(&Message{Address: radio, Time: l.time}).buffered(); len(r.datagrams.partials) > maxPartials ||
		len(r.links) > maxLinks || buffered > maxBuffered {
		t.Errorf("%d datagrams, %d links, %d octets", len(r.datagrams.partials), len(r.links), buffered)
	}
	l.expect(t, Connected)
}

func TestRandomFieldsWithAGoodFCSStayWithinBounds(t *testing.T) {
	l, rng := uplinkListener(), rand.New(rand.NewPCG(1, 2))
	for i := range uint64(20000) {
		control := []Control{UI, Numbered(rng.IntN(8), 0), Control(rng.Uint32())}[i%3]
		l.hearFields(radio+Address(rng.IntN(2)), control, randomOctets(rng.IntN(maxInformation+1), i))
	}
	for _, m := range l.messages {
		if len(m.Payload) > maxBuffered || m.Kind == Datagram && len(m.Payload) == 0 {
			t.Fatalf("delivered %+v", m)
		}
	}
}

func TestBroadcastsAllocateNothing(t *testing.T) {
	r, frames := NewReceiver(func(*Message) {}), must(Frames(octets(realGroupList), SDCH))
	frames = append(frames, FillFrame(1))
	received := new(phy.Received)
	if allocations := testing.AllocsPerRun(10, func() {
		for _, frame := range frames {
			received.Frame, received.Time = frame, received.Time+phy.FrameSeconds
			r.Frame(received)
		}
	}); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}
