//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

// BRANCHES adds to d and d+1 the metrics of eight branches, from the soft bits in V12.
// Their weights for the four outputs are in w, w+1, w+8 and w+9.
#define OUTPUT(lane, w, d) SMLAL4S(12, lane, w, d); SMLAL2_4S(12, lane, w, d+1)
#define BRANCHES(w, d) \
	OUTPUT(0, w, d);   \
	OUTPUT(1, w+1, d); \
	OUTPUT(2, w+8, d); \
	OUTPUT(3, w+9, d)

// Each state leads to two.
#define FORK(states, low, high) \
	VZIP1 states.S4, states.S4, low.S4; \
	VZIP2 states.S4, states.S4, high.S4

// func advance16Vector(lead, metric []int32, soft []int16, weights *[2][32][2]int16)
TEXT ·advance16Vector(SB), NOSPLIT, $0-80
	MOVD   lead_base+0(FP), R0
	MOVD   metric_base+24(FP), R1
	MOVD   soft_base+48(FP), R2
	MOVD   soft_len+56(FP), R3
	MOVD   weights+72(FP), R4
	VLD2.P 32(R4), [V16.H8, V17.H8]
	VLD2.P 32(R4), [V18.H8, V19.H8]
	VLD2.P 32(R4), [V20.H8, V21.H8]
	VLD2.P 32(R4), [V22.H8, V23.H8]
	VLD2.P 32(R4), [V24.H8, V25.H8]
	VLD2.P 32(R4), [V26.H8, V27.H8]
	VLD2.P 32(R4), [V28.H8, V29.H8]
	VLD2   (R4), [V30.H8, V31.H8]
	VLD1   (R1), [V0.S4, V1.S4, V2.S4, V3.S4]
	LSR    $2, R3

step:
	VLD1.P 8(R2), [V12.H4]
	FORK(V0, V4, V5)
	FORK(V1, V6, V7)
	FORK(V2, V8, V9)
	FORK(V3, V10, V11)
	BRANCHES(16, 4)
	BRANCHES(18, 6)
	BRANCHES(20, 8)
	BRANCHES(22, 10)
	SMAX4S(8, 4, 0)
	SMAX4S(9, 5, 1)
	SMAX4S(10, 6, 2)
	SMAX4S(11, 7, 3)
	VSUB   V8.S4, V4.S4, V4.S4
	VSUB   V9.S4, V5.S4, V5.S4
	VSUB   V10.S4, V6.S4, V6.S4
	VSUB   V11.S4, V7.S4, V7.S4
	VST1.P [V4.S4, V5.S4, V6.S4, V7.S4], 64(R0)
	SUBS   $1, R3
	BNE    step
	VST1   [V0.S4, V1.S4, V2.S4, V3.S4], (R1)
	RET

// func advance4Vector(lead, metric []int32, soft []int16, weights *[2][32][2]int16)
TEXT ·advance4Vector(SB), NOSPLIT, $0-80
	MOVD lead_base+0(FP), R0
	MOVD metric_base+24(FP), R1
	MOVD soft_base+48(FP), R2
	MOVD soft_len+56(FP), R3
	MOVD weights+72(FP), R4
	VLD2 (R4), [V16.H8, V17.H8]
	ADD  $128, R4
	VLD2 (R4), [V24.H8, V25.H8]
	VLD1 (R1), [V0.S4]
	LSR  $2, R3

step:
	VLD1.P 8(R2), [V12.H4]
	FORK(V0, V4, V5)
	BRANCHES(16, 4)
	SMAX4S(5, 4, 0)
	VSUB   V5.S4, V4.S4, V4.S4
	VST1.P [V4.S4], 16(R0)
	SUBS   $1, R3
	BNE    step
	VST1   [V0.S4], (R1)
	RET
