// Instructions that Go's assembler lacks, encoded as in the Arm Architecture
// Reference Manual, C7.2. They take register numbers, in Go's order: the destination
// is last, and FSUB4S(m, n, d) is d = n - m. Lanes are four of 32 bits.
#define BINARY(opcode, m, n, d) WORD $((opcode) | (m)<<16 | (n)<<5 | (d))
#define UNARY(opcode, n, d)     WORD $((opcode) | (n)<<5 | (d))

#define FADD4S(m, n, d)  BINARY(0x4E20D400, m, n, d)
#define FSUB4S(m, n, d)  BINARY(0x4EA0D400, m, n, d)
#define FMUL4S(m, n, d)  BINARY(0x6E20DC00, m, n, d)
#define FDIV4S(m, n, d)  BINARY(0x6E20FC00, m, n, d)
#define FMAX4S(m, n, d)  BINARY(0x4E20F400, m, n, d)
#define FMIN4S(m, n, d)  BINARY(0x4EA0F400, m, n, d)
#define FADDP4S(m, n, d) BINARY(0x6E20D400, m, n, d)
#define FCMGT4S(m, n, d) BINARY(0x6EA0E400, m, n, d)
#define FCMLTZ4S(n, d)   UNARY(0x4EA0E800, n, d)
#define FABS4S(n, d)     UNARY(0x4EA0F800, n, d)
#define FNEG4S(n, d)     UNARY(0x6EA0F800, n, d)

// FMAXNM prefers a number to NaN, FRINTM rounds down, and FCVTNS gives the nearest integer.
#define FMAXNM4S(m, n, d) BINARY(0x4E20C400, m, n, d)
#define FRINTM4S(n, d)    UNARY(0x4E219800, n, d)
#define FCVTNS4S(n, d)    UNARY(0x4E21A800, n, d)

// The assembler has these two, but a macro cannot make a register's name of its number.
#define FMLA4S(m, n, d) BINARY(0x4E20CC00, m, n, d)
#define FMLS4S(m, n, d) BINARY(0x4EA0CC00, m, n, d)

#define SMAX4S(m, n, d) BINARY(0x4EA06400, m, n, d)
#define SMIN4S(m, n, d) BINARY(0x4EA06C00, m, n, d)
#define UMAXV4S(n, d)   UNARY(0x6EB0A800, n, d)
#define UMINV4S(n, d)   UNARY(0x6EB1A800, n, d)

// SCVTF4S converts integers that have so many fraction bits to floats.
#define SCVTF4S(bits, n, d) BINARY(0x4F00E400, 64-(bits), n, d)

// These widen the low half of n, and with a 2 its high half: from bytes to 8H, or
// from 16 bits to 4S. SMLAL also multiplies by one of the first four lanes of m, which
// must be below V16, and adds to d.
#define SXTL8H(n, d)              UNARY(0x0F08A400, n, d)
#define SXTL2_8H(n, d)            UNARY(0x4F08A400, n, d)
#define SXTL4S(n, d)              UNARY(0x0F10A400, n, d)
#define SXTL2_4S(n, d)            UNARY(0x4F10A400, n, d)
#define SMLAL4S(m, lane, n, d)    BINARY(0x0F402000 | (lane)<<20, m, n, d)
#define SMLAL2_4S(m, lane, n, d)  BINARY(0x4F402000 | (lane)<<20, m, n, d)

#define CLEAR(a, b, c, d) \
	VMOVI $0, a.B16; \
	VMOVI $0, b.B16; \
	VMOVI $0, c.B16; \
	VMOVI $0, d.B16

// Four complex numbers lie in two registers, as VLD2 leaves them: the real parts in the
// one named and the imaginary parts in the next. CMUL's d must be neither m nor n.
#define CADD(m, n, d) FADD4S(m, n, d); FADD4S(m+1, n+1, d+1)
#define CSUB(m, n, d) FSUB4S(m, n, d); FSUB4S(m+1, n+1, d+1)
#define CMUL(m, n, d) \
	FMUL4S(m, n, d);     \
	FMUL4S(m, n+1, d+1); \
	FMLS4S(m+1, n+1, d); \
	FMLA4S(m+1, n, d+1)
