/* liquid-dsp's twice-oversampled analyser, with 8 taps in each of 192 channels. */
#include <complex.h>
#include <liquid/liquid.h>

#include "timing.h"

enum { CHANNELS = 192, HOP = CHANNELS / 2, SAMPLES = 1000 * HOP };

static firpfbch2_crcf bank;
static float complex in[SAMPLES], out[CHANNELS];

static void analyse(void) {
  for (int at = 0; at < SAMPLES; at += HOP) firpfbch2_crcf_execute(bank, in + at, out);
}

int main(void) {
  bank = firpfbch2_crcf_create_kaiser(LIQUID_ANALYZER, CHANNELS, 4, 60);
  for (int i = 0; i < SAMPLES; i++) in[i] = noise() + I * noise();
  report(analyse, SAMPLES);
}
