/* The emitted header on the digital call: FILE SIZE RATE. */
#include <stdio.h>
#include <time.h>

#include "scheme.h"

enum { REPEATS = 101 };
static size_t n;
static double rate, boundary;

static void forcing(double t, double *f, void *context) {
  (void)context;
  f[n - 1] = -boundary * exp(-rate * t);
}

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e3 * now.tv_sec + 1e-6 * now.tv_nsec;
}

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  n = strtoul(argv[2], NULL, 10);
  rate = atof(argv[3]);
  double *lower = malloc(6 * n * sizeof *lower), *diagonal = lower + n, *upper = lower + 2 * n;
  double *initial = lower + 3 * n, *reference = lower + 4 * n, *u = lower + 5 * n;
  if (fread(lower, sizeof *lower, 5 * n, fopen(argv[1], "rb")) != 5 * n) return 2;
  boundary = upper[n - 1];

  double error = 1, times[REPEATS];
  for (size_t steps = 2; steps < 20 && error > 1e-8; steps++) {
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      memcpy(u, initial, n * sizeof *u);
      const double start = milliseconds();
      if (scheme_integrate_tridiagonal(n, lower + 1, diagonal, upper, u, 1, steps, forcing, NULL)) return 1;
      times[repeat] = milliseconds() - start;
    }
    qsort(times, REPEATS, sizeof *times, ascending);
    error = 0;
    for (size_t i = 0; i < n; i++) error = fmax(error, fabs(u[i] - reference[i]));
    printf("{\"method\":\"emitted C\",\"setting\":\"%zu steps\",\"ms\":%g,\"error\":%g}\n", steps,
           times[REPEATS / 2], error);
  }
  return 0;
}
