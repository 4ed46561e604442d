// Numbers as people print them: "1 - sqrt(2)/2", "(3 + √3)/6", "-3 + 1.5i", "2^(1/3)".

const FUNCTIONS = ['sqrt', 'cbrt', 'cos', 'sin'] as const;

export type Expression =
  | { readonly kind: 'number'; readonly text: string }
  | { readonly kind: 'i' | 'pi' }
  | { readonly kind: (typeof FUNCTIONS)[number]; readonly argument: Expression }
  | Operation;

interface Operation {
  readonly kind: '+' | '-' | '*' | '/' | '^';
  readonly left: Expression;
  readonly right: Expression;
}

/** An integer, a decimal or a fraction. */
export const PLAIN = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+|\/0*[1-9]\d*)?$/i;

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|sqrt|cbrt|cos|sin|pi|[^]/g;

/** One ASCII spelling. A space between digits stays, so that "1 1/2" is refused. */
export function spelling(text: string): string {
  const trimmed = text.trim().replaceAll('−', '-');
  if (PLAIN.test(trimmed)) return trimmed;
  return trimmed
    .toLowerCase()
    .replace(/(?<![\d.\s])\s+|\s+(?![\d.\s])/g, '')
    .replace(/(?<=[\d.])d(?=[+-]?\d)/g, 'e')
    .replace(/√([\d.]+)/g, 'sqrt($1)')
    .replace(/[√πj×·]|\*\*/g, (sign) => ({ '√': 'sqrt', π: 'pi', j: 'i', '**': '^' })[sign] ?? '*');
}

/** Undefined for text that is no expression, or one that could be read in two ways. */
export function parseExpression(text: string): Expression | undefined {
  const tokens = Array.from(text.toLowerCase().match(TOKEN) ?? []);
  let isValid = true;
  const take = <T extends string>(...wanted: readonly T[]) =>
    wanted.includes(tokens[0] as T) ? (tokens.shift() as T) : undefined;

  function bracket(): Expression {
    if (!take('(')) return ((isValid = false), { kind: 'i' });
    const inner = sum();
    if (!take(')')) isValid = false;
    return inner;
  }

  function atom(): Expression {
    if (/\d/.test(tokens[0] ?? '')) return { kind: 'number', text: tokens.shift()! };
    const constant = take('i', 'pi');
    if (constant) return { kind: constant };
    const name = take(...FUNCTIONS);
    return name ? { kind: name, argument: bracket() } : bracket();
  }

  function signed(): Expression {
    const sign = take('+', '-');
    if (sign) return { kind: sign, left: { kind: 'number', text: '0' }, right: signed() };
    const base = atom();
    return take('^') ? { kind: '^', left: base, right: signed() } : base;
  }

  /** As in "2i", "i1.8" or "2sqrt(3)". "1.5(-3)" is an old way to print 1.5e-3, so it is not one. */
  const isJuxtaposed = (last: Expression) =>
    /^[a-z]/.test(tokens[0] ?? '') || (last.kind === 'i' && /\d/.test(tokens[0] ?? ''));

  function product(): Expression {
    let left = signed();
    for (let last = left; isValid;) {
      const sign = take('*', '/');
      if (!sign && !isJuxtaposed(last)) break;
      // 1/2sqrt(3) has two readings.
      if (!sign && left.kind === '/' && tokens[0] !== 'i') isValid = false;
      last = signed();
      left = { kind: sign ?? '*', left, right: last };
    }
    return left;
  }

  function sum(): Expression {
    let left = product();
    for (let kind; (kind = take('+', '-'));) left = { kind, left, right: product() };
    return left;
  }

  const expression = sum();
  return isValid && tokens.length === 0 ? expression : undefined;
}

export const isComplex = (text: string): boolean => /(?<![sp])i/.test(text);
