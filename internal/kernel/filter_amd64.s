//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// func firVector(dst, src, taps []float32, stride int)
TEXT ·firVector(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ src_base+24(FP), SI
	MOVQ taps_base+48(FP), R8
	MOVQ taps_len+56(FP), R9
	MOVQ stride+72(FP), R10
	LEAQ (R8)(R9*4), R9
	SHLQ $2, R10

by48:
	CMPQ   CX, $48
	JB     by8
	MOVQ   SI, AX
	MOVQ   R8, BX
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3
	VXORPS Y4, Y4, Y4
	VXORPS Y5, Y5, Y5

tap48:
	VBROADCASTSS (BX), Y8
	VFMADD231PS  (AX), Y8, Y0
	VFMADD231PS  32(AX), Y8, Y1
	VFMADD231PS  64(AX), Y8, Y2
	VFMADD231PS  96(AX), Y8, Y3
	VFMADD231PS  128(AX), Y8, Y4
	VFMADD231PS  160(AX), Y8, Y5
	ADDQ         R10, AX
	ADDQ         $4, BX
	CMPQ         BX, R9
	JB           tap48
	VMOVUPS      Y0, (DI)
	VMOVUPS      Y1, 32(DI)
	VMOVUPS      Y2, 64(DI)
	VMOVUPS      Y3, 96(DI)
	VMOVUPS      Y4, 128(DI)
	VMOVUPS      Y5, 160(DI)
	ADDQ         $192, SI
	ADDQ         $192, DI
	SUBQ         $48, CX
	JMP          by48

by8:
	CMPQ   CX, $8
	JB     by1
	MOVQ   SI, AX
	MOVQ   R8, BX
	VXORPS Y0, Y0, Y0

tap8:
	VBROADCASTSS (BX), Y8
	VFMADD231PS  (AX), Y8, Y0
	ADDQ         R10, AX
	ADDQ         $4, BX
	CMPQ         BX, R9
	JB           tap8
	VMOVUPS      Y0, (DI)
	ADDQ         $32, SI
	ADDQ         $32, DI
	SUBQ         $8, CX
	JMP          by8

by1:
	TESTQ  CX, CX
	JZ     done
	MOVQ   SI, AX
	MOVQ   R8, BX
	VXORPS X0, X0, X0

tap1:
	VMOVSS      (BX), X8
	VFMADD231SS (AX), X8, X0
	ADDQ        R10, AX
	ADDQ        $4, BX
	CMPQ        BX, R9
	JB          tap1
	VMOVSS      X0, (DI)
	ADDQ        $4, SI
	ADDQ        $4, DI
	DECQ        CX
	JMP         by1

done:
	VZEROUPPER
	RET

// func polyphaseVector(dst, src, bank []float32, lanes int, position, step uint64)
TEXT ·polyphaseVector(SB), NOSPLIT, $0-96
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), R13
	MOVQ src_base+24(FP), SI
	MOVQ bank_base+48(FP), R8
	MOVQ bank_len+56(FP), R9
	MOVQ lanes+72(FP), R10
	MOVQ position+80(FP), R11
	MOVQ step+88(FP), R12
	LEAQ (DI)(R13*4), R13
	SHRQ $const_PhaseBits, R9
	SHLQ $2, R9                // bytes in a phase
	SHLQ $2, R10               // bytes in a sample

output:
	MOVQ   R11, AX
	SHRQ   $const_FractionBits, AX
	IMULQ  R10, AX
	ADDQ   SI, AX
	MOVL   R11, BX
	SHRL   $(const_FractionBits-const_PhaseBits), BX
	IMULQ  R9, BX
	ADDQ   R8, BX
	XORQ   CX, CX
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1

tap:
	VMOVUPS      (BX)(CX*1), Y2
	VMOVUPS      32(BX)(CX*1), Y3
	VFMADD231PS  (AX)(CX*1), Y2, Y0
	VFMADD231PS  32(AX)(CX*1), Y3, Y1
	ADDQ         $64, CX
	CMPQ         CX, R9
	JB           tap
	VADDPS       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPS       X1, X0, X0
	VMOVHLPS     X0, X0, X1
	VADDPS       X1, X0, X0
	CMPQ         R10, $4
	JE           real
	VMOVSD       X0, (DI)
	JMP          next

real:
	VMOVSHDUP X0, X1
	VADDSS    X1, X0, X0
	VMOVSS    X0, (DI)

next:
	ADDQ R12, R11
	ADDQ R10, DI
	CMPQ DI, R13
	JB   output
	VZEROUPPER
	RET
