package dmr

import (
	"testing"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

func TestAuthenticationMatchesTable615(t *testing.T) {
	key := Key{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16}
	if got := Authenticator(nil).answer(key, 0x7A17C0); got != 0xE8CA1D {
		t.Errorf("got %06X", got)
	}
	own := Authenticator(func(key Key, challenge uint32) uint32 { return challenge + uint32(key[1]) })
	radio := NewRadio(RadioConfig{ID: 7, Key: key, Authenticator: own})
	radio.answerChallenge(&Ahoy{Parties: Parties{Target: 7, Source: 100}}, radioInput{})
	answer := radio.Next(false).PDU.(*Ack)
	for algorithm, want := range map[*Authenticator]bool{&own: true, new(Authenticator): false} {
		network := NewController(ControllerConfig{Keys: map[Address]Key{7: key}, Authenticator: *algorithm})
		if got := (&transaction{network: network, challenge: 100}).authentic(answer); got != want || answer.Target != 102 {
			t.Errorf("the answer %d is accepted: %t", answer.Target, got)
		}
	}
}

// The example of 6.4.7.2.1: one frame in four, at offset 2.
func TestPowerSaveFrames(t *testing.T) {
	for counter, want := range map[int]bool{65: false, 66: true, 67: false, 68: false, 69: false, 70: true} {
		if powerSaveAwake(8*counter, 2, 2) != want || powerSaveAwake(8*counter+7, 2, 2) != want {
			t.Errorf("frame %d: want awake %t", counter, want)
		}
	}
}

func TestLongestCallTimersHaveTokens(t *testing.T) {
	timers := Parameters{}
	for _, p := range ParameterRanges() {
		timers[p.Name] = p.High
	}
	if got, want := timers.announced(), (CallTimers{510, 30, 4094, 4094}); got != want { // tables A.2 to A.4
		t.Errorf("got %v, want %v", got, want)
	}
}

// The header of a real radio's datagram has the same addresses and checksum.
func TestDatagramMatchesARealOne(t *testing.T) {
	packet := newPacket(Parties{Target: 0x0008FD, Source: 0x23380B}, false, make([]byte, 28), 0xFB41)
	bits, err := pdu.Encode(packet.PDU)
	// That one went to network 13, which takes 0x100 from its checksum.
	if want := "45000038fb410000401126490c23380b0c0008fd"; err != nil || bits[:160].Hex() != want {
		t.Errorf("got %s, %v; want %s", bits.Hex(), err, want)
	}
}
