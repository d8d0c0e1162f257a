//go:build !(amd64 || arm64) || purego

package kernel

// Nothing reaches these while vector is false.

func prefetchVector(_ []complex64)                                         {}
func phaseStepVector(_ []float32, _ []complex64, _ *[8]float32, _ float32) {}
func multiplyVector(_, _, _ []complex64, _, _ float32)                     {}
func addHannPowerVector(_ []float32, _ []complex64)                        {}
func firVector(_, _, _ []float32, _ int)                                   {}
func polyphaseVector(_, _, _ []float32, _ int, _, _ uint64)                {}
func radix4FirstVector(_, _, _ []complex64, _ *complex64)                  {}
func radix4Vector(_, _, _ []complex64, _ int, _ *complex64)                {}
func radix4LastVector(_ []complex64, _ *complex64)                         {}
func radix2Vector(_ []complex64)                                           {}
func advance16Vector(_, _ []int32, _ []int16, _ *[2][32][2]int16)          {}
func advance4Vector(_, _ []int32, _ []int16, _ *[2][32][2]int16)           {}
func beliefsVector(_, _ []Lanes, _ []uint8, _ []Lanes, _ int)              {}
func fromInt8Vector(_ []float32, _ []byte, _ uint32, _ float32)            {}
func fromInt16Vector(_ []float32, _ []byte, _ uint32)                      {}
func extremesVector(_, _, _ []float32)                                     {}
func greatestVector(_ []float32) uint32                                    { return 0 }
func powerVector(_ []float32, _ []complex64)                               {}
func limitVector(_ []float32, _, _ float32)                                {}
func decimateVector(_, _ []float32, _ *[4]float32, _ int, _ float32)       {}
func sumLevelsVector(_ *LevelSums, _, _, _ []float32, _ *[6]float32)       {}
func softDibitsVector(_ []int8, _, _ []float32, _ *[5]float32)             {}
