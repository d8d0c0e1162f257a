package tetrapol

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
)

// The octets in these tests are written from the implementations' layouts, and do
// not come from our encoder.
const (
	alice, bob mac.Address = 0x2001, 0x2002

	ackAlice = "22 00 02 00 1101500001 04 01 00 1370"
	ackBob   = "22 00 02 00 1101500002 04 01 00 1370"
	// connect is to channel 2803, with codes 5 up and 6 down, in clear.
	connect = "34 00 0af3 05 06 00 0102030405060708"
)

func TestCellIsReportedOncePerChange(t *testing.T) {
	b := newBand()
	c := b.carrier(67)
	list := "92 40 80 41 4c001000 c1 07a12c0000 81 0520 00"
	for superframe := range 3 {
		c.broadcast(realNeighbours, realSystemInfo[:32]+fmt.Sprintf("%02x", superframe), list, "93 12c2 00a00b")
	}
	last := b.systems[len(b.systems)-1]
	got := fmt.Sprint(len(b.systems), " ", last.ID, "; ", last.Neighbours[7].ID, " ", last.Neighbours[7].Channel.Value, "; ", last.Details[11:])
	if want := "3 country=2 network=1 base_network=10 switch=2 station=1 scrambling=67; base_network=10 switch=0 station=44 2812; " +
		"coverages=[76] open_channels=[{coverage=7 group=300 priority=crisis members=[10 11]}] emergency_channels=[{switch=2 station=5}]"; got != want {
		t.Errorf("got %s", got)
	}
	c.broadcast("90 82 05 0a 40 00 72 1af1")
	if last = b.systems[3]; last.ID.String() != "base_network=10 switch=2 station=5 scrambling=67" || last.Neighbours != nil {
		t.Errorf("the isolated cell is %+v", last)
	}
}

func TestGroupCallIsJoinedToItsCarriersByScramblingCode(t *testing.T) {
	for _, inverted := range []bool{false, true} {
		b := newBand()
		control, down, up := b.carrier(67), b.carrier(106), b.carrier(75)
		control.coding.Mirrored, down.coding.Mirrored, up.coding.Mirrored = inverted, inverted, !inverted
		control.broadcast(realSystemInfo, realActivation)
		down.broadcast(realGroupIdle) // left from the call before
		up.speak(20)
		down.speak(20)
		down.talker("101500001")
		down.broadcast(realGroupIdle, realGroupIdle)
		control.broadcast(realActivation) // was already queued
		b.expect(t, "voice 101500001>311 on 2801 encrypted: voice inactivity")
		if channels := b.systems[len(b.systems)-1].Channels; len(channels) != 1 || channels[0].OffsetHz.Value != 25000 {
			t.Errorf("learnt %+v", channels)
		}
		if control.monitor.Inverted() != inverted {
			t.Errorf("inverted is not %v", inverted)
		}
	}
}

func TestTrafficHeardBeforeItsActivationIsTheSameCall(t *testing.T) {
	b := newBand()
	control, down, stranger := b.carrier(67), b.carrier(106), b.carrier(9)
	down.speak(20)
	stranger.speak(5)
	control.broadcast(realActivation)
	down.speak(20)
	b.now += 10
	b.expect(t, "voice ?>? on ?: timeout", "voice ?>311 on 2801 encrypted: timeout")
}

func TestTrafficIsNotGuessedBetweenTwoCallsWithOneCode(t *testing.T) {
	b := newBand()
	control, down := b.carrier(67), b.carrier(106)
	control.broadcast(realActivation, "551138c80af24b6a00")
	down.speak(5)
	down.talker("101500001")
	b.expect(t, "voice ?>311 on 2801 encrypted: end of input", "voice ?>312 on 2802: end of input", "voice 101500001>? on ?: end of input")
}

func TestRegistrationsNameThePartiesOfAPrivateCall(t *testing.T) {
	b := newBand()
	control, up, down := b.carrier(67), b.carrier(64), b.carrier(6)
	up.coding.Mirrored = true
	up.tell(alice, "20 1101500001 15 12345678 0001 00 00")
	control.tell(alice, ackAlice)
	control.tell(bob, ackBob)
	control.tell(0x2003, "21 e4 1101500003 0a 0120")
	control.tell(bob, "32 1101500001")
	control.tell(alice, "31", connect)
	control.tell(bob, connect, "3e 83 21")
	down.speak(30)
	control.tell(bob, "0c 00")
	control.tell(alice, "0c 00")
	b.expect(t, "101500001 requested", "101500001 accepted", "101500002 accepted", "101500003 refused RT registration disabled",
		"voice 101500001>101500002 on 2803 encrypted: normal")
}

func TestDataConnectionEndsOnItsOwnChannel(t *testing.T) {
	b := newBand()
	control, data := b.carrier(67), b.carrier(6)
	control.tell(alice, ackAlice, "64 00 0102030405060708 00 08 0001 0002 0003", "60 00 0af3 05 06")
	control.tell(bob, "63 00 0102030405060708 21", "62", "45 6869")
	data.tell(alice, "45 68656c6c6f", "48 6d")
	b.expect(t, "101500001 accepted", `D_DATA_MSG_DOWN ?>? "6869" encrypted`, `D_DATA_MSG_DOWN ?>? "hello"`,
		"data ?>101500001 on 2803: transmission inactivity", "data ?>? on ? encrypted: end of input")
}

func TestMessagesEmergenciesAndOrdersAreReportedOnce(t *testing.T) {
	b := newBand()
	control, down := b.carrier(67), b.carrier(6)
	control.tell(alice, ackAlice, "72 12345678")
	for _, c := range []*testCarrier{control, down, control} {
		c.say(mac.Datagram, 311, "49 00 0001 00", "4a 00 0001 00 6869", "4a 00 0002 21 6869")
		c.say(mac.Datagram, alice, "46 0102")
		c.broadcast("53 1101500002 0120", "5d 1101500001 01 07 00 112c")
	}
	control.broadcast("92 40 80 c1 07a12c0000 00", "55012c070af14b6a00", "56 0102")
	b.expect(t, "101500001 accepted", `D_TRAFFIC_DISABLED ?>101500001 ""`, `D_DATAGRAM ?>311 "hi"`, `D_DATAGRAM ?>311 "6869" encrypted`,
		`D_EXPLICIT_SHORT_DATA ?>101500001 "0102"`, `D_EMERGENCY_NOTIFICATION 101500002>? "" emergency`,
		`D_CRISIS_NOTIFICATION 101500001>? "" emergency`, "voice ?>300 on 2801 emergency: end of input", "voice ?>? on ? emergency: end of input")
}

func TestWhatCannotBeReadIsShownAndNotActedOn(t *testing.T) {
	b := newBand()
	b.carrier(67).tell(alice, "551137c8", "fe0102", "c5aabb", "0c00ff", "32 2000")
	var got []string
	for _, p := range b.pdus {
		got = append(got, p.Name+" "+p.Fields[4:].String())
	}
	if want := `D_GROUP_ACTIVATION error="reserved: PDU is cut short" hex=1137c8; UNKNOWN codop=254 hex=0102; ` +
		`D_INFORMATION_DELIVERY codop=197 hex=aabb; D_RELEASE cause=0 cause_name=normal hex=ff; ` +
		`D_CALL_SETUP error="calling_adr: PDU is not supported" hex=2000`; strings.Join(got, "; ") != want {
		t.Errorf("got %s", strings.Join(got, "; "))
	}
	b.expect(t, `D_INFORMATION_DELIVERY ?>? ""`)
}

func TestRandomTSDUsLeaveStateBounded(t *testing.T) {
	b, rng := newBand(), rand.NewChaCha8([32]byte{})
	c := b.carrier(67)
	for i := range 20000 {
		payload := make([]byte, 1+i%41)
		_, _ = rng.Read(payload)
		c.monitor.Handle(&mac.Message{Kind: mac.Kind(i % 2), Address: mac.Address(rng.Uint64()), Payload: payload})
		b.pdus = nil
	}
	if len(b.joiner.grants) > maxGrants || b.joiner.messages.Len() > maxRecent || len(c.monitor.cell.compositions) > maxCompositions {
		t.Errorf("%d grants and %d messages are held", len(b.joiner.grants), b.joiner.messages.Len())
	}
}
