//go:build !purego

package kernel

//go:noescape
func advance16AVX512(lead, metric []int32, soft []int16, weights *[2][32][2]int16)

//go:noescape
func multiplyAVX512(dst, a, b []complex64, scaleRe, scaleIm float32)

//go:noescape
func firAVX512(dst, src, taps []float32, stride, period int)

//go:noescape
func firSlidingAVX512(dst, src, taps []float32, stride, period int)

//go:noescape
func polyphaseAVX512(dst, src, bank []float32, lanes int, position, step uint64)

//go:noescape
func radix8FirstAVX512(dst, src, twiddles []complex64, turn *complex64)

//go:noescape
func radix8AVX512(dst, src, twiddles []complex64, stride int, turn *complex64)

//go:noescape
func radix8LastAVX512(data []complex64, turn *complex64)

//go:noescape
func radix4LastAVX512(data []complex64, turn *complex64)
