// CMUL multiplies the four complex numbers in x by those whose real and
// imaginary parts are doubled up in re and im.
#define CMUL(re, im, x, scratch) \
	VPERMILPS      $0xB1, x, scratch;    \
	VMULPS         im, scratch, scratch; \
	VFMADDSUB213PS scratch, re, x

// PLUSMINUS sets x to x + k*y and other to x - k*y.
#define PLUSMINUS(k, y, x, other) \
	VMOVAPS      x, other; \
	VFMADD231PS  k, y, x;  \
	VFNMADD231PS k, y, other

// RADIX4 replaces a, b, c and d by their transform. It spoils t, u and v.
#define RADIX4(a, b, c, d, t, u, v, turn) \
	VADDPS    c, a, t;     \
	VADDPS    d, b, u;     \
	VSUBPS    d, b, v;     \
	VSUBPS    c, a, b;     \
	VPERMILPS $0xB1, v, v; \
	VADDPS    u, t, a;     \
	VSUBPS    u, t, c;     \
	PLUSMINUS(turn, v, b, d)
