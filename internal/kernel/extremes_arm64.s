//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

// MAGNITUDES loads a run from R2 into V0 to V7.
#define MAGNITUDES \
	VLD1.P 64(R2), [V0.S4, V1.S4, V2.S4, V3.S4]; \
	VLD1.P 64(R2), [V4.S4, V5.S4, V6.S4, V7.S4]; \
	FABS4S(0, 0); FABS4S(1, 1); FABS4S(2, 2); FABS4S(3, 3); \
	FABS4S(4, 4); FABS4S(5, 5); FABS4S(6, 6); FABS4S(7, 7)

// COMBINE leaves the extreme of each lane in V16.
#define COMBINE(op) \
	op V1.S4, V0.S4, V16.S4;   \
	op V3.S4, V2.S4, V17.S4;   \
	op V5.S4, V4.S4, V18.S4;   \
	op V7.S4, V6.S4, V19.S4;   \
	op V17.S4, V16.S4, V16.S4; \
	op V19.S4, V18.S4, V18.S4; \
	op V18.S4, V16.S4, V16.S4

// func extremesVector(lows, highs, src []float32)
TEXT ·extremesVector(SB), NOSPLIT, $0-72
	MOVD lows_base+0(FP), R0
	MOVD lows_len+8(FP), R1
	MOVD highs_base+24(FP), R3
	MOVD src_base+48(FP), R2

loop:
	MAGNITUDES
	COMBINE(VUMIN)
	UMINV4S(16, 20)
	COMBINE(VUMAX)
	UMAXV4S(16, 21)
	FMOVS.P F20, 4(R0)
	FMOVS.P F21, 4(R3)
	SUBS    $1, R1
	BNE     loop
	RET

// func greatestVector(values []float32) uint32
TEXT ·greatestVector(SB), NOSPLIT, $0-28
	MOVD  values_base+0(FP), R2
	MOVD  values_len+8(FP), R1
	VMOVI $0, V20.B16

loop:
	MAGNITUDES
	COMBINE(VUMAX)
	VUMAX V16.S4, V20.S4, V20.S4
	SUBS  $32, R1
	BNE   loop
	UMAXV4S(20, 20)
	FMOVS F20, ret+24(FP)
	RET
