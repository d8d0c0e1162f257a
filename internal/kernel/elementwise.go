package kernel

import "math"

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

// atanConstants is read by the assembly, in this order.
var atanConstants = [...]float32{atan9, atan7, atan5, atan3, atan1, tiny, math.Pi / 2, math.Pi}

// PhaseStep sets dst[i] to gain times the angle from src[i] to src[i+1].
func PhaseStep(dst []float32, src []complex64, gain float32) {
	_ = src[len(dst)]
	if !vector {
		phaseStepPortable(dst, src, gain)
		return
	}
	whole := len(dst) &^ 7
	phaseStepVector(dst[:whole], src, &atanConstants, gain)
	if whole < len(dst) {
		var out [8]float32
		var in [9]complex64
		copy(in[:], src[whole:])
		phaseStepVector(out[:], in[:], &atanConstants, gain)
		copy(dst[whole:], out[:])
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

// Multiply sets dst[i] to a[i] * b[i] * scale. dst may be a or b.
func Multiply(dst, a, b []complex64, scale complex64) {
	a, b = a[:len(dst)], b[:len(dst)]
	if avx512 {
		multiplyAVX512(dst, a, b, real(scale), imag(scale))
		return
	}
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

func multiplyPortable(dst, a, b []complex64, scale complex64) {
	for i := range dst {
		dst[i] = mul(mul(a[i], b[i]), scale)
	}
}

// mul avoids the round trip through float64 that the * operator makes.
func mul(a, b complex64) complex64 {
	return complex(real(a)*real(b)-imag(a)*imag(b), real(a)*imag(b)+imag(a)*real(b))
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

func addHannPowerPortable(dst []float32, spectrum []complex64) {
	for i := range dst {
		sides := spectrum[i] + spectrum[i+2]
		re, im := real(spectrum[i+1])-0.5*real(sides), imag(spectrum[i+1])-0.5*imag(sides)
		dst[i] += re*re + im*im
	}
}
