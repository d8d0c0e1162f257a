//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

// QUARTERS takes a length in R1 and a turn in R6. It points R2 to R5 at the quarters
// of the input in R2, and leaves the bytes of one in R1. The inverse butterfly is the
// forward one with its second and fourth inputs swapped; R7 and R8 have them unswapped.
#define QUARTERS \
	LSL  $1, R1;         \
	ADD  R1, R2, R7;     \
	ADD  R1, R7, R4;     \
	ADD  R1, R4, R8;     \
	MOVW (R6), R6;       \
	CMP  $0, R6;         \
	CSEL GT, R7, R8, R3; \
	CSEL GT, R8, R7, R5

// BUTTERFLY leaves its outputs, before their twiddles, in V0, V2, V4 and V6.
#define BUTTERFLY \
	VLD2.P 32(R2), [V0.S4, V1.S4]; \
	VLD2.P 32(R3), [V2.S4, V3.S4]; \
	VLD2.P 32(R4), [V4.S4, V5.S4]; \
	VLD2.P 32(R5), [V6.S4, V7.S4]; \
	CADD(4, 0, 8);     \
	CSUB(4, 0, 10);    \
	CADD(6, 2, 12);    \
	CSUB(6, 2, 14);    \
	CADD(12, 8, 0);    \
	CSUB(12, 8, 4);    \
	FADD4S(15, 10, 2); \
	FSUB4S(14, 11, 3); \
	FSUB4S(15, 10, 6); \
	FADD4S(14, 11, 7)

// TWIDDLE takes its factors from V16, V18 and V20, and moves the last three outputs
// to V8, V10 and V12.
#define TWIDDLE \
	CMUL(16, 2, 8);  \
	CMUL(18, 4, 10); \
	CMUL(20, 6, 12)

// STORE_GROUPS writes the outputs of two lanes, one lane after the other.
#define STORE_GROUPS(zip) \
	zip    V1.S4, V0.S4, V24.S4;   \
	zip    V9.S4, V8.S4, V25.S4;   \
	zip    V11.S4, V10.S4, V26.S4; \
	zip    V13.S4, V12.S4, V27.S4; \
	VST4.P [V24.D2, V25.D2, V26.D2, V27.D2], 64(R0)

// With a stride of one, each lane is a group of its own.
// func radix4FirstVector(dst, src, twiddles []complex64, turn *complex64)
TEXT ·radix4FirstVector(SB), NOSPLIT, $0-80
	MOVD dst_base+0(FP), R0
	MOVD src_base+24(FP), R2
	MOVD src_len+32(FP), R1
	MOVD twiddles_base+48(FP), R9
	MOVD turn+72(FP), R6
	QUARTERS
	ADD  R1, R9, R10
	ADD  R1, R10, R11

loop:
	VLD2.P 32(R9), [V16.S4, V17.S4]
	VLD2.P 32(R10), [V18.S4, V19.S4]
	VLD2.P 32(R11), [V20.S4, V21.S4]
	BUTTERFLY
	TWIDDLE
	STORE_GROUPS(VZIP1)
	STORE_GROUPS(VZIP2)
	SUBS   $32, R1
	BNE    loop
	RET

// func radix4Vector(dst, src, twiddles []complex64, stride int, turn *complex64)
TEXT ·radix4Vector(SB), NOSPLIT, $0-88
	MOVD dst_base+0(FP), R0
	MOVD src_base+24(FP), R2
	MOVD src_len+32(FP), R1
	MOVD twiddles_base+48(FP), R9
	MOVD stride+72(FP), R12
	MOVD turn+80(FP), R6
	QUARTERS
	UDIV R12, R1, R7              // bytes from one power's twiddles to the next
	ADD  R7, R9, R10
	ADD  R7, R10, R11
	LSL  $3, R12

group:
	VLD2R.P 8(R9), [V16.S4, V17.S4]
	VLD2R.P 8(R10), [V18.S4, V19.S4]
	VLD2R.P 8(R11), [V20.S4, V21.S4]
	ADD     R12, R0, R6
	ADD     R12, R6, R7
	ADD     R12, R7, R8
	MOVD    R12, R13

column:
	BUTTERFLY
	TWIDDLE
	VST2.P [V0.S4, V1.S4], 32(R0)
	VST2.P [V8.S4, V9.S4], 32(R6)
	VST2.P [V10.S4, V11.S4], 32(R7)
	VST2.P [V12.S4, V13.S4], 32(R8)
	SUBS   $32, R13
	BNE    column
	MOVD   R8, R0
	SUBS   R12, R1
	BNE    group
	RET

// func radix4LastVector(data []complex64, turn *complex64)
TEXT ·radix4LastVector(SB), NOSPLIT, $0-32
	MOVD data_base+0(FP), R0
	MOVD data_len+8(FP), R1
	MOVD turn+24(FP), R6
	MOVD R0, R2
	QUARTERS
	MOVD R4, R6

loop:
	BUTTERFLY
	VST2.P [V0.S4, V1.S4], 32(R0)
	VST2.P [V2.S4, V3.S4], 32(R7)
	VST2.P [V4.S4, V5.S4], 32(R6)
	VST2.P [V6.S4, V7.S4], 32(R8)
	SUBS   $32, R1
	BNE    loop
	RET

// func radix2Vector(data []complex64)
TEXT ·radix2Vector(SB), NOSPLIT, $0-24
	MOVD data_base+0(FP), R0
	MOVD data_len+8(FP), R1
	ADD  R1<<2, R0, R2

loop:
	VLD1   (R0), [V0.S4, V1.S4]
	VLD1   (R2), [V2.S4, V3.S4]
	CADD(2, 0, 4)
	CSUB(2, 0, 6)
	VST1.P [V4.S4, V5.S4], 32(R0)
	VST1.P [V6.S4, V7.S4], 32(R2)
	SUBS   $8, R1
	BNE    loop
	RET
