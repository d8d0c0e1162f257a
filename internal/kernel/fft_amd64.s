//go:build !purego

#include "textflag.h"
#include "complex_amd64.h"

// BUTTERFLY loads from SI at four steps of R8 (R9 is three steps) and leaves the
// outputs, before their twiddles, in Y0 to Y3. Y15 holds the turn.
#define BUTTERFLY \
	VMOVUPS   (SI), Y0;       \
	VMOVUPS   (SI)(R8*1), Y1; \
	VMOVUPS   (SI)(R8*2), Y2; \
	VMOVUPS   (SI)(R9*1), Y3; \
	RADIX4(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y15)

#define TWIDDLE \
	CMUL(Y8, Y9, Y1, Y4);   \
	CMUL(Y10, Y11, Y2, Y5); \
	CMUL(Y12, Y13, Y3, Y6)

// With a stride of one, each lane is a group of its own, so the outputs are
// transposed on the way out.
// func radix4FirstVector(dst, src, twiddles []complex64, turn *complex64)
TEXT ·radix4FirstVector(SB), NOSPLIT, $0-80
	MOVQ         dst_base+0(FP), DI
	MOVQ         src_base+24(FP), SI
	MOVQ         src_len+32(FP), R8
	MOVQ         twiddles_base+48(FP), BX
	MOVQ         turn+72(FP), AX
	VBROADCASTSD (AX), Y15
	SHLQ         $1, R8
	LEAQ         (R8)(R8*2), R9
	LEAQ         (SI)(R8*1), CX

loop:
	VMOVSLDUP (BX), Y8
	VMOVSHDUP (BX), Y9
	VMOVSLDUP (BX)(R8*1), Y10
	VMOVSHDUP (BX)(R8*1), Y11
	VMOVSLDUP (BX)(R8*2), Y12
	VMOVSHDUP (BX)(R8*2), Y13
	BUTTERFLY
	TWIDDLE
	VUNPCKLPD  Y1, Y0, Y4
	VUNPCKHPD  Y1, Y0, Y5
	VUNPCKLPD  Y3, Y2, Y6
	VUNPCKHPD  Y3, Y2, Y7
	VPERM2F128 $0x20, Y6, Y4, Y0
	VPERM2F128 $0x20, Y7, Y5, Y1
	VPERM2F128 $0x31, Y6, Y4, Y2
	VPERM2F128 $0x31, Y7, Y5, Y3
	VMOVUPS    Y0, (DI)
	VMOVUPS    Y1, 32(DI)
	VMOVUPS    Y2, 64(DI)
	VMOVUPS    Y3, 96(DI)
	ADDQ       $32, SI
	ADDQ       $32, BX
	ADDQ       $128, DI
	CMPQ       SI, CX
	JB         loop
	VZEROUPPER
	RET

// func radix4Vector(dst, src, twiddles []complex64, stride int, turn *complex64)
TEXT ·radix4Vector(SB), NOSPLIT, $0-88
	MOVQ         dst_base+0(FP), DI
	MOVQ         src_base+24(FP), SI
	MOVQ         src_len+32(FP), R8
	MOVQ         twiddles_base+48(FP), BX
	MOVQ         stride+72(FP), R10
	MOVQ         turn+80(FP), AX
	VBROADCASTSD (AX), Y15
	SHLQ         $1, R8
	LEAQ         (R8)(R8*2), R9
	BSFQ         R10, CX
	MOVQ         R8, R12
	SHRQ         CX, R12            // bytes from one power's twiddles to the next
	SHLQ         $3, R10
	LEAQ         (R10)(R10*2), R11
	LEAQ         (SI)(R8*1), CX

group:
	VBROADCASTSS (BX), Y8
	VBROADCASTSS 4(BX), Y9
	VBROADCASTSS (BX)(R12*1), Y10
	VBROADCASTSS 4(BX)(R12*1), Y11
	VBROADCASTSS (BX)(R12*2), Y12
	VBROADCASTSS 4(BX)(R12*2), Y13
	LEAQ         (SI)(R10*1), DX

column:
	BUTTERFLY
	TWIDDLE
	VMOVUPS Y0, (DI)
	VMOVUPS Y1, (DI)(R10*1)
	VMOVUPS Y2, (DI)(R10*2)
	VMOVUPS Y3, (DI)(R11*1)
	ADDQ    $32, SI
	ADDQ    $32, DI
	CMPQ    SI, DX
	JB      column
	ADDQ    R11, DI
	ADDQ    $8, BX
	CMPQ    SI, CX
	JB      group
	VZEROUPPER
	RET

// func radix4LastVector(data []complex64, turn *complex64)
TEXT ·radix4LastVector(SB), NOSPLIT, $0-32
	MOVQ         data_base+0(FP), SI
	MOVQ         data_len+8(FP), R8
	MOVQ         turn+24(FP), AX
	VBROADCASTSD (AX), Y15
	SHLQ         $1, R8
	LEAQ         (R8)(R8*2), R9
	LEAQ         (SI)(R8*1), CX

loop:
	BUTTERFLY
	VMOVUPS Y0, (SI)
	VMOVUPS Y1, (SI)(R8*1)
	VMOVUPS Y2, (SI)(R8*2)
	VMOVUPS Y3, (SI)(R9*1)
	ADDQ    $32, SI
	CMPQ    SI, CX
	JB      loop
	VZEROUPPER
	RET

// func radix2Vector(data []complex64)
TEXT ·radix2Vector(SB), NOSPLIT, $0-24
	MOVQ data_base+0(FP), SI
	MOVQ data_len+8(FP), R8
	SHLQ $2, R8
	LEAQ (SI)(R8*1), CX

loop:
	VMOVUPS (SI), Y0
	VMOVUPS (SI)(R8*1), Y1
	VADDPS  Y1, Y0, Y2
	VSUBPS  Y1, Y0, Y3
	VMOVUPS Y2, (SI)
	VMOVUPS Y3, (SI)(R8*1)
	ADDQ    $32, SI
	CMPQ    SI, CX
	JB      loop
	VZEROUPPER
	RET
