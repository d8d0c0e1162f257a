package kernel

import "unsafe"

// The exported kernels check lengths, since assembly does not.

// Floats views complex samples as interleaved real and imaginary parts.
func Floats(samples []complex64) []float32 {
	return unsafe.Slice((*float32)(unsafe.Pointer(unsafe.SliceData(samples))), 2*len(samples))
}

// FIR sets dst[i] to the sum over k of taps[k] * src[i+k*stride].
func FIR(dst, src, taps []float32, stride int) {
	if len(dst) == 0 {
		return
	}
	_, _ = taps[0], src[len(dst)-1+(len(taps)-1)*stride]
	if vector {
		firVector(dst, src, taps, stride)
		return
	}
	firPortable(dst, src, taps, stride)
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
	if vector {
		polyphaseVector(dst, src, bank, lanes, position, step)
		return
	}
	polyphasePortable(dst, src, bank, lanes, position, step)
}

// PhaseStep sets dst[i] to gain times the angle from src[i] to src[i+1].
func PhaseStep(dst []float32, src []complex64, gain float32) {
	_ = src[len(dst)]
	if !vector {
		phaseStepPortable(dst, src, gain)
		return
	}
	whole := len(dst) &^ 7
	phaseStepVector(dst[:whole], src, gain)
	if whole < len(dst) {
		var out [8]float32
		var in [9]complex64
		copy(in[:], src[whole:])
		phaseStepVector(out[:], in[:], gain)
		copy(dst[whole:], out[:])
	}
}

// Multiply sets dst[i] to a[i] * b[i] * scale. dst may be a or b.
func Multiply(dst, a, b []complex64, scale complex64) {
	a, b = a[:len(dst)], b[:len(dst)]
	if !vector {
		multiplyPortable(dst, a, b, scale)
		return
	}
	whole := len(dst) &^ 3
	multiplyVector(dst[:whole], a, b, real(scale), imag(scale))
	if whole < len(dst) {
		var restA, restB [4]complex64
		copy(restA[:], a[whole:])
		copy(restB[:], b[whole:])
		multiplyVector(restA[:], restA[:], restB[:], real(scale), imag(scale))
		copy(dst[whole:], restA[:])
	}
}

// AddHannPower adds to dst[i] the power that bin i+1 of spectrum would have under
// a Hann window of mean 1. The length of dst is a multiple of 8.
func AddHannPower(dst []float32, spectrum []complex64) {
	_ = spectrum[len(dst)+1]
	if vector && len(dst)%8 == 0 {
		addHannPowerVector(dst, spectrum)
		return
	}
	addHannPowerPortable(dst, spectrum)
}

// Radix4 is one pass of a Stockham FFT, whose length is a power of two from 16
// up. stride is a power of 4. twiddles holds the first, then the second, then
// the third powers for each of the len(src)/4/stride groups.
func Radix4(dst, src, twiddles []complex64, stride int, inverse bool) {
	_, _, _ = src[15], dst[len(src)-1], twiddles[3*(len(src)/4/stride)-1]
	if !vector {
		radix4Portable(dst, src, twiddles, stride, inverse)
		return
	}
	// The sign bit to flip, after swapping the parts, to multiply by j or -j.
	turn := uint64(1) << 31
	if inverse {
		turn <<= 32
	}
	if stride == 1 {
		radix4FirstVector(dst, src, twiddles, turn)
		return
	}
	radix4Vector(dst, src, twiddles, stride, turn)
}

// Radix2 is the last pass of an FFT whose length is an odd power of two.
func Radix2(dst, src []complex64) {
	_, _ = src[7], dst[len(src)-1]
	if vector {
		radix2Vector(dst, src)
		return
	}
	radix2Portable(dst, src)
}
