// Package kernel holds the hot loops. Each has a portable form, which defines
// it, and a vector form that is chosen at run time. A kernel gives each element
// the same result wherever it lies in the slice, so the way in which a stream is
// cut up never shows in the output.
package kernel

import "math"

// Polyphase positions are fixed-point numbers of input samples.
const (
	FractionBits = 32
	PhaseBits    = 7
	// TapMultiple divides the number of floats in each phase of a bank.
	TapMultiple = 16
)

// Odd minimax coefficients of atan on [0, 1]: Abramowitz and Stegun 4.4.49.
const (
	atan1 = 0.9998660
	atan3 = -0.3302995
	atan5 = 0.1801410
	atan7 = -0.0851330
	atan9 = 0.0208351
	// tiny keeps 0/0 out of the phase of silence.
	tiny = 1e-37
)

// mul avoids the round trip through float64 that the * operator makes.
func mul(a, b complex64) complex64 {
	return complex(real(a)*real(b)-imag(a)*imag(b), real(a)*imag(b)+imag(a)*real(b))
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

func phaseStepPortable(dst []float32, src []complex64, gain float32) {
	for i := range dst {
		turn := mul(src[i+1], complex(real(src[i]), -imag(src[i])))
		x, y := real(turn), imag(turn)
		absX, absY := max(x, -x), max(y, -y)
		ratio := min(absX, absY) / max(absX, absY, tiny)
		square := ratio * ratio
		angle := ratio * (atan1 + square*(atan3+square*(atan5+square*(atan7+square*atan9))))
		if absY > absX {
			angle = math.Pi/2 - angle
		}
		if x < 0 {
			angle = math.Pi - angle
		}
		if y < 0 {
			angle = -angle
		}
		dst[i] = angle * gain
	}
}

func multiplyPortable(dst, a, b []complex64, scale complex64) {
	for i := range dst {
		dst[i] = mul(mul(a[i], b[i]), scale)
	}
}

func addHannPowerPortable(dst []float32, spectrum []complex64) {
	for i := range dst {
		sides := spectrum[i] + spectrum[i+2]
		re, im := real(spectrum[i+1])-0.5*real(sides), imag(spectrum[i+1])-0.5*imag(sides)
		dst[i] += re*re + im*im
	}
}

func radix4Portable(dst, src, twiddles []complex64, stride int, inverse bool) {
	quarter := len(src) / 4
	groups := quarter / stride
	for p := range groups {
		w1, w2, w3 := twiddles[p], twiddles[groups+p], twiddles[2*groups+p]
		for q := range stride {
			in, out := p*stride+q, 4*p*stride+q
			a, b, c, d := src[in], src[in+quarter], src[in+2*quarter], src[in+3*quarter]
			turned := complex(imag(d)-imag(b), real(b)-real(d))
			if inverse {
				turned = -turned
			}
			dst[out] = (a + c) + (b + d)
			dst[out+stride] = mul(a-c-turned, w1)
			dst[out+2*stride] = mul((a+c)-(b+d), w2)
			dst[out+3*stride] = mul(a-c+turned, w3)
		}
	}
}

func radix2Portable(dst, src []complex64) {
	half := len(src) / 2
	for i := range half {
		a, b := src[i], src[i+half]
		dst[i], dst[i+half] = a+b, a-b
	}
}
