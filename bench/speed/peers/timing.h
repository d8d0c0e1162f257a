/* What the drivers share. Each prints millions of samples or bits for each second
   of processor time. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double cpu_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return now.tv_sec + now.tv_nsec * 1e-9;
}

static float noise(void) { return rand() / (float)RAND_MAX - 0.5f; }

/* Prints the best of three turns, as main.go takes for our side. */
static void report(void (*work)(void), long size) {
  const long between_clocks = 1 + 1000000 / size;
  double best = 0;
  for (int turn = 0; turn < 3; turn++) {
    double start = cpu_seconds(), used, done = 0;
    do {
      for (long i = 0; i < between_clocks; i++) work();
      done += between_clocks * size;
    } while ((used = cpu_seconds() - start) < 0.3);
    if (done / used > best) best = done / used;
  }
  printf("%f\n", best / 1e6);
}
