import { refusal } from '../errors.js';
import { commented, exampleSteps, headerOf } from './header.js';
import { float, tableView, type Literals } from './tables.js';
import { refuseReserved, type Target } from './target.js';
import { render } from './templates.js';

const KEYWORDS = `break case catch classdef continue do else elseif end end_try_catch end_unwind_protect
  endarguments endclassdef endenumeration endevents endfor endfunction endif endmethods endparfor
  endproperties endspmd endswitch endwhile for function global if otherwise parfor persistent return
  spmd switch try until unwind_protect unwind_protect_cleanup while`;

/** MATLAB's `namelengthmax`. */
const LONGEST_NAME = 63;

// With no space inside, a complex number is one entry of a matrix.
const LITERALS: Literals = {
  real: float,
  complex: ({ re, im }, isPair) =>
    isPair ? `${float(re)}${im < 0 ? '-' : '+'}${float(Math.abs(im))}i` : float(re),
};

export const matlab: Target = {
  extensions: ['m'],
  checkName(name) {
    refuseReserved(name, KEYWORDS, 'it is a keyword of MATLAB or Octave');
    if (name.length > LONGEST_NAME)
      throw refusal('name', name, `give at most ${LONGEST_NAME} characters for MATLAB`);
  },
  emit(plan) {
    const example = [
      'e = ones(99, 1);',
      'A = 1e4 * spdiags([-e, 2 * e, -e], -1:1, 99, 99);',
      `u = ${plan.name}(A, e, 0.1, ${exampleSteps(plan)});`,
    ];
    const { mark, lines } = headerOf(plan, {
      width: 76,
      example,
      isPlain: true,
      flags: '--format matlab',
    });
    const text = render('matlab', 'module', {
      ...tableView(plan, LITERALS),
      mark,
      header: commented('%  ', lines),
    });
    const identifiers = text
      .replace(/^ *%.*|'.*?'|\.\w+/gm, '')
      .replace(` = ${plan.name}(`, ' ')
      .match(/\b[a-z]\w*/gi)!;
    refuseReserved(plan.name, identifiers.join(' '), 'the file uses it for something else');
    return [{ name: `${plan.name}.m`, text }];
  },
};
