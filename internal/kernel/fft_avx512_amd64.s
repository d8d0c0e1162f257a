//go:build !purego

#include "textflag.h"
#include "complex_amd64.h"

// SETUP takes the turn's address in AX, and the number of samples in R8, which is
// also the bytes in an eighth of them. R9 gets three eighths and CX the end of the
// first.
#define SETUP \
	VBROADCASTSD (AX), Z31;       \
	MOVL         $0x3F3504F3, AX; \
	VPBROADCASTD AX, Z30;         \
	LEAQ         (R8)(R8*2), R9;  \
	LEAQ         (SI)(R8*1), CX

#define SUMDIFF(first, second, sum, difference) \
	VMOVUPS first, difference;   \
	VMOVUPS second, Z16;         \
	VADDPS  Z16, difference, sum; \
	VSUBPS  Z16, difference, difference

// BUTTERFLY loads from SI at eight steps of R8, the fifth being at AX, and leaves
// the outputs, before their twiddles, in Z0 to Z7. Z30 holds the root of a half.
#define BUTTERFLY \
	LEAQ      (SI)(R8*4), AX;                  \
	SUMDIFF((SI), (AX), Z0, Z1);               \
	SUMDIFF((SI)(R8*1), (AX)(R8*1), Z2, Z8);   \
	SUMDIFF((SI)(R8*2), (AX)(R8*2), Z4, Z9);   \
	SUMDIFF((SI)(R9*1), (AX)(R9*1), Z6, Z10);  \
	RADIX4(Z0, Z2, Z4, Z6, Z13, Z14, Z15, Z31); \
	VSUBPS    Z10, Z8, Z11;                    \
	VADDPS    Z10, Z8, Z8;                     \
	VPERMILPS $0xB1, Z9, Z9;                   \
	VPERMILPS $0xB1, Z8, Z8;                   \
	PLUSMINUS(Z31, Z9, Z1, Z7);                \
	PLUSMINUS(Z31, Z8, Z11, Z12);              \
	PLUSMINUS(Z30, Z11, Z1, Z5);               \
	PLUSMINUS(Z30, Z12, Z7, Z3)

// STORE writes Z0 to Z7 at eight steps from first, the fifth being at fifth.
#define STORE(first, fifth, step, threeSteps) \
	VMOVUPS Z0, (first);               \
	VMOVUPS Z1, (first)(step*1);       \
	VMOVUPS Z2, (first)(step*2);       \
	VMOVUPS Z3, (first)(threeSteps*1); \
	VMOVUPS Z4, (fifth);               \
	VMOVUPS Z5, (fifth)(step*1);       \
	VMOVUPS Z6, (fifth)(step*2);       \
	VMOVUPS Z7, (fifth)(threeSteps*1)

#define TWIDDLE_EACH(offset, x) \
	VMOVSLDUP offset(BX), Z8; \
	VMOVSHDUP offset(BX), Z9; \
	CMUL(Z8, Z9, x, Z10)

#define TWIDDLE_ALL(offset, x) \
	VPERMILPS           $0xB1, x, Z10;            \
	VMULPS.BCST         (offset+4)(BX), Z10, Z10; \
	VFMADDSUB132PS.BCST offset(BX), Z10, x

// TRANSPOSE stores the four pairs in each of a to d as four rows, from offset on.
#define TRANSPOSE(a, b, c, d, offset) \
	VSHUFF64X2 $0x88, b, a, Z0;    \
	VSHUFF64X2 $0xDD, b, a, Z1;    \
	VSHUFF64X2 $0x88, d, c, Z2;    \
	VSHUFF64X2 $0xDD, d, c, Z3;    \
	VSHUFF64X2 $0x88, Z2, Z0, Z4;  \
	VSHUFF64X2 $0x88, Z3, Z1, Z5;  \
	VSHUFF64X2 $0xDD, Z2, Z0, Z6;  \
	VSHUFF64X2 $0xDD, Z3, Z1, Z7;  \
	VMOVUPS    Z4, offset(DI);       \
	VMOVUPS    Z5, (offset+128)(DI); \
	VMOVUPS    Z6, (offset+256)(DI); \
	VMOVUPS    Z7, (offset+384)(DI)

// With a stride of one, each lane is a group of its own, so the outputs are
// transposed on the way out.
// func radix8FirstAVX512(dst, src, twiddles []complex64, turn *complex64)
TEXT ·radix8FirstAVX512(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ src_base+24(FP), SI
	MOVQ src_len+32(FP), R8
	MOVQ twiddles_base+48(FP), BX
	MOVQ turn+72(FP), AX
	SETUP

loop:
	BUTTERFLY
	TWIDDLE_EACH(0, Z1)
	TWIDDLE_EACH(64, Z2)
	TWIDDLE_EACH(128, Z3)
	TWIDDLE_EACH(192, Z4)
	TWIDDLE_EACH(256, Z5)
	TWIDDLE_EACH(320, Z6)
	TWIDDLE_EACH(384, Z7)
	VUNPCKLPD Z1, Z0, Z8
	VUNPCKHPD Z1, Z0, Z9
	VUNPCKLPD Z3, Z2, Z10
	VUNPCKHPD Z3, Z2, Z11
	VUNPCKLPD Z5, Z4, Z12
	VUNPCKHPD Z5, Z4, Z13
	VUNPCKLPD Z7, Z6, Z14
	VUNPCKHPD Z7, Z6, Z15
	TRANSPOSE(Z8, Z10, Z12, Z14, 0)
	TRANSPOSE(Z9, Z11, Z13, Z15, 64)
	ADDQ      $64, SI
	ADDQ      $448, BX
	ADDQ      $512, DI
	CMPQ      SI, CX
	JB        loop
	VZEROUPPER
	RET

// func radix8AVX512(dst, src, twiddles []complex64, stride int, turn *complex64)
TEXT ·radix8AVX512(SB), NOSPLIT, $0-88
	MOVQ dst_base+0(FP), DI
	MOVQ src_base+24(FP), SI
	MOVQ src_len+32(FP), R8
	MOVQ twiddles_base+48(FP), BX
	MOVQ stride+72(FP), R10
	MOVQ turn+80(FP), AX
	SETUP
	SHLQ $3, R10
	LEAQ (R10)(R10*2), R11

group:
	LEAQ (SI)(R10*1), DX
	LEAQ (DI)(R10*4), R12

column:
	BUTTERFLY
	TWIDDLE_ALL(0, Z1)
	TWIDDLE_ALL(8, Z2)
	TWIDDLE_ALL(16, Z3)
	TWIDDLE_ALL(24, Z4)
	TWIDDLE_ALL(32, Z5)
	TWIDDLE_ALL(40, Z6)
	TWIDDLE_ALL(48, Z7)
	STORE(DI, R12, R10, R11)
	ADDQ $64, SI
	ADDQ $64, DI
	ADDQ $64, R12
	CMPQ SI, DX
	JB   column
	LEAQ (R12)(R11*1), DI
	ADDQ $56, BX
	CMPQ SI, CX
	JB   group
	VZEROUPPER
	RET

// func radix8LastAVX512(data []complex64, turn *complex64)
TEXT ·radix8LastAVX512(SB), NOSPLIT, $0-32
	MOVQ data_base+0(FP), SI
	MOVQ data_len+8(FP), R8
	MOVQ turn+24(FP), AX
	SETUP

loop:
	BUTTERFLY
	STORE(SI, AX, R8, R9)
	ADDQ $64, SI
	CMPQ SI, CX
	JB   loop
	VZEROUPPER
	RET

// func radix4LastAVX512(data []complex64, turn *complex64)
TEXT ·radix4LastAVX512(SB), NOSPLIT, $0-32
	MOVQ data_base+0(FP), SI
	MOVQ data_len+8(FP), R8
	MOVQ turn+24(FP), AX
	SHLQ $1, R8              // the steps are quarters
	SETUP

loop:
	VMOVUPS (SI), Z0
	VMOVUPS (SI)(R8*1), Z1
	VMOVUPS (SI)(R8*2), Z2
	VMOVUPS (SI)(R9*1), Z3
	RADIX4(Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z31)
	VMOVUPS Z0, (SI)
	VMOVUPS Z1, (SI)(R8*1)
	VMOVUPS Z2, (SI)(R8*2)
	VMOVUPS Z3, (SI)(R9*1)
	ADDQ    $64, SI
	CMPQ    SI, CX
	JB      loop
	VZEROUPPER
	RET
