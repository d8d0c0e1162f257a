//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

// func powerVector(dst []float32, src []complex64)
TEXT ·powerVector(SB), NOSPLIT, $0-48
	MOVD dst_base+0(FP), R0
	MOVD dst_len+8(FP), R1
	MOVD src_base+24(FP), R2

loop:
	VLD1.P 32(R2), [V0.S4, V1.S4]
	FMUL4S(0, 0, 0)
	FMUL4S(1, 1, 1)
	FADDP4S(1, 0, 0)
	VST1.P [V0.S4], 16(R0)
	SUBS   $4, R1
	BNE    loop
	RET

// func limitVector(values []float32, gain, limit float32)
TEXT ·limitVector(SB), NOSPLIT, $0-32
	MOVD  values_base+0(FP), R0
	MOVD  values_len+8(FP), R1
	FMOVS gain+24(FP), F1
	FMOVS limit+28(FP), F2
	VDUP  V1.S[0], V1.S4
	VDUP  V2.S[0], V2.S4
	FNEG4S(2, 3)

loop:
	VLD1   (R0), [V0.S4]
	FMUL4S(1, 0, 0)
	FMAXNM4S(3, 0, 0)
	FMIN4S(2, 0, 0)
	VST1.P [V0.S4], 16(R0)
	SUBS   $4, R1
	BNE    loop
	RET

// TOTALS leaves the sum of the lanes of each of four registers in the first.
#define TOTALS(first) \
	FADDP4S(first+1, first, first);     \
	FADDP4S(first+3, first+2, first+2); \
	FADDP4S(first+2, first, first)

// func decimateVector(dst, src []float32, taps *[4]float32, step int, offset float32)
TEXT ·decimateVector(SB), NOSPLIT, $0-68
	MOVD  dst_base+0(FP), R0
	MOVD  dst_len+8(FP), R1
	MOVD  src_base+24(FP), R2
	MOVD  taps+48(FP), R3
	MOVD  step+56(FP), R4
	FMOVS offset+64(FP), F5
	VLD1  (R3), [V4.S4]
	VDUP  V5.S[0], V5.S4
	LSL   $2, R4

loop:
	VLD1.P (R2)(R4), [V0.S4]
	VLD1.P (R2)(R4), [V1.S4]
	VLD1.P (R2)(R4), [V2.S4]
	VLD1.P (R2)(R4), [V3.S4]
	FMUL4S(4, 0, 0)
	FMUL4S(4, 1, 1)
	FMUL4S(4, 2, 2)
	FMUL4S(4, 3, 3)
	TOTALS(0)
	FADD4S(5, 0, 0)
	VST1.P [V0.S4], 16(R0)
	SUBS   $4, R1
	BNE    loop
	RET

// func sumLevelsVector(sums *LevelSums, levels, slopes, weights []float32, constants *[6]float32)
TEXT ·sumLevelsVector(SB), NOSPLIT, $0-88
	MOVD    sums+0(FP), R0
	MOVD    levels_base+8(FP), R2
	MOVD    levels_len+16(FP), R1
	MOVD    slopes_base+32(FP), R3
	MOVD    weights_base+56(FP), R4
	MOVD    constants+80(FP), R5
	VLD4R.P 16(R5), [V16.S4, V17.S4, V18.S4, V19.S4]
	VLD2R   (R5), [V20.S4, V21.S4]
	CLEAR(V0, V1, V2, V3)
	CLEAR(V4, V5, V6, V7)
	CLEAR(V8, V9, V10, V11)

loop:
	// The level in V10, its decision in V11, its slope in V12 and its weight in V13.
	VLD1.P 16(R2), [V10.S4]
	VLD1.P 16(R3), [V12.S4]
	VLD1.P 16(R4), [V13.S4]
	FMAXNM4S(17, 10, 10)
	FMIN4S(16, 10, 10)
	FMIN4S(18, 10, 11)
	FMAX4S(19, 11, 11)
	FMUL4S(20, 11, 11)
	FRINTM4S(11, 11)
	FADD4S(11, 11, 11)
	FADD4S(21, 11, 11)

	FADD4S(13, 0, 0)
	FMUL4S(13, 10, 14)
	FADD4S(14, 1, 1)
	FMLA4S(14, 10, 4)
	FMLA4S(14, 11, 7)
	FMLA4S(14, 12, 8)
	FMUL4S(13, 11, 14)
	FADD4S(14, 2, 2)
	FMLA4S(14, 11, 5)
	FMLA4S(14, 12, 9)
	FMUL4S(13, 12, 14)
	FADD4S(14, 3, 3)
	FMLA4S(14, 12, 6)
	SUBS $4, R1
	BNE  loop

	TOTALS(0)
	TOTALS(4)
	TOTALS(8)
	FMOVQ F0, (R0)
	FMOVQ F4, 16(R0)
	FMOVD F8, 32(R0)
	RET

// func softDibitsVector(dst []int8, levels, weights []float32, constants *[5]float32)
TEXT ·softDibitsVector(SB), NOSPLIT, $0-80
	MOVD    dst_base+0(FP), R0
	MOVD    levels_base+24(FP), R2
	MOVD    levels_len+32(FP), R1
	MOVD    weights_base+48(FP), R3
	MOVD    constants+72(FP), R4
	VLD4R.P 16(R4), [V16.S4, V17.S4, V18.S4, V19.S4]
	VLD1R   (R4), [V20.S4]

loop:
	// FMIN and FMAX pass NaN on, and it converts to zero.
	VLD1.P  16(R2), [V0.S4]
	VLD1.P  16(R3), [V2.S4]
	FMUL4S(16, 2, 2)
	FABS4S(0, 1)
	FMIN4S(17, 0, 0)
	FMAX4S(18, 0, 0)
	FSUB4S(1, 19, 1)
	FMAX4S(20, 1, 1)
	FMUL4S(2, 0, 0)
	FMUL4S(2, 1, 1)
	FCVTNS4S(0, 0)
	FCVTNS4S(1, 1)
	VSLI    $8, V1.S4, V0.S4
	VUZP1   V0.H8, V0.H8, V0.H8
	FMOVD.P F0, 8(R0)
	SUBS    $4, R1
	BNE     loop
	RET
