/** The largest error at any output time, relative to the solution then. */
export function errorOf({ x, y, outputs }, exact, name) {
  const errors = outputs.map(({ time, u, unknowns }) => {
    const values = u ?? unknowns[name];
    const gaps = values.map((value, i) =>
      Math.abs(value - (y ? exact(x[i], y[i], time) : exact(x[i], time))),
    );
    const error = Math.max(...gaps);
    return error && error / Math.max(...values.map(Math.abs));
  });
  return Math.max(...errors);
}
