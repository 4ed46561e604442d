import { expect, test } from 'vitest';
import {
  DATE_ORDERS,
  looksLikeDate,
  parseDate,
  possibleOrders,
} from '../../../src/io/text/date.js';

test.each(
  `2027-03-19|2027/3/19|2027.03.19|20270319|20270319.0|19.03.2027|19/03/27|3/19/2027|03-19-2027|19-Mar-2027
  19MAR27|19 March 2027|19th March, 2027|Fri Mar 19 2027|Friday, March 19, 2027|Mar 19 '27|Mar-19-2027|2027-Mar-19
  19. März 2027|19 mars 2027|2027年3月19日|46465|46465.667|1805414400|1805414400000|2027-03-19T23:30:00-05:00
  2027-03-19 00:00:00+00:00|2027-03-19T00:00:00.000Z|3/19/2027 4:00 PM|March 19, 2027 at 4:00 PM EST|'2027‑03‑19`.split(
    /\||\n */,
  ),
)('%s is 19 March 2027', (text) => {
  expect(parseDate('maturity', text, DATE_ORDERS)).toBe('2027-03-19');
});

test.each([
  '2027-02-30',
  'Mar 2027',
  'Mar-27',
  '19 Mar',
  '13/13/2027',
  '270319',
  '1.234.567',
  '365',
  '19 Foo 2027',
])('%s is no date', (text) => expect(looksLikeDate(text)).toBe(false));

test('day and month are told apart by the other dates, or else by the user', () => {
  expect(() => parseDate('maturity', '01/02/2027', DATE_ORDERS)).toThrow(
    /2027-02-01 or 2027-01-02.*--date-order/,
  );
  expect(() => parseDate('maturity', '27-03-19', DATE_ORDERS)).toThrow('--date-order');
  expect(parseDate('maturity', '02/02/2027', DATE_ORDERS)).toBe('2027-02-02');
  expect(possibleOrders(['01/02/2027', '13/02/2027', '2027-01-01'])).toEqual(['dmy']);
  expect(possibleOrders(['02/13/2027', '13/02/2027'])).toEqual(DATE_ORDERS);
  expect(() => parseDate('maturity', '02/13/2027', ['dmy'])).toThrow('in the order dmy');
});
