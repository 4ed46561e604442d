// A scheme on the scalar problem u' + λu = f(t), where every answer can be checked.
import { ts } from 'ts-morph';

/** The shifted solve for A = λ. */
export function scalarSystem(lambda) {
  return {
    size: 1,
    factor(k, poleRe, poleIm) {
      const [re, im] = [k * lambda - poleRe, -poleIm];
      return (out, keep, v, weightRe, weightIm, loadRe, loadIm) => {
        const rightRe = weightRe * v[0] + (loadRe?.[0] ?? 0);
        const rightIm = weightIm * v[0] + (loadIm?.[0] ?? 0);
        out[0] = keep * out[0] + (rightRe * re + rightIm * im) / (re * re + im * im);
      };
    },
  };
}

export function oneStep(stage, { lambda, k = 1, t = 0, initial = 1, f = undefined, form = undefined }) {
  const v = Float64Array.of(initial);
  stage.prepare(scalarSystem(lambda), k, form)(v, t, f && ((time, out) => (out[0] += f(time))));
  return v[0];
}

/** Runs a module's source text, and returns its scheme. */
export function load(source) {
  const options = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  const exports = { default: undefined };
  new Function('exports', ts.transpile(source, options))(exports);
  return exports.default;
}
