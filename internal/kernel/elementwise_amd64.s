//go:build !purego

#include "textflag.h"
#include "complex_amd64.h"

// func phaseStepVector(dst []float32, src []complex64, constants *[8]float32, gain float32)
TEXT ·phaseStepVector(SB), NOSPLIT, $0-60
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         src_base+24(FP), SI
	MOVQ         constants+48(FP), BX
	VBROADCASTSS gain+56(FP), Y15
	VPCMPEQD     Y14, Y14, Y14
	VPSLLD       $31, Y14, Y14        // sign bits
	VBROADCASTSS 20(BX), Y13
	VBROADCASTSS 24(BX), Y12
	VBROADCASTSS 28(BX), Y11
	VXORPS       Y10, Y10, Y10
	SHRQ         $3, CX
	JZ           done

loop:
	// Split the earlier and the later samples into real and imaginary parts.
	VMOVUPS (SI), Y0
	VMOVUPS 8(SI), Y2
	VSHUFPS $0xDD, 32(SI), Y0, Y1
	VSHUFPS $0x88, 32(SI), Y0, Y0
	VSHUFPS $0xDD, 40(SI), Y2, Y3
	VSHUFPS $0x88, 40(SI), Y2, Y2

	// x in Y4 and y in Y5.
	VMULPS       Y0, Y2, Y4
	VFMADD231PS  Y1, Y3, Y4
	VMULPS       Y0, Y3, Y5
	VFNMADD231PS Y1, Y2, Y5

	// The angle within the first octant.
	VANDNPS      Y4, Y14, Y0
	VANDNPS      Y5, Y14, Y1
	VMINPS       Y0, Y1, Y2
	VMAXPS       Y0, Y1, Y3
	VMAXPS       Y13, Y3, Y3
	VDIVPS       Y3, Y2, Y2
	VMULPS       Y2, Y2, Y3
	VBROADCASTSS (BX), Y6
	VBROADCASTSS 4(BX), Y7
	VFMADD213PS  Y7, Y3, Y6
	VBROADCASTSS 8(BX), Y7
	VFMADD213PS  Y7, Y3, Y6
	VBROADCASTSS 12(BX), Y7
	VFMADD213PS  Y7, Y3, Y6
	VBROADCASTSS 16(BX), Y7
	VFMADD213PS  Y7, Y3, Y6
	VMULPS       Y2, Y6, Y6

	// Unfold it to the whole circle. Predicate 1 is "less than".
	VCMPPS    $1, Y1, Y0, Y2
	VSUBPS    Y6, Y12, Y7
	VBLENDVPS Y2, Y7, Y6, Y6
	VCMPPS    $1, Y10, Y4, Y2
	VSUBPS    Y6, Y11, Y7
	VBLENDVPS Y2, Y7, Y6, Y6
	VCMPPS    $1, Y10, Y5, Y2
	VANDPS    Y14, Y2, Y2
	VXORPS    Y2, Y6, Y6

	VMULPS  Y15, Y6, Y6
	VPERMPD $0xD8, Y6, Y6
	VMOVUPS Y6, (DI)
	ADDQ    $64, SI
	ADDQ    $32, DI
	DECQ    CX
	JNZ     loop

done:
	VZEROUPPER
	RET

// func multiplyVector(dst, a, b []complex64, scaleRe, scaleIm float32)
TEXT ·multiplyVector(SB), NOSPLIT, $0-80
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         a_base+24(FP), SI
	MOVQ         b_base+48(FP), BX
	VBROADCASTSS scaleRe+72(FP), Y4
	VBROADCASTSS scaleIm+76(FP), Y5
	SHRQ         $2, CX
	JZ           done

loop:
	VMOVUPS   (SI), Y0
	VMOVSLDUP (BX), Y1
	VMOVSHDUP (BX), Y2
	CMUL(Y1, Y2, Y0, Y3)
	CMUL(Y4, Y5, Y0, Y3)
	VMOVUPS   Y0, (DI)
	ADDQ      $32, SI
	ADDQ      $32, BX
	ADDQ      $32, DI
	DECQ      CX
	JNZ       loop

done:
	VZEROUPPER
	RET

// func addHannPowerVector(dst []float32, spectrum []complex64)
TEXT ·addHannPowerVector(SB), NOSPLIT, $0-48
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         spectrum_base+24(FP), SI
	MOVL         $0xBF000000, AX          // -0.5
	VMOVD        AX, X4
	VBROADCASTSS X4, Y4
	SHRQ         $3, CX
	JZ           done

loop:
	VMOVUPS     (SI), Y0
	VMOVUPS     32(SI), Y1
	VADDPS      16(SI), Y0, Y0
	VADDPS      48(SI), Y1, Y1
	VFMADD213PS 8(SI), Y4, Y0
	VFMADD213PS 40(SI), Y4, Y1
	VMULPS      Y0, Y0, Y0
	VMULPS      Y1, Y1, Y1
	VHADDPS     Y1, Y0, Y0
	VPERMPD     $0xD8, Y0, Y0
	VADDPS      (DI), Y0, Y0
	VMOVUPS     Y0, (DI)
	ADDQ        $64, SI
	ADDQ        $32, DI
	DECQ        CX
	JNZ         loop

done:
	VZEROUPPER
	RET

// func multiplyAVX512(dst, a, b []complex64, scaleRe, scaleIm float32)
TEXT ·multiplyAVX512(SB), NOSPLIT, $0-80
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         a_base+24(FP), SI
	MOVQ         b_base+48(FP), BX
	VBROADCASTSS scaleRe+72(FP), Z4
	VBROADCASTSS scaleIm+76(FP), Z5
	JMP          next

loop:
	VMOVUPS   (SI), Z0
	VMOVSLDUP (BX), Z1
	VMOVSHDUP (BX), Z2
	CMUL(Z1, Z2, Z0, Z3)
	CMUL(Z4, Z5, Z0, Z3)
	VMOVUPS   Z0, (DI)
	ADDQ      $64, SI
	ADDQ      $64, BX
	ADDQ      $64, DI

next:
	SUBQ      $8, CX
	JGE       loop
	ANDL      $7, CX
	JZ        done
	MOVL      $1, AX
	SHLL      CX, AX
	DECL      AX
	KMOVW     AX, K1
	VMOVUPD.Z (SI), K1, Z0
	VMOVUPD.Z (BX), K1, Z2
	VMOVSLDUP Z2, Z1
	VMOVSHDUP Z2, Z2
	CMUL(Z1, Z2, Z0, Z3)
	CMUL(Z4, Z5, Z0, Z3)
	VMOVUPD   Z0, K1, (DI)

done:
	VZEROUPPER
	RET
