// CMUL multiplies the four complex numbers in x by those whose real and
// imaginary parts are doubled up in re and im.
#define CMUL(re, im, x, scratch) \
	VPERMILPS      $0xB1, x, scratch;    \
	VMULPS         im, scratch, scratch; \
	VFMADDSUB213PS scratch, re, x
