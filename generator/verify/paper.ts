import { closedFormText } from '../inspect/description.js';
import { inspect, type InspectedStage } from '../inspect/record.js';
import { polynomialText } from '../notation.js';
import type { Comparison } from './digits.js';
import { PRINTED_CLOSED_FORMS, PRINTED_FUNCTIONS, PRINTED_TERMS } from './printed.js';
import { compareTerms, OURS } from './terms.js';

const exactly = (item: string, given: string, ours: string): Comparison => ({
  item,
  given,
  ours,
  agrees: given === ours,
});

function compareStage(printed: (typeof PRINTED_FUNCTIONS)[number], stage: InspectedStage) {
  const label = `R(${printed.pade})`;
  const forms = PRINTED_CLOSED_FORMS[label as keyof typeof PRINTED_CLOSED_FORMS] ?? [];
  const terms = PRINTED_TERMS[label as keyof typeof PRINTED_TERMS];
  return [
    exactly('P(z)', polynomialText(printed.numerator), polynomialText(stage.numerator)),
    exactly('Q(z)', polynomialText(printed.denominator), polynomialText(stage.denominator)),
    ...forms.flatMap((form, i) => [
      exactly(`tau_${i + 1}`, form.node, stage.closedForms![i].node),
      exactly(`P_${i + 1}(z)`, closedFormText(form), closedFormText(stage.closedForms![i])),
    ]),
    ...(terms ? compareTerms(terms, stage, OURS) : []),
  ].map((comparison) => ({ ...comparison, item: `${label} ${comparison.item}` }));
}

/** Each polynomial, closed form, pole and weight that the paper prints, beside a fresh derivation. */
export function verifyPaper(): Comparison[] {
  return PRINTED_FUNCTIONS.flatMap((printed) =>
    compareStage(printed, inspect({ pade: printed.pade }).stages.main),
  );
}
