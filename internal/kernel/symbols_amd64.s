//go:build !purego

#include "textflag.h"

// func powerVector(dst []float32, src []complex64)
TEXT ·powerVector(SB), NOSPLIT, $0-48
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ src_base+24(FP), SI

loop:
	VMOVUPS (SI), Y0
	VMOVUPS 32(SI), Y1
	VMULPS  Y0, Y0, Y0
	VMULPS  Y1, Y1, Y1
	VHADDPS Y1, Y0, Y0
	VPERMPD $0xD8, Y0, Y0
	VMOVUPS Y0, (DI)
	ADDQ    $64, SI
	ADDQ    $32, DI
	SUBQ    $8, CX
	JNZ     loop
	VZEROUPPER
	RET

// func limitVector(values []float32, gain, limit float32)
TEXT ·limitVector(SB), NOSPLIT, $0-32
	MOVQ         values_base+0(FP), DI
	MOVQ         values_len+8(FP), CX
	VBROADCASTSS gain+24(FP), Y1
	VBROADCASTSS limit+28(FP), Y2
	VXORPS       Y3, Y3, Y3
	VSUBPS       Y2, Y3, Y3

loop:
	VMULPS  (DI), Y1, Y0
	VMAXPS  Y3, Y0, Y0
	VMINPS  Y2, Y0, Y0
	VMOVUPS Y0, (DI)
	ADDQ    $32, DI
	SUBQ    $8, CX
	JNZ     loop
	VZEROUPPER
	RET

// PRODUCTS has those of the window at SI in its low half, and in its high half those of
// the window four steps on.
#define PRODUCTS(x, y) \
	VMOVUPS     (SI), x;              \
	VINSERTF128 $1, (SI)(DX*4), y, y; \
	VMULPS      Y4, y, y;             \
	ADDQ        DX, SI

// func decimateVector(dst, src []float32, taps *[4]float32, step int, offset float32)
TEXT ·decimateVector(SB), NOSPLIT, $0-68
	MOVQ           dst_base+0(FP), DI
	MOVQ           dst_len+8(FP), CX
	MOVQ           src_base+24(FP), SI
	MOVQ           taps+48(FP), AX
	MOVQ           step+56(FP), DX
	VBROADCASTF128 (AX), Y4
	VBROADCASTSS   offset+64(FP), Y5
	SHLQ           $2, DX

loop:
	PRODUCTS(X0, Y0)
	PRODUCTS(X1, Y1)
	PRODUCTS(X2, Y2)
	PRODUCTS(X3, Y3)
	VHADDPS Y1, Y0, Y0
	VHADDPS Y3, Y2, Y2
	VHADDPS Y2, Y0, Y0
	VADDPS  Y5, Y0, Y0
	VMOVUPS Y0, (DI)
	LEAQ    (SI)(DX*4), SI
	ADDQ    $32, DI
	SUBQ    $8, CX
	JNZ     loop
	VZEROUPPER
	RET

// CONSTANT does op on y with the float at an offset from AX.
#define CONSTANT(op, offset, y, dst) \
	VBROADCASTSS offset(AX), Y15; \
	op           Y15, y, dst

// TOTALS leaves the sum of the lanes of each of a to d in the four lanes of x, a's low half.
#define TOTALS(a, b, c, d, x) \
	VHADDPS      b, a, a;    \
	VHADDPS      d, c, c;    \
	VHADDPS      c, a, a;    \
	VEXTRACTF128 $1, a, X15; \
	VADDPS       X15, x, x

// func sumLevelsVector(sums *LevelSums, levels, slopes, weights []float32, constants *[6]float32)
TEXT ·sumLevelsVector(SB), NOSPLIT, $0-88
	MOVQ sums+0(FP), DI
	MOVQ levels_base+8(FP), SI
	MOVQ levels_len+16(FP), CX
	MOVQ slopes_base+32(FP), BX
	MOVQ weights_base+56(FP), DX
	MOVQ constants+80(FP), AX
	XORL R8, R8
	VZEROALL

loop:
	// The level in Y10, its decision in Y11, its slope in Y12 and its weight in Y13.
	VMOVUPS  (SI)(R8*4), Y10
	VMOVUPS  (BX)(R8*4), Y12
	VMOVUPS  (DX)(R8*4), Y13
	CONSTANT(VMAXPS, 4, Y10, Y10)
	CONSTANT(VMINPS, 0, Y10, Y10)
	CONSTANT(VMINPS, 8, Y10, Y11)
	CONSTANT(VMAXPS, 12, Y11, Y11)
	CONSTANT(VMULPS, 16, Y11, Y11)
	VROUNDPS $9, Y11, Y11          // down
	VADDPS   Y11, Y11, Y11
	CONSTANT(VADDPS, 20, Y11, Y11)

	VADDPS      Y13, Y0, Y0
	VMULPS      Y13, Y10, Y14
	VADDPS      Y14, Y1, Y1
	VFMADD231PS Y14, Y10, Y4
	VFMADD231PS Y14, Y11, Y7
	VFMADD231PS Y14, Y12, Y8
	VMULPS      Y13, Y11, Y14
	VADDPS      Y14, Y2, Y2
	VFMADD231PS Y14, Y11, Y5
	VFMADD231PS Y14, Y12, Y9
	VMULPS      Y13, Y12, Y14
	VADDPS      Y14, Y3, Y3
	VFMADD231PS Y14, Y12, Y6
	ADDQ        $8, R8
	CMPQ        R8, CX
	JB          loop

	TOTALS(Y0, Y1, Y2, Y3, X0)
	TOTALS(Y4, Y5, Y6, Y7, X4)
	TOTALS(Y8, Y9, Y10, Y11, X8)
	VMOVUPS X0, (DI)
	VMOVUPS X4, 16(DI)
	VMOVSD  X8, 32(DI)
	VZEROUPPER
	RET

// func softDibitsVector(dst []int8, levels, weights []float32, constants *[5]float32)
TEXT ·softDibitsVector(SB), NOSPLIT, $0-80
	MOVQ         dst_base+0(FP), DI
	MOVQ         levels_base+24(FP), SI
	MOVQ         levels_len+32(FP), CX
	MOVQ         weights_base+48(FP), BX
	MOVQ         constants+72(FP), AX
	VBROADCASTSS (AX), Y8
	VBROADCASTSS 4(AX), Y9
	VBROADCASTSS 8(AX), Y10
	VBROADCASTSS 12(AX), Y11
	VBROADCASTSS 16(AX), Y12
	VPCMPEQD     Y13, Y13, Y13
	VPSRLD       $1, Y13, Y13

loop:
	// With the constant in this place, VMINPS and VMAXPS pass NaN on. It converts to
	// 0x80000000, whose low byte is zero.
	VMOVUPS      (SI), Y0
	VMULPS       (BX), Y8, Y2
	VANDPS       Y13, Y0, Y1
	VMINPS       Y0, Y9, Y0
	VMAXPS       Y0, Y10, Y0
	VSUBPS       Y1, Y11, Y1
	VMAXPS       Y1, Y12, Y1
	VMULPS       Y2, Y0, Y0
	VMULPS       Y2, Y1, Y1
	VCVTPS2DQ    Y0, Y0
	VCVTPS2DQ    Y1, Y1
	VPSLLD       $24, Y0, Y0
	VPSLLD       $24, Y1, Y1
	VPSRLD       $24, Y0, Y0
	VPSRLD       $16, Y1, Y1
	VPOR         Y1, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPACKUSDW    X1, X0, X0
	VMOVDQU      X0, (DI)
	ADDQ         $32, SI
	ADDQ         $32, BX
	ADDQ         $16, DI
	SUBQ         $8, CX
	JNZ          loop
	VZEROUPPER
	RET
