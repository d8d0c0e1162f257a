//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

// R4 and R5 point to the states before and after bit R7, and R6 is their size.
// BIT loads the bit's cost into V0 and V1 and its check, as an offset, into R8.
#define BIT \
	ADD   R7<<5, R1, R10;         \
	VLD1  (R10), [V0.S4, V1.S4];  \
	MOVBU (R2)(R7), R8;           \
	LSL   $5, R8;                 \
	ADD   R6, R4, R5;             \
	MOVD  $0, R9

// RIVALS loads from base the state at offset R9 into V2 and V3, and the one that the
// bit flips it to into V4 and V5.
#define RIVALS(base) \
	ADD  R9, base, R10;         \
	EOR  R8, R9, R11;           \
	ADD  base, R11;             \
	VLD1 (R10), [V2.S4, V3.S4]; \
	VLD1 (R11), [V4.S4, V5.S4]

// CHEAPER stores the cheaper rival at offset R9 from base, and moves on a state.
#define CHEAPER(base) \
	VADD V0.S4, V4.S4, V4.S4;   \
	VADD V1.S4, V5.S4, V5.S4;   \
	SMIN4S(4, 2, 2);            \
	SMIN4S(5, 3, 3);            \
	ADD  R9, base, R10;         \
	VST1 [V2.S4, V3.S4], (R10); \
	ADD  $32, R9;               \
	CMP  R6, R9

// func beliefsVector(beliefs, costs []Lanes, checks []uint8, scratch []Lanes, states int)
TEXT ·beliefsVector(SB), NOSPLIT, $0-104
	MOVD beliefs_base+0(FP), R0
	MOVD costs_base+24(FP), R1
	MOVD checks_base+48(FP), R2
	MOVD checks_len+56(FP), R3
	MOVD scratch_base+72(FP), R4
	MOVD states+96(FP), R6
	LSL  $5, R6
	SUB  $1, R3
	MOVD $0, R7
	MOVD $0x7FFFFFFF, R12

forward:
	CMP R3, R7
	BEQ backward
	BIT

forwardState:
	RIVALS(R4)
	CHEAPER(R5)
	BLO  forwardState
	MOVD R5, R4
	ADD  $1, R7
	B    forward

backward:
	BIT
	VDUP R12, V16.S4
	VDUP R12, V17.S4
	VDUP R12, V18.S4
	VDUP R12, V19.S4

backwardState:
	RIVALS(R5)
	ADD  R9, R4, R10
	VLD1 (R10), [V6.S4, V7.S4]
	VADD V6.S4, V2.S4, V20.S4
	VADD V7.S4, V3.S4, V21.S4
	VADD V6.S4, V4.S4, V22.S4
	VADD V7.S4, V5.S4, V23.S4
	SMIN4S(20, 16, 16)
	SMIN4S(21, 17, 17)
	SMIN4S(22, 18, 18)
	SMIN4S(23, 19, 19)
	CHEAPER(R4)
	BLO  backwardState
	VSUB V16.S4, V18.S4, V18.S4
	VSUB V17.S4, V19.S4, V19.S4
	ADD  R7<<5, R0, R10
	VST1 [V18.S4, V19.S4], (R10)
	SUB  R6, R4
	SUBS $1, R7
	BGE  backward
	RET
