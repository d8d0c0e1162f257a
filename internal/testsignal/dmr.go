// Package testsignal makes the signals that tests, benchmarks and testdata use. It
// panics on bad arguments, which are mistakes in those callers.
package testsignal

import (
	"math/rand/v2"

	mac "github.com/trunkwave/trunkwave/mac/dmr"
	phy "github.com/trunkwave/trunkwave/phy/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Must returns value, and panics if err is set.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// RandomBits returns that many random bits.
func RandomBits(count int, rng *rand.Rand) fec.Bits {
	bits := make(fec.Bits, count)
	for i := range bits {
		bits[i] = uint8(rng.Uint32() & 1)
	}
	return bits
}

// RandomCSBK returns a control block with a random body, from a maker that no
// monitor knows.
func RandomCSBK(rng *rand.Rand) *mac.Message {
	const lastBlock, unassignedMaker = 0x80, 0x7B
	bits := RandomBits(80, rng)
	bits[:16].SetUint(lastBlock<<8 | unassignedMaker)
	return &mac.Message{Kind: mac.CSBK, Bits: bits}
}

// DMRDownlink returns the slots of a base station. next is asked for a message
// whenever slot 1 or 2 is free, and may return nil for an idle one.
func DMRDownlink(colourCode, count int, next func(index, slot int) *mac.Message) []phy.Slot {
	downlink := Must(mac.NewDownlink(colourCode, mac.RateHalf))
	slots := make([]phy.Slot, count)
	for i := range slots {
		for slot := i%2 + 1; downlink.Queued(slot) == 0; {
			m := next(i, slot)
			if m == nil {
				break
			}
			m.Slot = slot
			Must(0, downlink.Send(m))
		}
		slots[i] = downlink.Next()
	}
	return slots
}

// DMRControl returns the slots of a base station that sends only random control
// blocks, and those blocks as hexadecimal without their CRCs.
func DMRControl(count int, rng *rand.Rand) (slots []phy.Slot, sent []string) {
	slots = DMRDownlink(1, count, func(int, int) *mac.Message {
		m := RandomCSBK(rng)
		sent = append(sent, m.Bits.Hex())
		return m
	})
	return slots, sent
}

// DMRMobile returns the slots of a radio that sends messages in every other slot.
func DMRMobile(encoder mac.Encoder, messages ...*mac.Message) (slots []phy.Slot) {
	for _, m := range messages {
		for _, burst := range Must(encoder.Encode(m)) {
			slots = append(slots, phy.Slot{Burst: burst}, phy.Slot{})
		}
	}
	return slots
}

// DMRVoice returns a transmission of random vocoder bits under a full LC.
func DMRVoice(lc fec.Bits, superframes int, rng *rand.Rand) []*mac.Message {
	messages := []*mac.Message{{Kind: mac.VoiceHeader, Bits: lc}}
	for range superframes {
		messages = append(messages, &mac.Message{Kind: mac.EmbeddedLC, Bits: lc, Payload: RandomBits(6*216, rng)})
	}
	return append(messages, &mac.Message{Kind: mac.Terminator, Bits: lc})
}

// ModulateDMR returns slots as IQ of unit power.
func ModulateDMR(slots []phy.Slot, rate float64) []complex64 {
	modulator := phy.NewModulator(rate)
	var samples []complex64
	for _, slot := range slots {
		samples = modulator.Process(samples, slot)
	}
	return modulator.Process(samples, phy.Slot{})
}
