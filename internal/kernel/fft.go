package kernel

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

// Radix2 is the last pass of an FFT whose length is an odd power of two.
func Radix2(dst, src []complex64) {
	_, _ = src[7], dst[len(src)-1]
	if vector {
		radix2Vector(dst, src)
		return
	}
	radix2Portable(dst, src)
}

func radix2Portable(dst, src []complex64) {
	half := len(src) / 2
	for i := range half {
		a, b := src[i], src[i+half]
		dst[i], dst[i+half] = a+b, a-b
	}
}
