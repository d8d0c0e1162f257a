package dmr

import (
	"slices"
	"testing"

	phy "github.com/trunkwave/trunkwave/phy/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

var groupLC = fromHex("000000 000009 0003e9")

func superframe(lc fec.Bits) []fec.Bits {
	return must(station.Encode(&Message{Kind: EmbeddedLC, Bits: lc, Payload: randomBits(6*voiceBits, seeded(4))}))
}

// multiBlock is an MBC whose continuations have their last block flags.
func multiBlock(continuations int) *Message {
	m := &Message{Kind: MBC, Bits: fromHex("3100fff00003e90007d2"), Payload: randomBits(continuations*blockBits-16, seeded(5))}
	for i := range continuations {
		m.Payload[i*blockBits] = uint8((i + 1) / continuations)
	}
	return m
}

func TestEveryKindFromEverySender(t *testing.T) {
	rng := seeded(1)
	sent := []*Message{
		{Kind: CSBK, Bits: randomBits(controlBits, rng)}, multiBlock(3), {Kind: USBD, Bits: randomBits(controlBits, rng)},
		{Kind: Packet, Bits: fromHex("00000003e90007d2031a"), Payload: randomBits(4*blockBits-16, rng)},
		{Kind: VoiceHeader, Bits: groupLC}, {Kind: PIHeader, Bits: randomBits(controlBits, rng)},
		{Kind: EmbeddedLC, Bits: groupLC, Payload: randomBits(6*voiceBits, rng)}, {Kind: Terminator, Bits: groupLC},
	}
	for source, want := range map[phy.Source]Message{
		phy.BaseStation: {Link: Outbound, Slot: 2}, phy.Mobile: {Link: Inbound},
		phy.DirectSlot1: {Link: Direct, Slot: 1}, phy.DirectSlot2: {Link: Direct, Slot: 2},
	} {
		downlink := must(NewDownlink(testColour, RateHalf))
		var slots []phy.Slot
		for _, m := range sent {
			m.Slot = 2
			must(0, downlink.Send(m))
			for _, burst := range must(Encoder{Source: source, ColourCode: testColour}.Encode(m)) {
				if source == phy.BaseStation {
					slots = append(slots, downlink.Next(), downlink.Next())
				} else {
					slots = append(slots, phy.Slot{Burst: burst}, phy.Slot{})
				}
			}
		}
		l := newListener().hearOnAir(slots, 20, rng)
		for _, m := range sent {
			m := *m
			if m.Kind == EmbeddedLC {
				var speech fec.Bits
				for _, voice := range l.of(Voice) {
					speech = append(speech, voice.Payload...)
				}
				if len(speech) != len(m.Payload) || differences(speech, m.Payload) > 5 {
					t.Errorf("source %d: the speech is not what was sent", source)
				}
				m.Payload = nil
			}
			if got := l.wantOnce(t, &m); got.Link != want.Link || got.Slot != want.Slot || got.ColourCode != testColour {
				t.Errorf("source %d, kind %d: link %d, slot %d, colour code %d", source, m.Kind, got.Link, got.Slot, got.ColourCode)
			}
		}
		if counts := l.Counts(); counts.FailedBlocks != 0 || !l.Confirmed() {
			t.Errorf("source %d: %+v", source, counts)
		}
	}
}

func TestShortLC(t *testing.T) {
	downlink, sent := must(NewDownlink(0, RateHalf)), &Message{Kind: ShortLC, Bits: fromHex("28400b50")[:shortLCBits]}
	must(0, downlink.Send(sent))
	var slots []phy.Slot
	for range 9 {
		slots = append(slots, downlink.Next())
	}
	newListener().hearOnAir(slots[1:], 20, seeded(1)).wantOnce(t, sent)
}

func TestAnMBCNeedsEveryBlock(t *testing.T) {
	for continuations := 1; continuations <= maxContinuations; continuations++ {
		bursts := must(station.Encode(multiBlock(continuations)))
		newListener().hear(bursts...).wantOnce(t, multiBlock(continuations))
		for i := range bursts {
			for _, spoilt := range []fec.Bits{nil, ruined(bursts[i])} {
				newListener().hear(slices.Replace(slices.Clone(bursts), i, i+1, spoilt)...).wantNone(t, MBC)
			}
		}
	}
}

func TestLateEntry(t *testing.T) {
	sent, bursts := &Message{Kind: EmbeddedLC, Bits: groupLC}, superframe(groupLC)
	if !newListener().hear(bursts[1:]...).wantOnce(t, sent).Certain {
		t.Error("a clean LC is not certain")
	}
	if newListener().hear(bursts[2:]...).wantOnce(t, sent).Certain {
		t.Error("an LC without its first quarter is certain")
	}
	newListener().hear(bursts[3:]...).hear(bursts...).wantOnce(t, sent)

	lostEMB := slices.Clone(bursts)
	lostEMB[2] = slices.Clone(bursts[2])
	insert(lostEMB[2], randomBits(16, seeded(1)), embField)
	newListener().hear(lostEMB...).wantOnce(t, sent)

	bursts[3][fragmentField.left] ^= 1
	bursts[3][fragmentField.left+1] ^= 1
	if newListener().hear(bursts...).wantOnce(t, sent).Certain {
		t.Error("an LC with two errors is certain")
	}
}

func TestFragmentsOfTwoTalkersMakeNoLC(t *testing.T) {
	rng := seeded(1)
	for range 500 {
		one, other := randomBits(lcBits, rng), randomBits(lcBits, rng)
		for cut := 2; cut <= 4; cut++ {
			for _, m := range newListener().hear(superframe(one)[:cut]...).hear(superframe(other)[cut:]...).of(EmbeddedLC) {
				if !slices.Equal(m.Bits, one) && !slices.Equal(m.Bits, other) {
					t.Fatalf("heard %s", m.Bits.Hex())
				}
			}
		}
	}
}

func TestReverseChannel(t *testing.T) {
	for command := range uint64(16) {
		sent := &Message{Kind: ReverseChannel, Bits: fec.Bits{}.AppendUint(command, 4)}
		alone := must(station.Encode(sent))[0]
		newListener().hearOnAir([]phy.Slot{{Burst: alone}}, 25, seeded(command)).wantOnce(t, sent)

		// Tables E.2 and E.10: the same fields, in place of a data or voice burst's centre.
		centre := slices.Concat(alone[:24], alone[72:])
		idle, voice := station.dataBurst(typeIdle, idleBits), superframe(groupLC)
		inData := slices.Clone(idle)
		copy(inData[phy.CentreStart:], centre)
		newListener().hear(idle, inData).wantOnce(t, sent)
		copy(voice[5][phy.CentreStart:], centre)
		newListener().hear(voice...).wantOnce(t, sent)
	}
}

func TestHyteraLCWithoutItsMask(t *testing.T) {
	block := slices.Clone(groupLC).AppendUint(uint64(rsParity(groupLC)), 24)
	l := newListener().hear(rawBurst(typeVoiceHeader, 0, block), rawBurst(typeTerminator, 0, block))
	l.wantOnce(t, &Message{Kind: VoiceHeader, Bits: groupLC})
	l.wantOnce(t, &Message{Kind: Terminator, Bits: groupLC})
}

func TestAForeignMaskIsProvenByTwoDifferentBlocks(t *testing.T) {
	masked := func(bits fec.Bits, mask uint32) fec.Bits {
		return rawBurst(typeCSBK, 0, slices.Clone(bits).AppendUint(uint64(crc16.Sum(bits)^mask), 16))
	}
	first, second := randomBits(controlBits, seeded(1)), randomBits(controlBits, seeded(2))
	l := newListener().hear(slices.Repeat([]fec.Bits{masked(first, 0x1234)}, 20)...)
	l.wantNone(t, CSBK)
	l.hear(masked(second, 0x1234)).wantOnce(t, &Message{Kind: CSBK, Bits: second})
	l.hear(masked(first, 0x4321), masked(first, 0x1234), masked(first, 0xA5A5))
	if heard := len(l.of(CSBK)); heard != 3 {
		t.Errorf("heard %d blocks, want those of the learnt and the standard mask", heard)
	}
}

func TestNoiseMakesNothing(t *testing.T) {
	rng := seeded(1)
	slots := make([]phy.Slot, 1000)
	for i := range slots[:500] {
		slots[i] = phy.Slot{CACH: randomBits(phy.CACHBits, rng), Burst: randomBits(phy.BurstBits, rng)}
		// A sync with nothing behind it is the hardest case.
		slots[i].Burst[phy.CentreStart:centreEnd].SetUint([]uint64{phy.BaseStation.DataSync(), phy.BaseStation.VoiceSync()}[i/2%2])
	}
	if l := newListener().hearOnAir(slots, 20, rng); len(l.messages) > 0 || len(l.blocks) > 0 || l.Confirmed() {
		t.Errorf("%d messages, %d blocks, %+v", len(l.messages), len(l.blocks), l.Counts())
	}
}

func TestEncoderRefusesWhatDoesNotFit(t *testing.T) {
	block := make(fec.Bits, controlBits)
	for name, m := range map[string]*Message{
		"short block": {Kind: CSBK, Bits: block[1:]}, "voice": {Kind: Voice}, "empty MBC": {Kind: MBC, Bits: block},
		"no speech": {Kind: EmbeddedLC, Bits: groupLC}, "long packet": {Kind: Packet, Bits: block, Payload: make(fec.Bits, 88)},
	} {
		if _, err := station.Encode(m); err == nil {
			t.Errorf("%s is encoded", name)
		}
	}
	if _, err := NewDownlink(16, RateHalf); err == nil {
		t.Error("colour code 16 is accepted")
	}
}
