//go:build !purego

#include "textflag.h"

// BRANCH gives the metrics of the branches at an offset in the weights, from the
// two pairs of soft bits.
#define BRANCH(offset, first, second, dst, scratch) \
	VPMADDWD offset(BX), first, dst;            \
	VPMADDWD (128+offset)(BX), second, scratch; \
	VPADDD   scratch, dst, dst

// func advance16Vector(lead, metric []int32, soft []int16, weights *[2][32][2]int16)
TEXT ·advance16Vector(SB), NOSPLIT, $0-80
	MOVQ      lead_base+0(FP), DI
	MOVQ      metric_base+24(FP), DX
	MOVQ      soft_base+48(FP), SI
	MOVQ      soft_len+56(FP), CX
	MOVQ      weights+72(FP), BX
	MOVQ      $0x0303020201010000, AX // each state leads to two
	VMOVQ     AX, X14
	VPMOVZXBD X14, Y14
	MOVQ      $0x0707060605050404, AX
	VMOVQ     AX, X15
	VPMOVZXBD X15, Y15
	VMOVDQU   (DX), Y0
	VMOVDQU   32(DX), Y1

step:
	VPBROADCASTD (SI), Y2
	VPBROADCASTD 4(SI), Y3
	BRANCH(0, Y2, Y3, Y4, Y8)
	BRANCH(32, Y2, Y3, Y5, Y8)
	BRANCH(64, Y2, Y3, Y6, Y8)
	BRANCH(96, Y2, Y3, Y7, Y8)
	VPERMD       Y0, Y14, Y8
	VPERMD       Y0, Y15, Y9
	VPERMD       Y1, Y14, Y10
	VPERMD       Y1, Y15, Y11
	VPADDD       Y8, Y4, Y4
	VPADDD       Y9, Y5, Y5
	VPADDD       Y10, Y6, Y6
	VPADDD       Y11, Y7, Y7
	VPMAXSD      Y6, Y4, Y0
	VPMAXSD      Y7, Y5, Y1
	VPSUBD       Y6, Y4, Y4
	VPSUBD       Y7, Y5, Y5
	VMOVDQU      Y4, (DI)
	VMOVDQU      Y5, 32(DI)
	ADDQ         $8, SI
	ADDQ         $64, DI
	SUBQ         $4, CX
	CMPQ         CX, $4
	JGE          step
	VMOVDQU      Y0, (DX)
	VMOVDQU      Y1, 32(DX)
	VZEROUPPER
	RET

// func advance4Vector(lead, metric []int32, soft []int16, weights *[2][32][2]int16)
TEXT ·advance4Vector(SB), NOSPLIT, $0-80
	MOVQ    lead_base+0(FP), DI
	MOVQ    metric_base+24(FP), DX
	MOVQ    soft_base+48(FP), SI
	MOVQ    soft_len+56(FP), CX
	MOVQ    weights+72(FP), BX
	VMOVDQU (DX), X0

step:
	VPBROADCASTD (SI), X2
	VPBROADCASTD 4(SI), X3
	BRANCH(0, X2, X3, X4, X8)
	BRANCH(16, X2, X3, X6, X8)
	VPSHUFD      $0x50, X0, X8
	VPSHUFD      $0xFA, X0, X10
	VPADDD       X8, X4, X4
	VPADDD       X10, X6, X6
	VPMAXSD      X6, X4, X0
	VPSUBD       X6, X4, X4
	VMOVDQU      X4, (DI)
	ADDQ         $8, SI
	ADDQ         $16, DI
	SUBQ         $4, CX
	CMPQ         CX, $4
	JGE          step
	VMOVDQU      X0, (DX)
	RET

// func advance16AVX512(lead, metric []int32, soft []int16, weights *[2][32][2]int16)
TEXT ·advance16AVX512(SB), NOSPLIT, $0-80
	MOVQ         lead_base+0(FP), DI
	MOVQ         metric_base+24(FP), DX
	MOVQ         soft_base+48(FP), SI
	MOVQ         soft_len+56(FP), CX
	MOVQ         weights+72(FP), BX
	MOVQ         $0x0303020201010000, AX
	VMOVQ        AX, X14
	MOVQ         $0x0707060605050404, AX
	VPINSRQ      $1, AX, X14, X14
	VPMOVZXBD    X14, Z14
	MOVL         $8, AX
	VPBROADCASTD AX, Z15
	VPADDD       Z14, Z15, Z15
	VMOVDQU32    (DX), Z0

step:
	VPBROADCASTD (SI), Z2
	VPBROADCASTD 4(SI), Z3
	BRANCH(0, Z2, Z3, Z4, Z8)
	BRANCH(64, Z2, Z3, Z6, Z8)
	VPERMD       Z0, Z14, Z8
	VPERMD       Z0, Z15, Z10
	VPADDD       Z8, Z4, Z4
	VPADDD       Z10, Z6, Z6
	VPMAXSD      Z6, Z4, Z0
	VPSUBD       Z6, Z4, Z4
	VMOVDQU32    Z4, (DI)
	ADDQ         $8, SI
	ADDQ         $64, DI
	SUBQ         $4, CX
	CMPQ         CX, $4
	JGE          step
	VMOVDQU32    Z0, (DX)
	VZEROUPPER
	RET
