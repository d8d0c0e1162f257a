package kernel

// Polyphase positions are fixed-point numbers of input samples.
const (
	FractionBits = 32
	PhaseBits    = 7
	// TapMultiple divides the number of floats in each phase of a bank.
	TapMultiple = 16
)

// FIR sets dst[i] to the sum over k of taps[k] * src[i+k*stride].
func FIR(dst, src, taps []float32, stride int) {
	if len(dst) == 0 {
		return
	}
	_, _ = taps[0], src[len(dst)-1+(len(taps)-1)*stride]
	switch {
	case avx512 && (stride == 1 || stride == 2) && len(taps)*stride >= 2*avx512Floats:
		firSliding(dst, src, taps, stride)
	case avx512:
		firAVX512(dst, src, taps, stride, 1)
	case vector:
		firVector(dst, src, taps, stride)
	default:
		firPortable(dst, src, taps, stride)
	}
}

const avx512Floats = 16

func firSliding(dst, src, taps []float32, stride int) {
	whole, period := len(dst)&^(8*avx512Floats-1), avx512Floats/stride
	if whole > 0 {
		firSlidingAVX512(dst[:whole], src, taps, stride, period)
	}
	if whole < len(dst) {
		firAVX512(dst[whole:], src[whole:], taps, stride, period)
	}
}

func firPortable(dst, src, taps []float32, stride int) {
	for i := range dst {
		var sum float32
		for k, tap := range taps {
			sum += tap * src[i+k*stride]
		}
		dst[i] = sum
	}
}

// Polyphase filters src at position, position+step and so on, with the phase of
// bank that the fraction selects. A sample is lanes floats: 1, or 2 for complex
// samples, in which case the bank holds each tap twice.
func Polyphase(dst, src, bank []float32, lanes int, position, step uint64) {
	if len(dst) == 0 {
		return
	}
	last := position + step*uint64(len(dst)/lanes-1)
	_, _ = bank[TapMultiple<<PhaseBits-1], src[int(last>>FractionBits)*lanes+len(bank)>>PhaseBits-1]
	switch {
	case avx512:
		polyphaseInFours(dst, src, bank, lanes, position, step)
	case vector:
		polyphaseVector(dst, src, bank, lanes, position, step)
	default:
		polyphasePortable(dst, src, bank, lanes, position, step)
	}
}

func polyphaseInFours(dst, src, bank []float32, lanes int, position, step uint64) {
	whole := len(dst) &^ (4*lanes - 1)
	if whole > 0 {
		polyphaseAVX512(dst[:whole], src, bank, lanes, position, step)
	}
	for i := whole; i < len(dst); i += lanes {
		var alike [8]float32
		polyphaseAVX512(alike[:4*lanes], src, bank, lanes, position+step*uint64(i/lanes), 0)
		copy(dst[i:], alike[:lanes])
	}
}

func polyphasePortable(dst, src, bank []float32, lanes int, position, step uint64) {
	length := len(bank) >> PhaseBits
	for i := 0; i < len(dst); i += lanes {
		phase := int(position >> (FractionBits - PhaseBits) & (1<<PhaseBits - 1))
		taps := bank[phase*length:][:length]
		window := src[int(position>>FractionBits)*lanes:][:length]
		var even, odd float32
		for k := 0; k+1 < len(taps); k += 2 {
			even += taps[k] * window[k]
			odd += taps[k+1] * window[k+1]
		}
		if lanes == 1 {
			dst[i] = even + odd
		} else {
			dst[i], dst[i+1] = even, odd
		}
		position += step
	}
}
