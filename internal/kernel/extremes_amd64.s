//go:build !purego

#include "textflag.h"

// MAGNITUDES loads a run into Y0 to Y3, through the mask in Y15.
#define MAGNITUDES \
	VPAND (SI), Y15, Y0;   \
	VPAND 32(SI), Y15, Y1; \
	VPAND 64(SI), Y15, Y2; \
	VPAND 96(SI), Y15, Y3; \
	ADDQ  $128, SI

#define COMBINE(op, dst) \
	op Y1, Y0, dst; \
	op Y3, Y2, Y6;  \
	op Y6, dst, dst

// REDUCE leaves the extreme of y's lanes in the first of x, its low half.
#define REDUCE(op, y, x) \
	VEXTRACTI128 $1, y, X6;    \
	op           X6, x, x;     \
	VPSHUFD      $0x4E, x, X6; \
	op           X6, x, x;     \
	VPSHUFD      $0xB1, x, X6; \
	op           X6, x, x

// func extremesVector(lows, highs, src []float32)
TEXT ·extremesVector(SB), NOSPLIT, $0-72
	MOVQ     lows_base+0(FP), DI
	MOVQ     lows_len+8(FP), CX
	MOVQ     highs_base+24(FP), DX
	MOVQ     src_base+48(FP), SI
	VPCMPEQD Y15, Y15, Y15
	VPSRLD   $1, Y15, Y15

loop:
	MAGNITUDES
	COMBINE(VPMINUD, Y4)
	COMBINE(VPMAXUD, Y5)
	REDUCE(VPMINUD, Y4, X4)
	REDUCE(VPMAXUD, Y5, X5)
	VMOVD X4, (DI)
	VMOVD X5, (DX)
	ADDQ  $4, DI
	ADDQ  $4, DX
	DECQ  CX
	JNZ   loop
	VZEROUPPER
	RET

// func greatestVector(values []float32) uint32
TEXT ·greatestVector(SB), NOSPLIT, $0-28
	MOVQ     values_base+0(FP), SI
	MOVQ     values_len+8(FP), CX
	VPCMPEQD Y15, Y15, Y15
	VPSRLD   $1, Y15, Y15
	VPXOR    Y5, Y5, Y5

loop:
	MAGNITUDES
	COMBINE(VPMAXUD, Y4)
	VPMAXUD Y4, Y5, Y5
	SUBQ    $32, CX
	JNZ     loop
	REDUCE(VPMAXUD, Y5, X5)
	VMOVD   X5, AX
	MOVL    AX, ret+24(FP)
	VZEROUPPER
	RET
