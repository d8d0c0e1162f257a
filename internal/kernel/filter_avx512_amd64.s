//go:build !purego

#include "textflag.h"
#include "go_asm.h"

#define ZERO4(a, b, c, d) \
	VXORPS a, a, a; \
	VXORPS b, b, b; \
	VXORPS c, c, c; \
	VXORPS d, d, d

// Both FIRs take the taps in rounds: every period-th from the first, then from the second,
// and so on. In a round AX points at the window and BX at the tap.
#define FIR_ARGUMENTS \
	MOVQ  dst_base+0(FP), DI;   \
	MOVQ  dst_len+8(FP), CX;    \
	MOVQ  src_base+24(FP), SI;  \
	MOVQ  taps_base+48(FP), R8; \
	MOVQ  taps_len+56(FP), R9;  \
	MOVQ  stride+72(FP), R10;   \
	MOVQ  period+80(FP), R11;   \
	LEAQ  (R8)(R9*4), R9;       \
	SHLQ  $2, R10;              \
	MOVQ  R11, R12;             \
	IMULQ R10, R12;             \
	SHLQ  $2, R11

#define FIRST_ROUND \
	MOVQ SI, DX; \
	XORL R13, R13

#define START_ROUND \
	MOVQ DX, AX; \
	LEAQ (R8)(R13*1), BX

#define NEXT(tap, round) \
	ADDQ R12, AX;  \
	ADDQ R11, BX;  \
	CMPQ BX, R9;   \
	JB   tap;      \
	ADDQ R10, DX;  \
	ADDQ $4, R13;  \
	CMPQ R13, R11; \
	JB   round

#define SLIDE(next, window, sum) \
	VFMADD231PS window, Z8, sum; \
	VMOVAPS     next, window

// With a period that moves the window by one vector, a tap needs only one new load. That
// pays because nearly every load lies across two cache lines.
// func firSlidingAVX512(dst, src, taps []float32, stride, period int)
TEXT ·firSlidingAVX512(SB), NOSPLIT, $0-88
	FIR_ARGUMENTS

by128:
	ZERO4(Z0, Z1, Z2, Z3)
	ZERO4(Z4, Z5, Z6, Z7)
	FIRST_ROUND

round:
	START_ROUND
	VMOVUPS (AX), Z16
	VMOVUPS 64(AX), Z17
	VMOVUPS 128(AX), Z18
	VMOVUPS 192(AX), Z19
	VMOVUPS 256(AX), Z20
	VMOVUPS 320(AX), Z21
	VMOVUPS 384(AX), Z22

tap:
	VBROADCASTSS (BX), Z8
	VMOVUPS      448(AX), Z23
	SLIDE(Z17, Z16, Z0)
	SLIDE(Z18, Z17, Z1)
	SLIDE(Z19, Z18, Z2)
	SLIDE(Z20, Z19, Z3)
	SLIDE(Z21, Z20, Z4)
	SLIDE(Z22, Z21, Z5)
	SLIDE(Z23, Z22, Z6)
	VFMADD231PS  Z23, Z8, Z7
	NEXT(tap, round)
	VMOVUPS      Z0, (DI)
	VMOVUPS      Z1, 64(DI)
	VMOVUPS      Z2, 128(DI)
	VMOVUPS      Z3, 192(DI)
	VMOVUPS      Z4, 256(DI)
	VMOVUPS      Z5, 320(DI)
	VMOVUPS      Z6, 384(DI)
	VMOVUPS      Z7, 448(DI)
	ADDQ         $512, SI
	ADDQ         $512, DI
	SUBQ         $128, CX
	JNZ          by128
	VZEROUPPER
	RET

// func firAVX512(dst, src, taps []float32, stride, period int)
TEXT ·firAVX512(SB), NOSPLIT, $0-88
	FIR_ARGUMENTS

by64:
	ZERO4(Z0, Z1, Z2, Z3)
	CMPQ CX, $64
	JB   rest
	FIRST_ROUND

round:
	START_ROUND

tap:
	VBROADCASTSS (BX), Z8
	VFMADD231PS  (AX), Z8, Z0
	VFMADD231PS  64(AX), Z8, Z1
	VFMADD231PS  128(AX), Z8, Z2
	VFMADD231PS  192(AX), Z8, Z3
	NEXT(tap, round)
	VMOVUPS      Z0, (DI)
	VMOVUPS      Z1, 64(DI)
	VMOVUPS      Z2, 128(DI)
	VMOVUPS      Z3, 192(DI)
	ADDQ         $256, SI
	ADDQ         $256, DI
	SUBQ         $64, CX
	JNZ          by64
	VZEROUPPER
	RET

rest:
	MOVQ     $1, DX
	SHLQ     CX, DX
	DECQ     DX
	KMOVQ    DX, K1
	KSHIFTRQ $16, K1, K2
	KSHIFTRQ $32, K1, K3
	KSHIFTRQ $48, K1, K4
	FIRST_ROUND

maskedRound:
	START_ROUND

maskedTap:
	VBROADCASTSS (BX), Z8
	VFMADD231PS  (AX), Z8, K1, Z0
	VFMADD231PS  64(AX), Z8, K2, Z1
	VFMADD231PS  128(AX), Z8, K3, Z2
	VFMADD231PS  192(AX), Z8, K4, Z3
	NEXT(maskedTap, maskedRound)
	VMOVUPS      Z0, K1, (DI)
	VMOVUPS      Z1, K2, 64(DI)
	VMOVUPS      Z2, K3, 128(DI)
	VMOVUPS      Z3, K4, 192(DI)
	VZEROUPPER
	RET

#define ACCUMULATE(window, taps, sum) \
	VMOVUPS     (taps)(CX*1), Z4; \
	VFMADD231PS (window)(CX*1), Z4, sum

// FOLD adds the quarters of a and b that two selections pick, into a.
#define FOLD(first, second, a, b) \
	VSHUFF64X2 first, b, a, Z4; \
	VSHUFF64X2 second, b, a, a; \
	VADDPS     Z4, a, a

// Four outputs at a time share the work of summing their lanes.
// func polyphaseAVX512(dst, src, bank []float32, lanes int, position, step uint64)
TEXT ·polyphaseAVX512(SB), NOSPLIT, $8-96
	MOVQ  dst_base+0(FP), DI
	MOVQ  dst_len+8(FP), AX
	MOVQ  src_base+24(FP), SI
	MOVQ  bank_len+56(FP), R9
	MOVQ  position+80(FP), R11
	LEAQ  (DI)(AX*4), AX
	MOVQ  AX, end-8(SP)
	SHRQ  $const_PhaseBits, R9
	SHLQ  $2, R9               // bytes in a phase
	MOVL  $0x3333, AX
	KMOVW AX, K1
	MOVL  $0x1111, AX
	KMOVW AX, K2

// LOCATE finds the window and the taps for the position in R11, and steps it on.
#define LOCATE(window, taps) \
	MOVQ  R11, window;                                \
	SHRQ  $const_FractionBits, window;                \
	IMULQ lanes+72(FP), window;                       \
	MOVL  R11, taps;                                  \
	SHRL  $(const_FractionBits-const_PhaseBits), taps; \
	IMULQ R9, taps;                                   \
	ADDQ  bank_base+48(FP), taps;                     \
	LEAQ  (SI)(window*4), window;                     \
	ADDQ  step+88(FP), R11

outputs:
	LOCATE(AX, BX)
	LOCATE(DX, R8)
	LOCATE(R10, R12)
	LOCATE(R13, R14)
	XORL CX, CX
	ZERO4(Z0, Z1, Z2, Z3)

tap:
	ACCUMULATE(AX, BX, Z0)
	ACCUMULATE(DX, R8, Z1)
	ACCUMULATE(R10, R12, Z2)
	ACCUMULATE(R13, R14, Z3)
	ADDQ        $64, CX
	CMPQ        CX, R9
	JB          tap
	FOLD($0x44, $0xEE, Z0, Z1)
	FOLD($0x44, $0xEE, Z2, Z3)
	FOLD($0x88, $0xDD, Z0, Z2)
	VUNPCKHPD   Z0, Z0, Z1
	VADDPS      Z1, Z0, Z0
	CMPQ        lanes+72(FP), $1
	JE          real
	VCOMPRESSPS Z0, K1, Z0
	VMOVUPS     Y0, (DI)
	ADDQ        $32, DI
	JMP         next

real:
	VMOVSHDUP   Z0, Z1
	VADDPS      Z1, Z0, Z0
	VCOMPRESSPS Z0, K2, Z0
	VMOVUPS     X0, (DI)
	ADDQ        $16, DI

next:
	CMPQ DI, end-8(SP)
	JB   outputs
	VZEROUPPER
	RET
