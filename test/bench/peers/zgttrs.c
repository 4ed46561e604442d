/* LAPACK's complex tridiagonal solve, for one pole of the heat equation. Prints ns per unknown. */
#include <complex.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

void zgttrf_(int *, double complex *, double complex *, double complex *, double complex *, int *, int *);
void zgttrs_(char *, int *, int *, double complex *, double complex *, double complex *,
             double complex *, int *, double complex *, int *, int *, size_t);

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return 1e9 * t.tv_sec + t.tv_nsec;
}

static int ascending(const void *a, const void *b) {
  return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b);
}

int main(int argc, char **argv) {
  enum { REPEATS = 1001 };
  int n = atoi(argv[1]), one = 1, info;
  double coupling = atof(argv[2]), times[REPEATS];
  double complex *lower = calloc(5 * n, sizeof *lower), *diagonal = lower + n, *upper = lower + 2 * n;
  double complex *second = lower + 3 * n, *x = lower + 4 * n;
  int *pivots = malloc(n * sizeof *pivots);
  for (int i = 0; i < n; i++) {
    lower[i] = upper[i] = -coupling;
    diagonal[i] = 2 * coupling + 4.2076 + 5.3148 * I;
  }
  zgttrf_(&n, lower, diagonal, upper, second, pivots, &info);
  for (int repeat = 0; repeat < REPEATS && info == 0; repeat++) {
    for (int i = 0; i < n; i++) x[i] = 1 + (i + repeat) % 7 + 2 * I;
    double start = now();
    zgttrs_("N", &n, &one, lower, diagonal, upper, second, pivots, x, &n, &info, 1);
    times[repeat] = (now() - start) / n;
  }
  qsort(times, REPEATS, sizeof *times, ascending);
  printf("%g\n", times[REPEATS / 2]);
  return info;
}
