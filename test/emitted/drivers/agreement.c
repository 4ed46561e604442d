/* Prints what the module NAME makes of problem.txt, and checks its failures. */
#include <assert.h>
#include <stdio.h>

#define JOIN(a, b) a##_##b
#define EXPAND(a, b) JOIN(a, b)
#define S(what) EXPAND(NAME, what)
#define STATUS(what) EXPAND(MACRO, what)
#define QUOTE(a) #a
#define TEXT(a) QUOTE(a)

enum { N = 12 };
static double rows[7][N], u[N];

static void forcing(double t, double *f, void *context) {
  assert(context == rows);
  for (int i = 0; i < N; i++)
    f[i] += cos(3 * t + i);
}

static void reaction(double t, const double *v, double *g, void *context) {
  assert(context == rows);
  for (int i = 0; i < N; i++)
    g[i] += v[i] * (1 - v[i]) + t;
}

static void report(const char *label, int status) {
  assert(status == 0);
  printf("%s %s", TEXT(NAME), label);
  for (int i = 0; i < N; i++)
    printf(" %.17g", u[i]);
  printf("\n");
  memcpy(u, rows[6], sizeof u);
}

/* A solver of the user's: the Thomas algorithm, done afresh in each solve. */
static double shifts[STATUS(SLOTS)][3];

static int factor(size_t slot, double k, double re, double im, void *context) {
  shifts[slot][0] = k;
  shifts[slot][1] = re;
  shifts[slot][2] = im;
  return context != NULL;
}

static int solve(size_t slot, double *re, double *im, void *context) {
  const double k = shifts[slot][0];
  double none[N] = {0}, a[N], b[N];
  assert(!context && (im == NULL) == (shifts[slot][2] == 0));
  im = im ? im : none;
  for (int i = 0; i < N; i++) {
    const double lower = i > 0 ? k * rows[0][i - 1] : 0;
    const int j = i > 0 ? i - 1 : 0;
    const double upper = i > 0 ? k * rows[2][j] : 0;
    const double p = k * rows[1][i] - shifts[slot][1] - (i > 0 ? lower * upper * a[j] : 0);
    const double q = -shifts[slot][2] - (i > 0 ? lower * upper * b[j] : 0);
    const double x = re[i] - lower * re[j], y = im[i] - lower * im[j];
    a[i] = p / (p * p + q * q);
    b[i] = -q / (p * p + q * q);
    re[i] = x * a[i] - y * b[i];
    im[i] = x * b[i] + y * a[i];
  }
  for (int i = N - 2; i >= 0; i--) {
    re[i] -= k * rows[2][i] * (a[i] * re[i + 1] - b[i] * im[i + 1]);
    im[i] -= k * rows[2][i] * (a[i] * im[i + 1] + b[i] * re[i + 1]);
  }
  return 0;
}

static void check_failures(const S(tridiagonal) *a) {
  double zeros[N] = {0}, bad[N] = {NAN}, one = 1;
  const S(tridiagonal) nothing = {zeros, zeros, zeros};
  const S(solver) failing = {factor, solve, NULL, rows};
  S(problem) problem = {N, NULL, NULL, NULL, 0};
  assert(S(integrate)(a, NULL, &problem, u, 0.5, 0) == STATUS(INVALID_ARGUMENT));
  assert(S(integrate)(a, NULL, &problem, u, -1, 8) == STATUS(INVALID_ARGUMENT));
  assert(S(integrate)(a, NULL, &problem, bad, 0.5, 8) == STATUS(INVALID_ARGUMENT));
  assert(S(integrate)(NULL, NULL, &problem, u, 0.5, 8) == STATUS(INVALID_ARGUMENT));
  assert(S(integrate)(&nothing, &nothing, &problem, u, 0.5, 8) == STATUS(SINGULAR));
  assert(S(integrate_with)(&failing, &problem, u, 0.5, 8) == STATUS(SOLVER_FAILED));
  problem.n = SIZE_MAX / 4;
  assert(S(integrate)(a, NULL, &problem, u, 0.5, 8) == STATUS(OUT_OF_MEMORY));
  assert(memcmp(u, rows[6], sizeof u) == 0);
  assert(strstr(S(message)(STATUS(SINGULAR)), "singular"));

  const double growth = -1;
  assert(S(integrate_tridiagonal)(1, NULL, &growth, NULL, &one, 1000, 4000, NULL, NULL) == STATUS(NOT_FINITE));
}

int main(void) {
  FILE *file = fopen("problem.txt", "r");
  for (int i = 0; i < 7 * N; i++)
    assert(fscanf(file, "%lf", &rows[i / N][i % N]) == 1);
  fclose(file);
  memcpy(u, rows[6], sizeof u);

  const S(tridiagonal) a = {rows[0], rows[1], rows[2]}, mass = {rows[3], rows[4], rows[5]};
  const S(solver) own = {factor, solve, NULL, NULL};
  S(problem) problem = {N, forcing, NULL, rows, 0};
  report("plain short", S(integrate_tridiagonal)(N, rows[0], rows[1], rows[2], u, 0.5, 8, NULL, NULL));
  report("forcing short", S(integrate_tridiagonal)(N, rows[0], rows[1], rows[2], u, 0.5, 8, forcing, rows));
  report("forcing hook", S(integrate_with)(&own, &problem, u, 0.5, 8));
  report("mass full", S(integrate)(&a, &mass, &problem, u, 0.5, 8));
  problem.reaction = reaction;
  report("reaction full", S(integrate)(&a, &mass, &problem, u, 0.5, 8));
  check_failures(&a);
  return 0;
}
