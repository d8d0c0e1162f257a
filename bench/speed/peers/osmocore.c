/* libosmocore's soft Viterbi decoder on a full slot of TETRA signalling (EN 300 392-2
   8.2.3.1). It is given the punctured bits as zeros, and only the two generators
   that rate 2/3 sends, so that it does no work that ours does not. */
#include <osmocom/core/conv.h>
#include <string.h>

#include "timing.h"

enum { STATES = 16, DATA = 284, CODED = 2 * (DATA + 4), G1 = 0x13, G2 = 0x1D };

static uint8_t outputs[STATES][2], states[STATES][2];
static const struct osmo_conv_code code = {.N = 2, .K = 5, .len = DATA, .next_output = outputs, .next_state = states};
static ubit_t data[DATA], coded[CODED], decoded[DATA];
static sbit_t soft[CODED];

static void decode(void) { osmo_conv_decode(&code, soft, decoded); }

int main(void) {
  for (int shifted = 0; shifted < 2 * STATES; shifted++) {
    outputs[shifted / 2][shifted % 2] = __builtin_parity(shifted & G1) << 1 | __builtin_parity(shifted & G2);
    states[shifted / 2][shifted % 2] = shifted % STATES;
  }
  for (int i = 0; i < DATA; i++) data[i] = rand() & 1;
  osmo_conv_encode(&code, data, coded);
  for (int i = 0; i < CODED; i++) soft[i] = i % 4 == 3 ? 0 : 32 - 64 * coded[i] + 68 * noise();
  report(decode, DATA);
  if (memcmp(data, decoded, DATA) != 0) {
    fputs("the block was not decoded\n", stderr);
    return 1;
  }
}
