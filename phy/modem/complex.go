package modem

import "math"

// Go multiplies complex64 in double precision, which these avoid.

func mul(a, b complex64) complex64 {
	return complex(real(a)*real(b)-imag(a)*imag(b), real(a)*imag(b)+imag(a)*real(b))
}

// mulConj is a times the conjugate of b.
func mulConj(a, b complex64) complex64 {
	return complex(real(a)*real(b)+imag(a)*imag(b), imag(a)*real(b)-real(a)*imag(b))
}

func scale(a complex64, factor float32) complex64 { return complex(real(a)*factor, imag(a)*factor) }

// norm is the squared magnitude.
func norm(a complex64) float32 { return real(a)*real(a) + imag(a)*imag(a) }

func angle(a complex64) float64 { return math.Atan2(float64(imag(a)), float64(real(a))) }

func phasor(radians float64) complex64 {
	sin, cos := math.Sincos(radians)
	return complex(float32(cos), float32(sin))
}
