//go:build !purego

#include "textflag.h"

// func prefetchVector(samples []complex64)
TEXT ·prefetchVector(SB), NOSPLIT, $0-24
	MOVD samples_base+0(FP), R0
	MOVD samples_len+8(FP), R1

loop:
	PRFM (R0), PLDL1KEEP
	ADD  $64, R0
	SUBS $8, R1
	BGE  loop
	RET
