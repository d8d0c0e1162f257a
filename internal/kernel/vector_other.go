//go:build !amd64 || purego

package kernel

// The dispatch never reaches these while vector is false.

func phaseStepVector([]float32, []complex64, *[8]float32, float32) {}
func firVector(_, _, _ []float32, _ int)                           {}
func polyphaseVector(_, _, _ []float32, _ int, _, _ uint64)        {}
func multiplyVector(_, _, _ []complex64, _, _ float32)             {}
func addHannPowerVector([]float32, []complex64)                    {}
func radix4FirstVector(_, _, _ []complex64, _ uint64)              {}
func radix4Vector(_, _, _ []complex64, _ int, _ uint64)            {}
func radix2Vector(_, _ []complex64)                                {}
func advance16Vector(_, _ []int32, _ []Step, _ *[2][32][2]int16)   {}
func advance4Vector(_, _ []int32, _ []Step, _ *[2][32][2]int16)    {}
