// What Wade, Khaliq, Yousuf and Vigo-Aguiar (2005) print in sections 3 and 4.1. These are the only
// typed coefficients in the generator, and nothing but the comparison reads them.

export const PRINTED_FUNCTIONS = [
  { pade: [0, 1], numerator: ['1'], denominator: ['1', '1'] },
  { pade: [1, 1], numerator: ['1', '-1/2'], denominator: ['1', '1/2'] },
  { pade: [0, 3], numerator: ['1'], denominator: ['1', '1', '1/2', '1/6'] },
  { pade: [1, 2], numerator: ['1', '-1/3'], denominator: ['1', '2/3', '1/6'] },
  { pade: [2, 2], numerator: ['1', '-1/2', '1/12'], denominator: ['1', '1/2', '1/12'] },
  { pade: [0, 5], numerator: ['1'], denominator: ['1', '1', '1/2', '1/6', '1/24', '1/120'] },
  { pade: [2, 3], numerator: ['1', '-2/5', '1/20'], denominator: ['1', '3/5', '3/20', '1/60'] },
  {
    pade: [3, 3],
    numerator: ['1', '-1/2', '1/10', '-1/120'],
    denominator: ['1', '1/2', '1/10', '1/120'],
  },
] as const;

export const PRINTED_CLOSED_FORMS = {
  'R(0,1)': [{ node: '1/2', factor: '1', coefficients: ['1'] }],
  'R(2,2)': [
    { node: '(3 - √3)/6', factor: '1/2', coefficients: ['1', '-√3/6'] },
    { node: '(3 + √3)/6', factor: '1/2', coefficients: ['1', '√3/6'] },
  ],
  'R(0,3)': [
    { node: '(3 - √3)/6', factor: '1/2', coefficients: ['1', '(3 - √3)/6', '(1 - √3)/6'] },
    { node: '(3 + √3)/6', factor: '1/2', coefficients: ['1', '(3 + √3)/6', '(1 + √3)/6'] },
  ],
};

export const PRINTED_TERMS = {
  'R(0,3)': [
    {
      pole: { re: '-1.5960716379833' },
      weight: { re: '1.475686517795720' },
      forcing: [{ re: '0.25964745169791' }, { re: '0.66492666056455' }],
    },
    {
      pole: { re: '-0.7019641810083', im: '-1.807339494452' },
      weight: { re: '-0.7378432588979', im: '0.365017840801' },
      forcing: [
        { re: '-0.3128364277412', im: '0.472314917248' },
        { re: '0.3505493716099', im: '-0.04941905457189' },
      ],
    },
  ],
};
