package kernel

import (
	"math"
	"math/bits"
)

// MinFFTSize is the size of the smallest transform.
const MinFFTSize = 16

// FFT is the plan of a Stockham transform, which needs no reordering pass. It is
// safe for concurrent use.
type FFT struct {
	size int
	// turn multiplies the swapped parts of a number to turn it a quarter of the way
	// round, in the transform's direction.
	turn complex64
	// twiddles has a table for each pass of radix, after which comes a last one of
	// lastRadix that needs none.
	twiddles         [][]complex64
	radix, lastRadix int
}

// NewFFT plans a transform whose size is a power of two from [MinFFTSize] up.
func NewFFT(size int, inverse bool) *FFT {
	if size < MinFFTSize || bits.OnesCount(uint(size)) != 1 {
		panic("kernel: wrong size for an FFT")
	}
	f, turns := &FFT{size: size, turn: 1 - 1i, radix: 4}, -1.0
	if inverse {
		f.turn, turns = -f.turn, 1
	}
	// Only AVX-512 has the registers for radix 8.
	if avx512 && size >= 64 {
		f.radix = 8
	}
	span := size
	for ; span > f.radix; span /= f.radix {
		groups := span / f.radix
		table := make([]complex64, (f.radix-1)*groups)
		for group := range groups {
			sin, cos := math.Sincos(2 * math.Pi * turns * float64(group) / float64(span))
			twiddle := complex128(1)
			for power := range f.radix - 1 {
				twiddle *= complex(cos, sin)
				table[f.twiddlePlace(group, groups, power, span == size)] = complex64(twiddle)
			}
		}
		f.twiddles = append(f.twiddles, table)
	}
	f.lastRadix = span
	return f
}

// twiddlePlace is where a pass looks for the factor of a group's output power+1.
func (f *FFT) twiddlePlace(group, groups, power int, first bool) int {
	switch {
	case f.radix == 4:
		return power*groups + group
	case first:
		return (group/8*7+power)*8 + group%8
	}
	return group*7 + power
}

// Transform writes the transform of src to dst, unscaled. No two of the slices may
// overlap.
func (f *FFT) Transform(dst, src, scratch []complex64) {
	src, dst = src[:f.size], dst[:f.size]
	out, spare := dst, scratch[:f.size]
	if len(f.twiddles)%2 == 0 {
		out, spare = spare, out
	}
	stride := 1
	for _, twiddles := range f.twiddles {
		switch {
		case f.radix == 8 && stride == 1:
			radix8FirstAVX512(out, src, twiddles, &f.turn)
		case f.radix == 8:
			radix8AVX512(out, src, twiddles, stride, &f.turn)
		case !vector:
			radix4Portable(out, src, twiddles, stride, real(f.turn))
		case stride == 1:
			radix4FirstVector(out, src, twiddles, &f.turn)
		default:
			radix4Vector(out, src, twiddles, stride, &f.turn)
		}
		src, out, spare, stride = out, spare, out, stride*f.radix
	}
	f.finish(dst)
}

// finish does the last pass, in place.
func (f *FFT) finish(data []complex64) {
	switch {
	case f.lastRadix == 8:
		radix8LastAVX512(data, &f.turn)
	case f.lastRadix == 4 && f.radix == 8:
		radix4LastAVX512(data, &f.turn)
	case f.lastRadix == 4 && vector:
		radix4LastVector(data, &f.turn)
	case f.lastRadix == 4:
		radix4Portable(data, data, []complex64{1, 1, 1}, len(data)/4, real(f.turn))
	case vector:
		radix2Vector(data)
	default:
		radix2Portable(data)
	}
}

func radix4Portable(dst, src, twiddles []complex64, stride int, sign float32) {
	quarter := len(src) / 4
	groups := quarter / stride
	for p := range groups {
		w1, w2, w3 := twiddles[p], twiddles[groups+p], twiddles[2*groups+p]
		for q := range stride {
			in, out := p*stride+q, 4*p*stride+q
			a, b, c, d := src[in], src[in+quarter], src[in+2*quarter], src[in+3*quarter]
			turned := complex(sign*(imag(b)-imag(d)), sign*(real(d)-real(b)))
			dst[out] = (a + c) + (b + d)
			dst[out+stride] = mul(a-c+turned, w1)
			dst[out+2*stride] = mul((a+c)-(b+d), w2)
			dst[out+3*stride] = mul(a-c-turned, w3)
		}
	}
}

func radix2Portable(data []complex64) {
	low, high := data[:len(data)/2], data[len(data)/2:]
	for i, a := range low {
		low[i], high[i] = a+high[i], a-high[i]
	}
}
