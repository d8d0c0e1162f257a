//go:build !purego

#include "textflag.h"

// func fromInt8Vector(dst []float32, src []byte, flip uint32, offset float32)
TEXT ·fromInt8Vector(SB), NOSPLIT, $0-56
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         src_base+24(FP), SI
	VBROADCASTSS flip+48(FP), X4
	VBROADCASTSS offset+52(FP), Y5
	MOVL         $0x3C000000, AX     // 1/128
	VMOVD        AX, X6
	VBROADCASTSS X6, Y6

loop:
	VPXOR       (SI), X4, X0
	VPSRLDQ     $8, X0, X1
	VPMOVSXBD   X0, Y0
	VPMOVSXBD   X1, Y1
	VCVTDQ2PS   Y0, Y0
	VCVTDQ2PS   Y1, Y1
	VFMADD213PS Y5, Y6, Y0
	VFMADD213PS Y5, Y6, Y1
	VMOVUPS     Y0, (DI)
	VMOVUPS     Y1, 32(DI)
	ADDQ        $16, SI
	ADDQ        $64, DI
	SUBQ        $16, CX
	JNZ         loop
	VZEROUPPER
	RET

// func fromInt16Vector(dst []float32, src []byte, flip uint32)
TEXT ·fromInt16Vector(SB), NOSPLIT, $0-52
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         src_base+24(FP), SI
	VBROADCASTSS flip+48(FP), X4
	MOVL         $0x38000000, AX     // 1/32768
	VMOVD        AX, X6
	VBROADCASTSS X6, Y6

loop:
	VPXOR     (SI), X4, X0
	VPXOR     16(SI), X4, X1
	VPMOVSXWD X0, Y0
	VPMOVSXWD X1, Y1
	VCVTDQ2PS Y0, Y0
	VCVTDQ2PS Y1, Y1
	VMULPS    Y6, Y0, Y0
	VMULPS    Y6, Y1, Y1
	VMOVUPS   Y0, (DI)
	VMOVUPS   Y1, 32(DI)
	ADDQ      $32, SI
	ADDQ      $64, DI
	SUBQ      $16, CX
	JNZ       loop
	VZEROUPPER
	RET
