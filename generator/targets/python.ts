import { exampleSteps, headerOf } from './header.js';
import { float, tableView, type Literals } from './tables.js';
import { refuseReserved, type Target } from './target.js';
import { render } from './templates.js';

const KEYWORDS = `False None True and as assert async await break class continue def del elif else except
  finally for from global if import in is lambda nonlocal not or pass raise return try while with yield`;

/** A file of one of these names would hide a module that Python, NumPy or SciPy imports. */
const MODULES = `numpy scipy abc argparse ast atexit base64 binascii bisect builtins bz2
  codecs collections contextlib contextvars copy copyreg ctypes dataclasses datetime difflib dis
  encodings enum errno fnmatch functools gc genericpath gettext hashlib heapq hmac importlib
  inspect io ipaddress itertools json keyword linecache logging lzma marshal math ntpath numbers
  opcode operator os pathlib pickle platform posix posixpath pprint random re reprlib secrets
  shutil signal site stat string struct sys sysconfig tempfile textwrap threading time token
  tokenize traceback types typing unittest urllib warnings weakref zipimport zlib`;

const LITERALS: Literals = {
  real: float,
  complex: ({ re, im }, isPair) =>
    isPair ? `${float(re)} ${im < 0 ? '-' : '+'} ${float(Math.abs(im))}j` : float(re),
};

export const python: Target = {
  extensions: ['py'],
  checkName(name) {
    refuseReserved(name, KEYWORDS, 'it is a keyword of Python');
    refuseReserved(name, MODULES, 'it would hide the Python module of that name');
  },
  emit(plan) {
    const example = [
      `import numpy as np, ${plan.name}`,
      'A = 1e4 * (2 * np.eye(99) - np.eye(99, k=1) - np.eye(99, k=-1))',
      `u = ${plan.name}.integrate(A, np.ones(99), duration=0.1, steps=${exampleSteps(plan)})`,
    ];
    const { mark, lines } = headerOf(plan, {
      width: 88,
      example,
      isPlain: true,
      flags: '--format python',
    });
    const text = render('python', 'module', {
      ...tableView(plan, LITERALS),
      mark,
      header: ["A time stepper for M u' + A u = f(t) + g(t, u).", '', ...lines].join('\n'),
      isUndamped: !plan.dampingSteps && Math.abs(plan.stages.at(-1)!.certificate.constant) > 0.5,
    });
    return [{ name: `${plan.name}.py`, text }];
  },
};
