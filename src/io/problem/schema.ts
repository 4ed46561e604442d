import { z } from 'zod';

const MAX_POINTS = 100_001;
const MAX_TIMES = 1000;
const MAX_INTERVALS = 1_000_000;

const value = z
  .union([z.number(), z.string()], 'give a number, or a formula in quotes')
  .meta({ id: 'value', description: 'A number, or a formula such as "sin(pi * x)".' });
const values = z.array(value, 'give a list');

const boundary = z
  .discriminatedUnion(
    'type',
    [
      z.strictObject({ type: z.literal('dirichlet'), value }).describe('u = value(t)'),
      z.strictObject({ type: z.literal('neumann'), value }).describe('u_x = value(t)'),
      z
        .strictObject({ type: z.literal('robin'), alpha: value, beta: value, value })
        .describe('alpha u + beta u_x = value(t)'),
    ],
    'give a "type" of dirichlet, neumann or robin, and a "value"',
  )
  .meta({ id: 'boundary', description: 'At both ends, u_x is the derivative towards larger x.' });

const mesh = z
  .union(
    [
      z.int().min(1).max(MAX_INTERVALS),
      z
        .array(z.number())
        .min(2)
        .max(MAX_INTERVALS + 1),
    ],
    `give a number of intervals up to ${MAX_INTERVALS}, or a list of nodes`,
  )
  .meta({ id: 'mesh', description: 'A number of equal intervals, or every node with both ends.' });

const method = <Name extends string, Options extends z.ZodRawShape>(name: Name, options: Options) =>
  z.strictObject({ method: z.literal(name), mesh, ...options });
const degree = z.int().optional();

const discretisation = z.discriminatedUnion('method', [
  method('spectral-elements', { degree }),
  method('finite-differences', {
    stencil: z.enum(['central', 'upwind', 'fourth-order']).optional(),
  }),
  method('finite-volumes', { flux: z.enum(['central', 'upwind', 'van-leer']).optional() }),
  method('finite-elements', {
    mass: z.enum(['lumped', 'consistent']).optional(),
    fitting: z.enum(['none', 'scharfetter-gummel']).optional(),
  }),
  method('discontinuous-galerkin', { degree }),
  method('chebyshev-collocation', { degree }),
]);

const output = z.strictObject({
  times: values.max(MAX_TIMES).optional().describe('Times to report besides the duration.'),
  points: z
    .union(
      [z.int().min(2).max(MAX_POINTS), values.min(1).max(MAX_POINTS)],
      `give a number of points from 2 to ${MAX_POINTS}, or a list of positions`,
    )
    .optional()
    .describe('A number of equally spaced points (101 by default), or a list of positions.'),
});

export const problemSchema = z
  .strictObject({
    $schema: z.string().optional(),
    formatVersion: z
      .literal(1, 'give the number 1, as this version of ipsp reads format 1 only')
      .optional()
      .describe('1 when absent.'),
    title: z.string().optional(),
    parameters: z
      .record(z.string(), value)
      .optional()
      .describe('Named constants; each may use those before it.'),
    domain: values.length(2, 'give its two ends, such as [0, 1]').describe('The two ends.'),
    duration: value.describe('The final time.'),
    diffusion: value.describe('a(x), not negative.'),
    drift: value.optional().describe('b(x); 0 by default.'),
    decay: value.optional().describe('c(x); 0 by default.'),
    source: value.optional().describe('f(x, t); 0 by default.'),
    reaction: value.optional().describe('g(x, t, u); 0 by default.'),
    initial: value.describe('u(x, 0).'),
    left: boundary,
    right: boundary,
    breakpoints: values
      .max(1000)
      .optional()
      .describe('Kinks, jumps and narrow peaks that are not found from the formulas.'),
    tolerance: z
      .number()
      .gt(0)
      .lt(1)
      .optional()
      .describe('On the maximum error over the largest |u|; 1e-8 by default.'),
    output: output.optional(),
    discretisation: discretisation
      .optional()
      .describe('Fixes the method and the mesh; the tolerance then covers time alone.'),
  })
  .meta({
    title: 'ipsp problem file',
    description: 'u_t = a(x) u_xx + b(x) u_x − c(x) u + f(x, t) + g(x, t, u)',
  });

export type ProblemFile = z.infer<typeof problemSchema>;

/** The JSON Schema that docs/problem.schema.json publishes. */
export function problemJsonSchema(): object {
  return z.toJSONSchema(problemSchema);
}
