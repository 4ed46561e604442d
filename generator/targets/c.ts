import { refusal } from '../errors.js';
import { commented, exampleSteps, headerOf } from './header.js';
import { float, tableView, type Literals } from './tables.js';
import { refuseReserved, type Target } from './target.js';
import { render } from './templates.js';

const KEYWORDS = `alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t
  char32_t class co_await co_return co_yield compl concept const const_cast consteval constexpr
  constinit continue decltype default delete do double dynamic_cast else enum explicit export extern
  false float for friend goto if inline int long mutable namespace new noexcept not not_eq nullptr
  operator or or_eq private protected public register reinterpret_cast requires restrict return short
  signed sizeof static static_assert static_cast struct switch template this thread_local throw true
  try typedef typeid typename typeof union unsigned using virtual void volatile wchar_t while xor xor_eq`;

/** On the include path, a file of one of these names would hide the system's. */
const HEADERS = `alloca assert complex ctype endian errno features fenv inttypes iso646 limits locale math setjmp
  signal stdalign stdarg stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string strings
  tgmath threads time uchar unistd wchar wctype`;

const LITERALS: Literals = { real: float, complex: ({ re, im }) => `{${float(re)}, ${float(im)}}` };

export const c: Target = {
  extensions: ['h'],
  checkName(name) {
    refuseReserved(name, KEYWORDS, 'it is a keyword of C or C++');
    refuseReserved(name.toLowerCase(), HEADERS, 'it would hide the standard header of that name');
    if (/__|_$/.test(name))
      throw refusal(
        'name',
        name,
        'C++ reserves names with two underscores in a row, which its functions would have, so give another',
      );
  },
  emit(plan) {
    const example = [
      'double beside[] = {-1}, diagonal[] = {2, 2}, u[] = {1, 0};',
      `int status = ${plan.name}_integrate_tridiagonal(`,
      `    2, beside, diagonal, beside, u, 0.5, ${exampleSteps(plan)}, NULL, NULL);`,
    ];
    const { mark, lines } = headerOf(plan, {
      width: 77,
      example,
      isPlain: true,
      flags: '--format c',
    });
    const text = render('c', 'module', {
      ...tableView(plan, LITERALS),
      mark,
      header: commented(' *', lines),
      firstStage: plan.stages[0].role,
      nodeCount: Math.max(...plan.stages.map(({ nodes }) => nodes.length)),
      slots: 2 * Math.max(...plan.stages.map(({ poles }) => poles.length)),
    });
    return [{ name: `${plan.name}.h`, text }];
  },
};
