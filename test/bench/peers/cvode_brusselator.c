/*
 * CVODE's BDF with its band solver and the exact Jacobian, on the Brusselator. The file holds two
 * vectors of n doubles, the start and the reference, in which u and v alternate. Prints JSON.
 */
#include <cvode/cvode.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunmatrix/sunmatrix_band.h>
#include <time.h>

static int n;
static double diffusion;

static int derivative(double t, N_Vector state, N_Vector result, void *data) {
  double *y = N_VGetArrayPointer(state), *dy = N_VGetArrayPointer(result);
  for (int i = 0; i < n; i += 2) {
    double u = y[i], v = y[i + 1];
    double u_sides = (i > 0 ? y[i - 2] : 1) + (i < n - 2 ? y[i + 2] : 1);
    double v_sides = (i > 0 ? y[i - 1] : 3) + (i < n - 2 ? y[i + 3] : 3);
    dy[i] = 1 + u * u * v - 4 * u + diffusion * (u_sides - 2 * u);
    dy[i + 1] = 3 * u - u * u * v + diffusion * (v_sides - 2 * v);
  }
  return 0;
}

static int jacobian(double t, N_Vector state, N_Vector dy, SUNMatrix J, void *data, N_Vector a, N_Vector b, N_Vector c) {
  double *y = N_VGetArrayPointer(state);
  for (int i = 0; i < n; i += 2) {
    double u = y[i], v = y[i + 1];
    SM_ELEMENT_B(J, i, i) = 2 * u * v - 4 - 2 * diffusion;
    SM_ELEMENT_B(J, i, i + 1) = u * u;
    SM_ELEMENT_B(J, i + 1, i) = 3 - 2 * u * v;
    SM_ELEMENT_B(J, i + 1, i + 1) = -u * u - 2 * diffusion;
    for (int j = i; j < i + 2 && j + 2 < n; j++) SM_ELEMENT_B(J, j, j + 2) = SM_ELEMENT_B(J, j + 2, j) = diffusion;
  }
  return 0;
}

int main(int argc, char **argv) {
  n = atoi(argv[2]);
  diffusion = (n / 2 + 1) * (n / 2 + 1) / 50.0;
  double *initial = malloc(2 * n * sizeof *initial), *reference = initial + n;
  if (fread(initial, sizeof *initial, 2 * n, fopen(argv[1], "rb")) != 2 * n) return 1;
  SUNContext context;
  SUNContext_Create(NULL, &context);
  for (int level = 0; level <= 24; level++) {
    double tolerance = pow(10, -6 - level / 4.0), error = 0, fastest = INFINITY, reached;
    for (int repeat = 0; repeat < 3; repeat++) {
      struct timespec start, end;
      clock_gettime(CLOCK_MONOTONIC, &start);
      N_Vector state = N_VNew_Serial(n, context);
      double *y = memcpy(N_VGetArrayPointer(state), initial, n * sizeof *y);
      void *solver = CVodeCreate(CV_BDF, context);
      SUNMatrix matrix = SUNBandMatrix(n, 2, 2, context);
      SUNLinearSolver band = SUNLinSol_Band(state, matrix, context);
      CVodeInit(solver, derivative, 0, state);
      CVodeSStolerances(solver, tolerance, tolerance);
      CVodeSetLinearSolver(solver, band, matrix);
      CVodeSetJacFn(solver, jacobian);
      CVodeSetMaxNumSteps(solver, 100000);
      if (CVode(solver, 10, state, &reached, CV_NORMAL) < 0) return 1;
      clock_gettime(CLOCK_MONOTONIC, &end);
      fastest = fmin(fastest, 1e3 * (end.tv_sec - start.tv_sec) + 1e-6 * (end.tv_nsec - start.tv_nsec));
      for (int i = 0; i < n; i++) error = fmax(error, fabs(y[i] - reference[i]));
      CVodeFree(&solver);
      SUNLinSolFree(band);
      SUNMatDestroy(matrix);
      N_VDestroy(state);
    }
    printf("%s{\"method\":\"CVODE\",\"setting\":\"tolerance %.1e\",\"ms\":%g,\"error\":%g}",
           level ? "," : "[", tolerance, fastest, error);
  }
  puts("]");
}
