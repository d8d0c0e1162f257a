package tetrapol

import (
	"bytes"
	"encoding/hex"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/internal/corpus"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

// Blocks that were taken off the air, from tetrapol-kit and OnAir.
const (
	realSystemInfo = "7fff0300119000600215000a012101400072e100053b2533"
	realParity     = "7d98e20a158a2413"
	realActivation = "7fff033509551137c80af14b6a4e2c9e"
	realGroupList  = "7fff0300319246804b4c0010ffca0010ff760010056f001004640000fff10010ffc80000ff68001004810010fffc0010ff7b0010040027f2"
	realGroupIdle  = "7fff0305581289c8"
	realFree       = "7fffc300000049e4"
	realRCH        = "c000c000c0008f01"
	realPCH        = "28000000000000000137700070007000"
	realFill       = "700003ec7cd2090a"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func octets(text string) []byte { return must(hex.DecodeString(text)) }

// listener feeds a receiver one frame every 20 ms, and keeps all but the fill.
type listener struct {
	receiver *Receiver
	coding   phy.Coding
	time     float64
	doubtful bool
	messages []Message
}

func newListener() *listener {
	l := new(listener)
	l.receiver = NewReceiver(func(m *Message) {
		if kept := *m; m.Kind != Fill {
			kept.Payload, kept.References = bytes.Clone(m.Payload), bytes.Clone(m.References)
			l.messages = append(l.messages, kept)
		}
	})
	return l
}

func (l *listener) hear(frames ...phy.Frame) {
	for _, frame := range frames {
		l.receiver.Frame(&phy.Received{Frame: frame, Coding: l.coding, Time: l.time, Firm: !l.doubtful})
		l.miss(1)
	}
}

func (l *listener) miss(frames int) { l.time += float64(frames) * phy.FrameSeconds }

func (l *listener) hearBlock(block []byte) { l.hear(must(Frames(block, SDCH))...) }

func (l *listener) listen(c *ControlChannel, frames int) {
	for range frames {
		l.hear(c.Next())
	}
}

// on returns the frame numbers at which a channel's messages were complete.
func (l *listener) on(channel Channel) (numbers []int) {
	for _, m := range l.messages {
		if m.Channel == channel {
			numbers = append(numbers, int(m.Time/phy.FrameSeconds+0.5))
		}
	}
	return numbers
}

func controlChannel(t *testing.T, systemInfo []byte) *ControlChannel {
	c := new(ControlChannel)
	for range 4 {
		if err := c.Send(BCH, systemInfo); err != nil {
			t.Fatal(err)
		}
	}
	return c
}

func TestRealBlockHasItsRealParityFrameAndNumbers(t *testing.T) {
	frames := must(Frames(octets(realSystemInfo), BCH))
	var numbers []uint8
	for _, frame := range frames {
		numbers = append(numbers, frame.FN)
	}
	if !slices.Equal(numbers, []uint8{1, 2, 2, 1}) || hex.EncodeToString(frames[3].Payload()) != realParity {
		t.Errorf("FN %v and parity %x", numbers, frames[3].Payload())
	}
}

func TestRealBlocksAreRebuiltFromTheirMessages(t *testing.T) {
	for _, block := range []string{realSystemInfo, realActivation, realGroupList, realGroupIdle, realFree} {
		l := newListener()
		l.hearBlock(octets(block))
		m := l.messages[0]
		field := m.Payload
		if m.Kind == Datagram {
			field = must(Datagrams(m.TSAP, m.Priority, 0, m.Payload))[0]
		}
		if again := hex.EncodeToString(must(HDLC(m.Address, m.Control, field))); again != block {
			t.Errorf("rebuilt %s from %s", again, block)
		}
	}
}

func TestRealFillFrameHasPhase13(t *testing.T) {
	if frame := FillFrame(13); hex.EncodeToString(frame.Payload()) != realFill {
		t.Errorf("phase 13 is %x", frame.Payload())
	}
}

func TestEveryWrongBitFailsTheFCS(t *testing.T) {
	l := newListener()
	for bit := range 8 * len(realActivation) / 2 {
		block := octets(realActivation)
		block[bit/8] ^= 1 << (bit % 8)
		l.hearBlock(block)
	}
	if len(l.messages) != 0 {
		t.Errorf("delivered %+v", l.messages)
	}
}

func TestParityReplacesAnyOneFrameButNotTwo(t *testing.T) {
	for count := leastWithParity; count <= maxBlockFrames; count++ {
		tsdu := bytes.Repeat([]byte{0x46, 1, 2}, 30)[:count*phy.DataOctets-7]
		frames := must(Frames(must(HDLC(AllStations, UI, must(Datagrams(7, 0, 0, tsdu))[0])), SDCH))
		for first := range frames {
			for second := first; second < len(frames); second++ {
				l := newListener()
				l.hear(frames...)
				for i, frame := range frames {
					if i == first || i == second {
						l.miss(1)
					} else {
						l.hear(frame)
					}
				}
				l.hear(frames...)
				want := 2
				if first == second {
					want = 3
				}
				if len(l.messages) != want || !bytes.Equal(l.messages[1].Payload, tsdu) {
					t.Errorf("%d frames without %d and %d: %d messages, want %d", count, first, second, len(l.messages), want)
				}
			}
		}
	}
}

func TestParityReplacesADoubtfulFrameThatWasWrong(t *testing.T) {
	l := newListener()
	for i, frame := range must(Frames(octets(realGroupList), SDCH)) {
		if l.doubtful = i == 4; l.doubtful {
			frame.Octets[2] ^= 0x25
		}
		l.hear(frame)
	}
	if len(l.messages) != 1 || !bytes.Equal(l.messages[0].Payload, octets(realGroupList)[5:54]) {
		t.Errorf("delivered %+v", l.messages)
	}
}

func TestSuperframeSeparatesTheChannels(t *testing.T) {
	for configuration, paging := range map[byte][]int{0x60: {99, 199}, 0x64: {49, 99, 149, 199}} {
		tsdu := octets(realSystemInfo)[5:22]
		tsdu[2] = configuration
		c, l := controlChannel(t, must(HDLC(AllStations, UI, must(Datagrams(0, 0, 0, tsdu))[0]))), newListener()
		const lists = 21 // back to back, so that the other channels cut into them
		for range lists {
			_ = c.Send(SDCH, octets(realGroupList))
		}
		_, _ = c.Send(PCH, octets(realPCH)), c.Send(RCH, octets(realRCH)[:answerOctets])
		l.listen(c, 2*halfSuperframe)
		if !slices.Equal(l.on(BCH), []int{2, 102}) || !slices.Equal(l.on(PCH), paging) || len(l.on(SDCH)) != lists ||
			!slices.Equal(l.on(RCH), []int{14, 39, 64, 89, 114, 139, 164, 189}) {
			t.Errorf("BCH at %v, PCH at %v, RCH at %v, SDCH at %v", l.on(BCH), l.on(PCH), l.on(RCH), l.on(SDCH))
		}
	}
}

func TestAnRCHBeforeTheSuperframeIsKnownIsNoMessage(t *testing.T) {
	c, l := controlChannel(t, octets(realSystemInfo)), newListener()
	for range 10 {
		c.Next()
	}
	l.miss(10)
	_ = c.Send(RCH, []byte{0x21, 0x23, byte(UI), 0x05, 0x58, 0x12}) // as HDLC, D_GROUP_IDLE
	_ = c.Send(SDCH, octets(realGroupList))
	l.listen(c, 80)
	if len(l.messages) != 1 || len(l.messages[0].Payload) != 49 {
		t.Errorf("delivered %+v, want only the list that the RCH cut into", l.messages)
	}
}

func TestSuperframeCoastsThroughAFadeAndRecoversFromASlip(t *testing.T) {
	c, l := controlChannel(t, octets(realSystemInfo)), newListener()
	l.listen(c, 20)
	for range 90 {
		c.Next()
	}
	l.miss(90)
	l.listen(c, 20)
	c.Next() // a frame goes missing and leaves no gap
	l.listen(c, 99)
	if want := []int{14, 114, 213}; !slices.Equal(l.on(RCH), want) {
		t.Errorf("RCH at %v, want %v", l.on(RCH), want)
	}
}

func TestADoubtfulPCHIsDropped(t *testing.T) {
	c, l := controlChannel(t, octets(realSystemInfo)), newListener()
	l.listen(c, 99)
	l.doubtful = true
	l.listen(c, 1)
	if paging := l.on(PCH); paging != nil {
		t.Errorf("PCH at %v", paging)
	}
}

func TestTrafficChannelSeparatesSCHFromVCH(t *testing.T) {
	l, voice := newListener(), phy.Frame{Voice: true}
	sch := must(Frames(octets(realActivation), SCH))
	vch := must(Frames(must(HDLC(AllStations, UICD, octets("01a01123456789ffffffff"))), VCH))
	l.hear(voice, voice, voice, sch[0], vch[0], voice, sch[1], voice, vch[1])
	if !slices.Equal(l.on(SCH), []int{6}) || !slices.Equal(l.on(VCH), []int{8}) {
		t.Errorf("SCH at %v and VCH at %v", l.on(SCH), l.on(VCH))
	}
}

// The file was made by tetrapol-kit's encoder.
func TestAnotherEncodersControlChannelIsSeparated(t *testing.T) {
	l := newListener()
	frames := phy.NewReceiver(l.receiver.Frame)
	frames.Bits(corpus.Read(t, "tetrapol/synth_cch_vhf_scr21.bits"))
	frames.Flush()
	if bch, pch, rch := len(l.on(BCH)), len(l.on(PCH)), len(l.on(RCH)); bch != 6 || pch != 6 || rch != 24 {
		t.Errorf("%d BCH, %d PCH and %d RCH in 3 superframes", bch, pch, rch)
	}
}

func TestEncodersNameWhatDoesNotFit(t *testing.T) {
	errorOf := func(_ [][]byte, err error) error { return err }
	_, long := HDLC(AllStations, UI, make([]byte, maxInformation+1))
	_, ragged := Frames(make([]byte, 9), SDCH)
	var c ControlChannel
	for i, err := range []error{
		long, ragged, c.Send(VCH, octets(realFree)), c.Send(PCH, octets(realFree)), c.Send(BCH, octets(realActivation)),
		errorOf(Datagrams(16, 0, 0, []byte{1})), errorOf(Datagrams(0, 0, 0, make([]byte, maxDatagram+1))),
		errorOf(TPDUs(DT, 15, 0, nil)), errorOf(TPDUs(DT, 0, 0, make([]byte, maxBuffered+1))),
	} {
		if err == nil {
			t.Errorf("case %d was accepted", i)
		}
	}
}
