/*
 * CVODE's BDF with its band solver and the exact Jacobian, on the digital call. The file holds five
 * vectors of n doubles: lower, diagonal, upper, initial, reference. The upper band's last entry
 * couples to the boundary value exp(−rate·t). Prints a JSON list of runs.
 */
#include <cvode/cvode.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunmatrix/sunmatrix_band.h>
#include <time.h>

static int n;
static double rate, scale, *lower, *diagonal, *upper, *initial, *reference;

static int derivative(double t, N_Vector state, N_Vector result, void *data) {
  double *u = N_VGetArrayPointer(state), *du = N_VGetArrayPointer(result);
  du[0] = -diagonal[0] * u[0] - upper[0] * u[1];
  for (int i = 1; i < n - 1; i++) du[i] = -lower[i] * u[i - 1] - diagonal[i] * u[i] - upper[i] * u[i + 1];
  du[n - 1] = -lower[n - 1] * u[n - 2] - diagonal[n - 1] * u[n - 1] - upper[n - 1] * scale * exp(-rate * t);
  return 0;
}

static int jacobian(double t, N_Vector u, N_Vector du, SUNMatrix J, void *data, N_Vector a, N_Vector b, N_Vector c) {
  for (int i = 0; i < n; i++) {
    if (i > 0) SM_ELEMENT_B(J, i, i - 1) = -lower[i];
    SM_ELEMENT_B(J, i, i) = -diagonal[i];
    if (i < n - 1) SM_ELEMENT_B(J, i, i + 1) = -upper[i];
  }
  return 0;
}

/* Returns the milliseconds taken, and sets the error. */
static double solve(SUNContext context, double tolerance, double *error) {
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  N_Vector state = N_VNew_Serial(n, context);
  double *u = N_VGetArrayPointer(state), reached;
  for (int i = 0; i < n; i++) u[i] = scale * initial[i];
  void *solver = CVodeCreate(CV_BDF, context);
  SUNMatrix matrix = SUNBandMatrix(n, 1, 1, context);
  SUNLinearSolver band = SUNLinSol_Band(state, matrix, context);
  CVodeInit(solver, derivative, 0, state);
  CVodeSStolerances(solver, tolerance, tolerance);
  CVodeSetLinearSolver(solver, band, matrix);
  CVodeSetJacFn(solver, jacobian);
  CVodeSetMaxNumSteps(solver, 100000);
  if (CVode(solver, 1, state, &reached, CV_NORMAL) < 0) exit(1);
  clock_gettime(CLOCK_MONOTONIC, &end);
  *error = 0;
  for (int i = 0; i < n; i++) *error = fmax(*error, fabs(u[i] / scale - reference[i]));
  CVodeFree(&solver);
  SUNLinSolFree(band);
  SUNMatDestroy(matrix);
  N_VDestroy(state);
  return 1e3 * (end.tv_sec - start.tv_sec) + 1e-6 * (end.tv_nsec - start.tv_nsec);
}

int main(int argc, char **argv) {
  n = atoi(argv[2]);
  rate = atof(argv[3]);
  lower = malloc(5 * n * sizeof *lower);
  if (fread(lower, sizeof *lower, 5 * n, fopen(argv[1], "rb")) != 5 * n) return 1;
  diagonal = lower + n, upper = lower + 2 * n, initial = lower + 3 * n, reference = lower + 4 * n;
  SUNContext context;
  SUNContext_Create(NULL, &context);
  for (int level = 0; level <= 14; level++) {
    double tolerance = pow(10, -4 - level / 2.0), error, fastest = INFINITY;
    for (int repeat = 0; repeat < 2; repeat++) {
      scale = 1 + 1e-6 * repeat;
      fastest = fmin(fastest, solve(context, tolerance, &error));
    }
    printf("%s{\"method\":\"CVODE\",\"setting\":\"tolerance %.1e\",\"ms\":%g,\"error\":%g}",
           level ? "," : "[", tolerance, fastest, error);
  }
  puts("]");
}
