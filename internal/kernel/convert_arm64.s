//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

// FLOATS converts the sixteen words in V0 and V1, which have so many fraction bits,
// into V2 to V5.
#define FLOATS(bits) \
	SXTL4S(0, 2);        \
	SXTL2_4S(0, 3);      \
	SXTL4S(1, 4);        \
	SXTL2_4S(1, 5);      \
	SCVTF4S(bits, 2, 2); \
	SCVTF4S(bits, 3, 3); \
	SCVTF4S(bits, 4, 4); \
	SCVTF4S(bits, 5, 5)

// func fromInt8Vector(dst []float32, src []byte, flip uint32, offset float32)
TEXT ·fromInt8Vector(SB), NOSPLIT, $0-56
	MOVD  dst_base+0(FP), R0
	MOVD  dst_len+8(FP), R1
	MOVD  src_base+24(FP), R2
	MOVWU flip+48(FP), R3
	FMOVS offset+52(FP), F31
	VDUP  R3, V30.S4
	VDUP  V31.S[0], V31.S4

loop:
	VLD1.P 16(R2), [V1.B16]
	VEOR   V30.B16, V1.B16, V1.B16
	SXTL8H(1, 0)
	SXTL2_8H(1, 1)
	FLOATS(7)
	FADD4S(31, 2, 2)
	FADD4S(31, 3, 3)
	FADD4S(31, 4, 4)
	FADD4S(31, 5, 5)
	VST1.P [V2.S4, V3.S4, V4.S4, V5.S4], 64(R0)
	SUBS   $16, R1
	BNE    loop
	RET

// func fromInt16Vector(dst []float32, src []byte, flip uint32)
TEXT ·fromInt16Vector(SB), NOSPLIT, $0-52
	MOVD  dst_base+0(FP), R0
	MOVD  dst_len+8(FP), R1
	MOVD  src_base+24(FP), R2
	MOVWU flip+48(FP), R3
	VDUP  R3, V30.S4

loop:
	VLD1.P 32(R2), [V0.B16, V1.B16]
	VEOR   V30.B16, V0.B16, V0.B16
	VEOR   V30.B16, V1.B16, V1.B16
	FLOATS(15)
	VST1.P [V2.S4, V3.S4, V4.S4, V5.S4], 64(R0)
	SUBS   $16, R1
	BNE    loop
	RET
