//go:build (amd64 || arm64) && !purego

package kernel

//go:noescape
func prefetchVector(samples []complex64)

//go:noescape
func phaseStepVector(dst []float32, src []complex64, constants *[8]float32, gain float32)

//go:noescape
func multiplyVector(dst, a, b []complex64, scaleRe, scaleIm float32)

//go:noescape
func addHannPowerVector(dst []float32, spectrum []complex64)

//go:noescape
func firVector(dst, src, taps []float32, stride int)

//go:noescape
func polyphaseVector(dst, src, bank []float32, lanes int, position, step uint64)

//go:noescape
func radix4FirstVector(dst, src, twiddles []complex64, turn *complex64)

//go:noescape
func radix4Vector(dst, src, twiddles []complex64, stride int, turn *complex64)

//go:noescape
func radix4LastVector(data []complex64, turn *complex64)

//go:noescape
func radix2Vector(data []complex64)

//go:noescape
func advance16Vector(lead, metric []int32, soft []int16, weights *[2][32][2]int16)

//go:noescape
func advance4Vector(lead, metric []int32, soft []int16, weights *[2][32][2]int16)

//go:noescape
func beliefsVector(beliefs, costs []Lanes, checks []uint8, scratch []Lanes, states int)

//go:noescape
func fromInt8Vector(dst []float32, src []byte, flip uint32, offset float32)

//go:noescape
func fromInt16Vector(dst []float32, src []byte, flip uint32)

//go:noescape
func extremesVector(lows, highs, src []float32)

//go:noescape
func greatestVector(values []float32) uint32

//go:noescape
func powerVector(dst []float32, src []complex64)

//go:noescape
func limitVector(values []float32, gain, limit float32)

//go:noescape
func decimateVector(dst, src []float32, taps *[4]float32, step int, offset float32)

//go:noescape
func sumLevelsVector(sums *LevelSums, levels, slopes, weights []float32, constants *[6]float32)

//go:noescape
func softDibitsVector(dst []int8, levels, weights []float32, constants *[5]float32)
