//go:build !purego

#include "textflag.h"

// func prefetchVector(samples []complex64)
TEXT ·prefetchVector(SB), NOSPLIT, $0-24
	MOVQ samples_base+0(FP), SI
	MOVQ samples_len+8(FP), CX

loop:
	PREFETCHT0 (SI)
	ADDQ       $64, SI
	SUBQ       $8, CX
	JGE        loop
	RET
