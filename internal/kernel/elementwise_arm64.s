//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

// func phaseStepVector(dst []float32, src []complex64, constants *[8]float32, gain float32)
TEXT ·phaseStepVector(SB), NOSPLIT, $0-60
	MOVD    dst_base+0(FP), R0
	MOVD    dst_len+8(FP), R1
	MOVD    src_base+24(FP), R2
	MOVD    constants+48(FP), R4
	FMOVS   gain+56(FP), F31
	VDUP    V31.S[0], V31.S4
	VLD4R.P 16(R4), [V16.S4, V17.S4, V18.S4, V19.S4]
	VLD4R   (R4), [V20.S4, V21.S4, V22.S4, V23.S4]
	ADD     $8, R2, R3
	CBZ     R1, done

loop:
	// x in V4 and y in V5.
	VLD2.P 32(R2), [V0.S4, V1.S4]
	VLD2.P 32(R3), [V2.S4, V3.S4]
	FMUL4S(0, 2, 4)
	FMUL4S(0, 3, 5)
	FMLA4S(1, 3, 4)
	FMLS4S(1, 2, 5)

	// The angle within the first octant.
	FABS4S(4, 0)
	FABS4S(5, 1)
	FMIN4S(0, 1, 2)
	FMAX4S(0, 1, 3)
	FMAX4S(21, 3, 3)
	FDIV4S(3, 2, 2)
	FMUL4S(2, 2, 3)
	VMOV V17.B16, V6.B16
	FMLA4S(3, 16, 6)
	VMOV V18.B16, V7.B16
	FMLA4S(3, 6, 7)
	VMOV V19.B16, V6.B16
	FMLA4S(3, 7, 6)
	VMOV V20.B16, V7.B16
	FMLA4S(3, 6, 7)
	FMUL4S(2, 7, 6)

	// Unfold it to the whole circle.
	FCMGT4S(0, 1, 2)
	FSUB4S(6, 22, 7)
	VBIT V2.B16, V7.B16, V6.B16
	FCMLTZ4S(4, 2)
	FSUB4S(6, 23, 7)
	VBIT V2.B16, V7.B16, V6.B16
	FCMLTZ4S(5, 2)
	FNEG4S(6, 7)
	VBIT V2.B16, V7.B16, V6.B16

	FMUL4S(31, 6, 6)
	VST1.P [V6.S4], 16(R0)
	SUBS   $4, R1
	BNE    loop

done:
	RET

// func multiplyVector(dst, a, b []complex64, scaleRe, scaleIm float32)
TEXT ·multiplyVector(SB), NOSPLIT, $0-80
	MOVD  dst_base+0(FP), R0
	MOVD  dst_len+8(FP), R1
	MOVD  a_base+24(FP), R2
	MOVD  b_base+48(FP), R3
	FMOVS scaleRe+72(FP), F30
	FMOVS scaleIm+76(FP), F31
	VDUP  V30.S[0], V30.S4
	VDUP  V31.S[0], V31.S4
	CBZ   R1, done

loop:
	VLD2.P 32(R2), [V0.S4, V1.S4]
	VLD2.P 32(R3), [V2.S4, V3.S4]
	CMUL(2, 0, 4)
	CMUL(30, 4, 6)
	VST2.P [V6.S4, V7.S4], 32(R0)
	SUBS   $4, R1
	BNE    loop

done:
	RET

// func addHannPowerVector(dst []float32, spectrum []complex64)
TEXT ·addHannPowerVector(SB), NOSPLIT, $0-48
	MOVD  dst_base+0(FP), R0
	MOVD  dst_len+8(FP), R1
	MOVD  spectrum_base+24(FP), R2
	ADD   $8, R2, R3
	ADD   $16, R2, R4
	FMOVS $0.5, F31
	VDUP  V31.S[0], V31.S4
	CBZ   R1, done

loop:
	VLD1.P 32(R2), [V0.S4, V1.S4]
	VLD1.P 32(R3), [V2.S4, V3.S4]
	VLD1.P 32(R4), [V4.S4, V5.S4]
	VLD1   (R0), [V6.S4]
	FADD4S(4, 0, 0)
	FADD4S(5, 1, 1)
	FMLS4S(31, 0, 2)
	FMLS4S(31, 1, 3)
	FMUL4S(2, 2, 2)
	FMUL4S(3, 3, 3)
	FADDP4S(3, 2, 2)
	FADD4S(2, 6, 6)
	VST1.P [V6.S4], 16(R0)
	SUBS   $4, R1
	BNE    loop

done:
	RET
