//go:build !purego

#include "textflag.h"
#include "go_asm.h"

#define ZERO4(a, b, c, d) \
	VXORPS a, a, a; \
	VXORPS b, b, b; \
	VXORPS c, c, c; \
	VXORPS d, d, d

// func firAVX512(dst, src, taps []float32, stride int)
TEXT ·firAVX512(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ src_base+24(FP), SI
	MOVQ taps_base+48(FP), R8
	MOVQ taps_len+56(FP), R9
	MOVQ stride+72(FP), R10
	LEAQ (R8)(R9*4), R9
	SHLQ $2, R10

by64:
	MOVQ SI, AX
	MOVQ R8, BX
	ZERO4(Z0, Z1, Z2, Z3)
	CMPQ CX, $64
	JB   rest

tap:
	VBROADCASTSS (BX), Z8
	VFMADD231PS  (AX), Z8, Z0
	VFMADD231PS  64(AX), Z8, Z1
	VFMADD231PS  128(AX), Z8, Z2
	VFMADD231PS  192(AX), Z8, Z3
	ADDQ         R10, AX
	ADDQ         $4, BX
	CMPQ         BX, R9
	JB           tap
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

maskedTap:
	VBROADCASTSS (BX), Z8
	VFMADD231PS  (AX), Z8, K1, Z0
	VFMADD231PS  64(AX), Z8, K2, Z1
	VFMADD231PS  128(AX), Z8, K3, Z2
	VFMADD231PS  192(AX), Z8, K4, Z3
	ADDQ         R10, AX
	ADDQ         $4, BX
	CMPQ         BX, R9
	JB           maskedTap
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
