package fec

import (
	"encoding/binary"
	"math/bits"

	"github.com/trunkwave/trunkwave/internal/kernel"
)

// Soft is a received bit. Positive means 0, negative means 1 and zero is an
// erasure. The magnitude is proportional to the log-likelihood ratio within
// one block, and never exceeds [Certain].
type Soft int8

const (
	// Certain is the magnitude at which soft bits saturate.
	Certain Soft = 127
	// Nominal is the magnitude that a modem gives a bit received without noise.
	Nominal Soft = 32
)

// Quantize rounds and saturates a value on the scale of [Soft]. NaN becomes an
// erasure.
func Quantize(value float32) Soft {
	switch {
	case value >= float32(Certain):
		return Certain
	case value <= -float32(Certain):
		return -Certain
	case value > -float32(Certain):
		return Soft(int32(value+128.5) - 128)
	}
	return 0
}

// Bit is the hard decision. An erasure reads as 0.
func (s Soft) Bit() uint8 { return uint8(s) >> 7 }

// Weight is the magnitude.
func (s Soft) Weight() int { return max(int(s), -int(s)) }

// Harden writes the hard decision of each soft bit to dst.
func Harden(dst Bits, soft []Soft) {
	for ; len(soft) >= 8; dst, soft = dst[8:], soft[8:] {
		binary.LittleEndian.PutUint64(dst, binary.LittleEndian.Uint64(kernel.Bytes(soft))>>7&eachLow)
	}
	for i, s := range soft {
		dst[i] = s.Bit()
	}
}

// Soften writes each bit to dst at [Nominal] strength.
func Soften(dst []Soft, bits Bits) {
	for i, bit := range bits {
		dst[i] = Nominal - 2*Nominal*Soft(bit)
	}
}

// Quality says how well a decoded word fits the soft bits that it came from.
// A short check alone passes too much noise; these figures let the caller
// answer "no codeword".
type Quality struct {
	// Errors counts the soft bits that the decoder overruled.
	Errors int
	// Penalty is the summed weight of those bits.
	Penalty int
	// Weight is the summed weight of all the soft bits.
	Weight int
	// Margin is a lower bound on how much more penalty the next best word has.
	Margin int
}

// Doubt is the share of the received weight that the decoder overruled: 0 for
// a clean word, 1 when nothing was received.
func (q Quality) Doubt() float64 {
	if q.Weight == 0 {
		return 1
	}
	return float64(q.Penalty) / float64(q.Weight)
}

// Compare measures a codeword against soft bits. It leaves Margin zero.
func Compare(word Bits, soft []Soft) Quality {
	var q Quality
	for ; len(soft) >= 8; word, soft = word[8:], soft[8:] {
		eight := binary.LittleEndian.Uint64(kernel.Bytes(soft))
		all := weights(eight)
		q.Weight += sumOfBytes(all)
		if overruled := all & ((eight>>7&eachLow ^ binary.LittleEndian.Uint64(word)) * 0xFF); overruled != 0 {
			q.Penalty += sumOfBytes(overruled)
			q.Errors += bits.OnesCount64((overruled + ^uint64(eachHigh)) & eachHigh)
		}
	}
	for i, s := range soft {
		q = q.with(word[i], s)
	}
	return q
}

// with counts one more bit. It has no branch, which noise would make a poor guess of.
func (q Quality) with(bit uint8, s Soft) Quality {
	sign := -int(bit)
	agreement := int(s) ^ sign - sign
	overruled := agreement >> 8
	q.Weight += agreement ^ overruled - overruled
	q.Errors -= overruled
	q.Penalty -= agreement & overruled
	return q
}
