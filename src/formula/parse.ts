import { badField, type ErrorCode, type IpspError } from '../errors.js';
import type { Operation } from './intervals.js';
import { FUNCTIONS, OPERATORS } from './operations.js';
import { tokensOf, valueOf, type Token } from './tokens.js';
import { call, number, type Tree } from './tree.js';

const MAX_LENGTH = 2000;
const MAX_DEPTH = 100;
const COMPARISONS = ['<', '<=', '>', '>='];
const GRAMMAR = 'use only numbers, variables, + - * / ^, comparisons, ? : and listed functions';

/** What the names in a formula stand for. These hide any function of the same name. */
export interface Names {
  readonly values: ReadonlyMap<string, Tree>;
  readonly tables: ReadonlyMap<string, Operation>;
}

/** A part of a formula, with what its spelling says about how it may be combined. */
interface Phrase {
  readonly tree: Tree;
  readonly isCondition?: boolean;
  /** A product written without a sign. */
  readonly isJuxtaposed?: boolean;
}

const operator = (sign: string, ...parts: Phrase[]): Tree =>
  call(OPERATORS[sign as keyof typeof OPERATORS], ...parts.map(({ tree }) => tree));

/** Recursive descent, with one method for each level of precedence, the loosest first. */
class Parser {
  private at = 0;
  private depth = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly names: Names,
    private readonly refuse: (remedy: string, code?: ErrorCode) => IpspError,
  ) {}

  whole(): Tree {
    const { tree } = this.choice();
    this.expect('');
    return tree;
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private take(...signs: string[]): string | undefined {
    return signs.includes(this.next.text) ? this.tokens[this.at++].text : undefined;
  }

  private unreadable(): IpspError {
    const { text, position } = this.next;
    if (text === '%') return this.refuse('write 0.05 for 5%, and mod(a, b) for a remainder');
    const what = text ? `"${text}"` : 'its end';
    return this.refuse(`it cannot be read at ${what} (char ${position}); ${GRAMMAR}`);
  }

  private expect(text: string): void {
    if (this.take(text) === undefined) throw this.unreadable();
  }

  private nested(read: () => Phrase): Phrase {
    if (++this.depth > MAX_DEPTH) {
      const remedy = `it nests deeper than the limit of ${MAX_DEPTH}, so write it more simply`;
      throw this.refuse(remedy, 'limit-exceeded');
    }
    const phrase = read();
    this.depth--;
    return phrase;
  }

  private choice(): Phrase {
    const test = this.joined('or', () => this.joined('and', () => this.comparison()));
    if (!this.take('?')) return test;
    const yes = this.nested(() => this.choice());
    this.expect(':');
    return {
      tree: operator(
        '?',
        test,
        yes,
        this.nested(() => this.choice()),
      ),
    };
  }

  private joined(word: string, read: () => Phrase): Phrase {
    let all = read();
    while (this.take(word)) all = { tree: operator(word, all, read()), isCondition: true };
    return all;
  }

  /** Whether a comparison comes before the next `and`, `or` or other end of this one. */
  private comparesFrom(start: number): boolean {
    for (let i = start, depth = 0; depth >= 0 && this.tokens[i].kind !== 'end'; i++) {
      const { text } = this.tokens[i];
      if (depth === 0 && ['and', 'or', '?', ':', ','].includes(text)) return false;
      if (depth === 0 && COMPARISONS.includes(text)) return true;
      depth += text === '(' ? 1 : text === ')' ? -1 : 0;
    }
    return false;
  }

  private comparison(): Phrase {
    // As in speech, `not x > 0.5` denies the whole comparison.
    if (this.next.text === 'not' && this.comparesFrom(this.at)) {
      this.at++;
      return {
        tree: operator(
          'not',
          this.nested(() => this.comparison()),
        ),
        isCondition: true,
      };
    }
    let left = this.sum();
    let all: Phrase | undefined;
    for (let sign; (sign = this.take(...COMPARISONS));) {
      const right = this.sum();
      const link = { tree: operator(sign, left, right) };
      all = { tree: all ? operator('and', all, link) : link.tree, isCondition: true };
      left = right;
    }
    return all ?? left;
  }

  private sum(): Phrase {
    let all = this.product();
    for (let sign; (sign = this.take('+', '-'));)
      all = { tree: operator(sign, all, this.product()) };
    return all;
  }

  private product(): Phrase {
    let all = this.juxtaposition();
    for (let sign; (sign = this.take('*', '/'));) {
      const right = this.juxtaposition();
      // People mean either (1/2)x or 1/(2x) by 1/2x.
      if (sign === '/' && right.isJuxtaposed) {
        throw this.refuse('a product beside a division needs a * or brackets');
      }
      all = { tree: operator(sign, all, right) };
    }
    return all;
  }

  private juxtaposition(): Phrase {
    let start = this.at;
    let all = this.signed();
    for (;;) {
      const { kind, text, position } = this.next;
      const last = this.tokens[this.at - 1];
      if (kind !== 'name' && text !== '(' && (kind !== 'number' || last.kind === 'number'))
        return all;
      // People mean exp(−2t) by e^-2t as often as exp(−2)·t.
      const factor = this.tokens
        .slice(start, this.at)
        .map((token) => token.text)
        .join('');
      const isClose = position === last.position + last.text.length;
      if (/^-?e\^-[^(]/.test(factor) || (isClose && /^-?e\^[^(]/.test(factor))) {
        throw this.refuse('a product after a power of e needs a *, or write exp(…)');
      }
      start = this.at;
      all = { tree: operator('*', all, this.signed()), isJuxtaposed: true };
    }
  }

  private signed(): Phrase {
    const sign = this.take('-', '+', 'not');
    if (!sign) {
      const base = this.atom();
      return this.take('^')
        ? {
            tree: operator(
              '^',
              base,
              this.nested(() => this.signed()),
            ),
          }
        : base;
    }
    const part = this.nested(() => this.signed());
    if (sign !== 'not') return sign === '+' ? part : { tree: operator('negate', part) };
    if (!part.isCondition && this.comparesFrom(this.at)) {
      throw this.refuse('put brackets around what `not` denies');
    }
    return { tree: operator('not', part), isCondition: true };
  }

  private atom(): Phrase {
    const { kind, text } = this.next;
    if (this.take('(')) {
      const { tree, isCondition } = this.nested(() => this.choice());
      this.expect(')');
      return { tree, isCondition };
    }
    if (kind === 'number' ? !Number.isFinite(valueOf(text)) : kind !== 'name')
      throw this.unreadable();
    this.at++;
    if (kind === 'number') return { tree: number(valueOf(text)) };
    if (this.next.text === '(') return { tree: this.called(text) };
    const tree = this.names.values.get(text);
    if (tree) return { tree };
    if (Object.hasOwn(FUNCTIONS, text) || this.names.tables.has(text)) {
      throw this.refuse(`write ${text}(…), with brackets around its argument`);
    }
    const known = [...this.names.values.keys()].join(', ');
    throw this.refuse(`"${text}" is not known here, so use ${known}, or add it to parameters`);
  }

  private called(name: string): Tree {
    const { values, tables } = this.names;
    if (values.has(name)) throw this.refuse(`write ${name}*(…) for a product`);
    const operation =
      tables.get(name) ?? (Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name] : undefined);
    if (!operation) {
      const known = [...tables.keys(), ...Object.keys(FUNCTIONS)].join(', ');
      throw this.refuse(`"${name}" is not one of the functions ${known}`);
    }
    const parts: Tree[] = [];
    this.expect('(');
    do parts.push(this.nested(() => this.choice()).tree);
    while (this.take(','));
    this.expect(')');
    if ((operation === FUNCTIONS.min || operation === FUNCTIONS.max) && parts.length > 2) {
      return parts.reduce((all, part) => call(operation, all, part));
    }
    if (parts.length === operation.arity) return call(operation, ...parts);
    throw this.refuse(`${name} takes ${operation.arity === 1 ? 'one argument' : 'two arguments'}`);
  }
}

export function parseFormula(field: string, text: string, names: Names): Tree {
  const refuse = (remedy: string, code?: ErrorCode): IpspError =>
    badField(field, text, remedy, code);
  if (text.length > MAX_LENGTH) {
    throw refuse(`it is longer than the limit of ${MAX_LENGTH} characters`, 'limit-exceeded');
  }
  return new Parser(tokensOf(text), names, refuse).whole();
}
