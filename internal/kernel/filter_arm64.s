//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "neon_arm64.h"

// FIRST_TAP points R6 at the window and R7 at the taps.
#define FIRST_TAP \
	MOVD R2, R6; \
	MOVD R3, R7

// func firVector(dst, src, taps []float32, stride int)
TEXT ·firVector(SB), NOSPLIT, $0-80
	MOVD dst_base+0(FP), R0
	MOVD dst_len+8(FP), R1
	MOVD src_base+24(FP), R2
	MOVD taps_base+48(FP), R3
	MOVD taps_len+56(FP), R4
	MOVD stride+72(FP), R5
	ADD  R4<<2, R3, R4
	LSL  $2, R5

by32:
	CMP $32, R1
	BLT by4
	FIRST_TAP
	ADD $64, R6, R8
	CLEAR(V0, V1, V2, V3)
	CLEAR(V4, V5, V6, V7)

tap32:
	VLD1R.P 4(R7), [V8.S4]
	VLD1.P  (R6)(R5), [V16.S4, V17.S4, V18.S4, V19.S4]
	VLD1.P  (R8)(R5), [V20.S4, V21.S4, V22.S4, V23.S4]
	FMLA4S(8, 16, 0)
	FMLA4S(8, 17, 1)
	FMLA4S(8, 18, 2)
	FMLA4S(8, 19, 3)
	FMLA4S(8, 20, 4)
	FMLA4S(8, 21, 5)
	FMLA4S(8, 22, 6)
	FMLA4S(8, 23, 7)
	CMP     R4, R7
	BLO     tap32
	VST1.P  [V0.S4, V1.S4, V2.S4, V3.S4], 64(R0)
	VST1.P  [V4.S4, V5.S4, V6.S4, V7.S4], 64(R0)
	ADD     $128, R2
	SUB     $32, R1
	B       by32

by4:
	CMP   $4, R1
	BLT   by1
	FIRST_TAP
	VMOVI $0, V0.B16

tap4:
	VLD1R.P 4(R7), [V8.S4]
	VLD1.P  (R6)(R5), [V16.S4]
	FMLA4S(8, 16, 0)
	CMP     R4, R7
	BLO     tap4
	VST1.P  [V0.S4], 16(R0)
	ADD     $16, R2
	SUB     $4, R1
	B       by4

by1:
	CBZ   R1, done
	FIRST_TAP
	VMOVI $0, V0.B16

tap1:
	VLD1R.P 4(R7), [V8.S4]
	VLD1R.P (R6)(R5), [V16.S4]
	FMLA4S(8, 16, 0)
	CMP     R4, R7
	BLO     tap1
	FMOVS.P F0, 4(R0)
	ADD     $4, R2
	SUB     $1, R1
	B       by1

done:
	RET

// func polyphaseVector(dst, src, bank []float32, lanes int, position, step uint64)
TEXT ·polyphaseVector(SB), NOSPLIT, $0-96
	MOVD dst_base+0(FP), R0
	MOVD dst_len+8(FP), R1
	MOVD src_base+24(FP), R2
	MOVD bank_base+48(FP), R3
	MOVD bank_len+56(FP), R4
	MOVD lanes+72(FP), R5
	MOVD position+80(FP), R6
	MOVD step+88(FP), R7
	ADD  R1<<2, R0, R1
	LSR  $const_PhaseBits, R4
	LSL  $2, R4               // bytes in a phase
	LSL  $2, R5               // bytes in a sample

output:
	LSR  $const_FractionBits, R6, R8
	MADD R5, R2, R8, R8
	UBFX $(const_FractionBits-const_PhaseBits), R6, $const_PhaseBits, R9
	MADD R4, R3, R9, R9
	MOVD R4, R10
	CLEAR(V0, V1, V2, V3)

tap:
	VLD1.P 64(R8), [V16.S4, V17.S4, V18.S4, V19.S4]
	VLD1.P 64(R9), [V20.S4, V21.S4, V22.S4, V23.S4]
	FMLA4S(20, 16, 0)
	FMLA4S(21, 17, 1)
	FMLA4S(22, 18, 2)
	FMLA4S(23, 19, 3)
	SUBS   $64, R10
	BGT    tap
	FADD4S(1, 0, 0)
	FADD4S(3, 2, 2)
	FADD4S(2, 0, 0)
	VEXT   $8, V0.B16, V0.B16, V1.B16
	FADD4S(1, 0, 0)
	CMP    $4, R5
	BEQ    real
	FMOVD  F0, (R0)
	B      next

real:
	FADDP4S(0, 0, 0)
	FMOVS F0, (R0)

next:
	ADD R7, R6
	ADD R5, R0
	CMP R1, R0
	BLO output
	RET
