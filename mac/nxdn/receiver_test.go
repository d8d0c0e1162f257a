package nxdn

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

func randomBits(rng *rand.Rand, count int) fec.Bits {
	bits := make(fec.Bits, count)
	for i := range bits {
		bits[i] = uint8(rng.IntN(2))
	}
	return bits
}

// randomFrame fills each channel of a frame, and returns the blocks' names.
func randomFrame(rng *rand.Rand, lich LICH, typeD bool) (f Frame, names []string) {
	f = Frame{LICH: lich, TypeD: typeD, RAN: 37}
	format, _ := lich.layout(typeD)
	fill := func(channel Channel) fec.Bits {
		if channel == noChannel {
			return randomBits(rng, halfBits)
		}
		names = append(names, channel.String())
		if channels[channel].addressed {
			return randomBits(rng, channel.infoBits()-srBits)
		}
		return randomBits(rng, channel.infoBits())
	}
	if format.slow != noChannel {
		f.Slow = fill(format.slow)
	}
	if format.whole != noChannel {
		f.Whole = fill(format.whole)
	} else {
		f.Halves = [2]fec.Bits{fill(format.halves[0]), fill(format.halves[1])}
	}
	return f, names
}

// The values of table 5.2-2, and those that sdrtrunk and dsd-fme give Type-D.
var (
	classicLICH = []LICH{
		0x18, 0x08, 0x01, 0x03, 0x05,
		0x36, 0x34, 0x32, 0x30, 0x20, 0x2E, 0x28, 0x38, 0x37, 0x35, 0x33, 0x31, 0x21, 0x2F, 0x29, 0x39,
		0x77, 0x75, 0x73, 0x71, 0x61, 0x6F, 0x69, 0x79,
		0x56, 0x54, 0x52, 0x50, 0x40, 0x4E, 0x48, 0x58, 0x57, 0x55, 0x53, 0x51, 0x41, 0x4F, 0x49, 0x59,
	}
	typeDLICH = []LICH{0x76, 0x74, 0x72, 0x70, 0x6E, 0x68, 0x62, 0x60, 0x77, 0x75, 0x73, 0x71, 0x6F, 0x69, 0x63, 0x61}
)

func TestEveryFormatInBothDirections(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 0x100 {
		lich, typeD, listed := LICH(i&0x7F), i >= 0x80, classicLICH
		if typeD {
			listed = typeDLICH
		}
		if _, ok := lich.layout(typeD); ok != slices.Contains(listed, lich) {
			t.Errorf("LICH %#x, Type-D %v: defined is %v", lich, typeD, ok)
		} else if !ok {
			continue
		}
		air := newAir(t, phy.StandardSeed)
		sent, names := randomFrame(rng, lich, typeD)
		got := air.receive(air.encode(sent))
		if got == nil || got.LICH != lich || (got.Variant == TypeD) != typeD || len(got.Blocks) != len(names) {
			t.Errorf("LICH %#x, Type-D %v: got %+v", lich, typeD, got)
			continue
		}
		payloads := []fec.Bits{sent.Slow, sent.Whole, sent.Halves[0], sent.Halves[1]}
		for j, block := range got.Blocks {
			bits := block.Bits
			if channels[block.Channel].addressed {
				bits = bits[srBits:]
			}
			// A lone quarter of a superframe is the last, which this message leaves empty.
			quarter := block.Channel == SACCH && lich.inSuperframe()
			if block.Channel.String() != names[j] || block.Doubtful ||
				!quarter && !slices.ContainsFunc(payloads, func(p fec.Bits) bool { return slices.Equal(p, bits) }) {
				t.Errorf("LICH %#x: block %d is %+v, want %s", lich, j, block, names[j])
			}
		}
	}
}

// The checks are those that dsd-fme computes.
func TestSCCHCheck(t *testing.T) {
	for info, want := range map[string]uint32{
		"0010010100011000011001000": 0x65, "0001111100011000011001000": 0x58,
		"0000100000001111111110010": 0x00, "1100011101000100010001010": 0x46,
	} {
		if got := scchCode.crc.Sum(binary(info)); got != want {
			t.Errorf("%s has check %#x, want %#x", info, got, want)
		}
	}
}

// One message in 64 passes as both SCCH and SACCH, whichever it is.
func TestTypeDAndCompositeControlAreKeptApart(t *testing.T) {
	for _, typeD := range []bool{false, true} {
		rng := rand.New(rand.NewPCG(3, 3))
		air := newAir(t, phy.StandardSeed)
		for i := range 1500 {
			sent, _ := randomFrame(rng, RTCH2|Voice|Outbound, typeD)
			sent.Structure = 3
			if got := air.receive(air.encode(sent)); got == nil || (got.Variant == TypeD) != typeD {
				t.Fatalf("Type-D %v, frame %d: got %+v", typeD, i, got)
			}
		}
	}
}

func TestOwnSeedIsTriedBesideTheStandards(t *testing.T) {
	const own = 0x155
	rng := rand.New(rand.NewPCG(4, 4))
	for _, c := range []struct {
		sender, known int
		want          bool
	}{{own, own, true}, {phy.StandardSeed, own, true}, {own, phy.StandardSeed, false}} {
		sender, receiver := newAir(t, c.sender), newAir(t, c.known)
		for range 50 {
			frame, _ := randomFrame(rng, RDCH|Voice, false)
			receiver.receive(sender.encode(frame))
		}
		if passed := receiver.Counts().Blocks; receiver.Confirmed() != c.want || (passed == 50) != c.want {
			t.Errorf("%+v: confirmed %v after %d blocks", c, receiver.Confirmed(), passed)
		}
	}
}

// A control channel repeats itself, and would repeat a chance pass with it.
func TestNoUnknownSeedIsConfirmed(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for seed := 1; seed <= 511; seed++ {
		sender, receiver := newAir(t, seed), newAir(t, phy.StandardSeed)
		frame, _ := randomFrame(rng, []LICH{RDCH | Voice, RTCH | Single, Outbound}[seed%3], false)
		bits := sender.encode(frame)
		for range 8 {
			receiver.receive(bits)
		}
		if receiver.Confirmed() != (seed == phy.StandardSeed) {
			t.Errorf("seed %d: confirmed is %v", seed, receiver.Confirmed())
		}
	}
}

func TestADoubtfulBlockNeedsASecond(t *testing.T) {
	air := newAir(t, phy.StandardSeed)
	bits := air.encode(Frame{LICH: RDCH | Voice, RAN: 9, Slow: unhex(t, "01")})
	damaged := func() *Reception {
		frame := air.frame(bits)
		for _, i := range []int{3, 31} {
			frame.Body[lichBits+i] = -frame.Body[lichBits+i]
		}
		return air.Frame(frame)
	}
	if got := damaged(); got == nil || !got.Blocks[0].Doubtful || got.RAN != -1 {
		t.Fatalf("the first gave %+v", got)
	}
	if got := damaged(); got.Blocks[0].Doubtful || got.RAN != 9 {
		t.Errorf("the second gave %+v", got)
	}
	air.time += witnessSeconds + 1
	if got := damaged(); !got.Blocks[0].Doubtful || air.Confirmed() {
		t.Errorf("one long after gave %+v, confirmed %v", got, air.Confirmed())
	}
}

func TestTwoWeakHalvesMakeOneMessage(t *testing.T) {
	a, b := unhex(t, "01002003850001000000"), unhex(t, "01002003850002000000")
	for _, second := range []fec.Bits{a, b} {
		air := newAir(t, phy.StandardSeed)
		frame := air.frame(air.encode(Frame{LICH: RDCH, Halves: [2]fec.Bits{a, second}}))
		// A fade takes the end of one half and the start of the other.
		clear(frame.Body[lichBits+slowBits+halfBits-60:][:120])
		var got []string
		for _, message := range air.Frame(frame).Messages[1:] {
			got = append(got, message.Bits.Hex())
		}
		if same := slices.Equal(second, a); same && !slices.Equal(got, []string{a.Hex()}) || !same && got != nil {
			t.Errorf("with %s second: got %v", second.Hex(), got)
		}
	}
}

// UDCH2 and two FACCH1 pass the same checks, so only the LICH keeps the second
// half of user data from being read as a message.
func TestAFadedLICHDoesNotSplitUserData(t *testing.T) {
	air := newAir(t, phy.StandardSeed)
	sent, _ := randomFrame(rand.New(rand.NewPCG(7, 7)), RTCH2|FastControl|Outbound, true)
	frame := air.frame(air.encode(sent))
	for _, bit := range []int{3, 7} {
		frame.Body[2*bit] /= -4
	}
	got := air.Frame(frame)
	if len(got.Blocks) != 3 || got.Blocks[0].Doubtful || !got.Blocks[1].Doubtful || !got.Blocks[2].Doubtful {
		t.Errorf("got %+v", got.Blocks)
	}
}

func TestSuperframeNeedsFourFramesInARow(t *testing.T) {
	message := unhex(t, "0100200385000100ff")
	for _, c := range []struct {
		structures string
		want       int
	}{{"3210", 1}, {"10321032", 1}, {"32-10", 0}, {"32----10", 0}, {"3310", 0}, {"323210", 1}} {
		air, count := newAir(t, phy.StandardSeed), 0
		for _, structure := range c.structures {
			if structure == '-' {
				air.time += phy.Rate4800.FrameSeconds()
				continue
			}
			for _, got := range air.receive(air.encode(Frame{LICH: RTCH | Voice, Structure: uint8(structure - '0'), Slow: message})).Messages {
				if count++; !slices.Equal(got.Bits, message) {
					t.Errorf("%s gave %s", c.structures, got.Bits.Hex())
				}
			}
		}
		if count != c.want {
			t.Errorf("%s gave %d messages, want %d", c.structures, count, c.want)
		}
	}
}

func TestMessagesOfAFrame(t *testing.T) {
	a, b := unhex(t, "190000000000000001"), unhex(t, "100000000000000002")
	collision := Collision{Idle: true, Received: true, Echo: 0xBEEF}
	for _, c := range []struct {
		frame Frame
		want  string
	}{
		{Frame{LICH: Outbound, Structure: DualMessage, Whole: slices.Concat(a, b), Collision: collision}, "CAC:19 CAC:10"},
		{Frame{LICH: Outbound, Structure: SuperframeHead, Whole: a, Collision: collision}, "CAC:19"},
		{Frame{LICH: RDCH, Halves: [2]fec.Bits{a, a}}, "SACCH:00 FACCH1:19"},
		{Frame{LICH: RDCH, Halves: [2]fec.Bits{a, b}}, "SACCH:00 FACCH1:19 FACCH1:10"},
	} {
		air := newAir(t, phy.StandardSeed)
		got := air.receive(air.encode(c.frame))
		var names []string
		for _, message := range got.Messages {
			names = append(names, fmt.Sprint(message.Channel, ":", message.Bits[:8].Hex()))
		}
		if strings.Join(names, " ") != c.want || got.Collision != c.frame.Collision {
			t.Errorf("got %v and %+v, want %s", names, got.Collision, c.want)
		}
	}
}

func TestEncoderNamesWhatIsWrong(t *testing.T) {
	encoder := newAir(t, phy.StandardSeed).encoder
	for want, frame := range map[string]Frame{
		"LICH 0x46 is not defined":          {LICH: 0x46},
		"RAN 64":                            {LICH: RDCH, RAN: 64},
		"81 bits do not fit the 80 of FACC": {LICH: RDCH, Halves: [2]fec.Bits{make(fec.Bits, 81)}},
	} {
		if _, err := encoder.Append(nil, frame); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := NewEncoder(512); err == nil {
		t.Error("seed 512 was taken")
	}
}

func TestReceiveAllocatesNothing(t *testing.T) {
	air := newAir(t, phy.StandardSeed)
	sent, _ := randomFrame(rand.New(rand.NewPCG(6, 6)), RTCH2|Single|Outbound, true)
	frame := air.frame(air.encode(sent))
	if allocations := testing.AllocsPerRun(20, func() { air.Frame(frame) }); allocations != 0 {
		t.Errorf("%g allocations a frame", allocations)
	}
}
