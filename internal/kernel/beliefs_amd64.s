//go:build !purego

#include "textflag.h"

// R8 and R9 point to the states before and after bit AX, and R10 is their size.
// BIT loads the bit's cost into Y0 and its check, as an offset, into R11.
#define BIT \
	MOVQ    AX, R13;          \
	SHLQ    $5, R13;          \
	VMOVDQU (SI)(R13*1), Y0;  \
	MOVBQZX (BX)(AX*1), R11;  \
	SHLQ    $5, R11;          \
	LEAQ    (R8)(R10*1), R9;  \
	XORL    DX, DX

// func beliefsVector(beliefs, costs []Lanes, checks []uint8, scratch []Lanes, states int)
TEXT ·beliefsVector(SB), NOSPLIT, $0-104
	MOVQ beliefs_base+0(FP), DI
	MOVQ costs_base+24(FP), SI
	MOVQ checks_base+48(FP), BX
	MOVQ checks_len+56(FP), CX
	MOVQ scratch_base+72(FP), R8
	MOVQ states+96(FP), R10
	SHLQ $5, R10
	DECQ CX
	XORL AX, AX

forward:
	CMPQ AX, CX
	JE   backward
	BIT

forwardState:
	MOVQ    DX, R12
	XORQ    R11, R12
	VPADDD  (R8)(R12*1), Y0, Y1
	VPMINSD (R8)(DX*1), Y1, Y1
	VMOVDQU Y1, (R9)(DX*1)
	ADDQ    $32, DX
	CMPQ    DX, R10
	JB      forwardState
	MOVQ    R9, R8
	INCQ    AX
	JMP     forward

backward:
	BIT
	VPCMPEQD Y4, Y4, Y4
	VPSRLD   $1, Y4, Y4
	VMOVDQA  Y4, Y5

backwardState:
	MOVQ    DX, R12
	XORQ    R11, R12
	VMOVDQU (R9)(DX*1), Y1
	VMOVDQU (R9)(R12*1), Y2
	VPADDD  (R8)(DX*1), Y1, Y3
	VPMINSD Y3, Y4, Y4
	VPADDD  (R8)(DX*1), Y2, Y3
	VPMINSD Y3, Y5, Y5
	VPADDD  Y0, Y2, Y2
	VPMINSD Y1, Y2, Y2
	VMOVDQU Y2, (R8)(DX*1)
	ADDQ    $32, DX
	CMPQ    DX, R10
	JB      backwardState
	VPSUBD  Y4, Y5, Y5
	VMOVDQU Y5, (DI)(R13*1)
	SUBQ    R10, R8
	DECQ    AX
	JGE     backward
	VZEROUPPER
	RET
