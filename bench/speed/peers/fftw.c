/* FFTW's single-precision complex transform, of the size given, out of place. */
#include <fftw3.h>

#include "timing.h"

static fftwf_plan plan;

static void transform(void) { fftwf_execute(plan); }

int main(int argc, char **argv) {
  int size = argc > 1 ? atoi(argv[1]) : 4096;
  fftwf_complex *in = fftwf_alloc_complex(size), *out = fftwf_alloc_complex(size);
  plan = fftwf_plan_dft_1d(size, in, out, FFTW_FORWARD, FFTW_MEASURE);
  for (int i = 0; i < size; i++) in[i][0] = noise(), in[i][1] = noise();
  report(transform, size);
}
