import { readFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { entriesOf, optionsOf } from './entries.js';

// Written by openpyxl and XlsxWriter, with made-up values.
const workbook = (name) => readFileSync(`test/io/book/workbooks/${name}.xlsx`);
const fills = { payoff: 'put', spot: '100', rate: '0', today: '2027-01-04' };

test('dates, percentages and errors in a sheet keep their meaning', async () => {
  for (const decimal of [undefined, ',']) {
    const entries = await entriesOf(workbook('book'), { fills, decimal });
    expect(entries).toMatchObject([
      {
        line: 4,
        option: { payoff: 'call', strike: 1.234, maturity: '2027-03-19', volatility: 0.205 },
        fault: undefined,
      },
      {
        line: 5,
        option: { strike: 1250, maturity: '2027-03-19', volatility: 0.205, dividendYield: 0.01 },
      },
      {
        option: { maturity: '2027-03-19' },
        fault: { error: expect.stringContaining('dividendYield is "#N/A"') },
      },
      { fault: { error: expect.stringContaining('#NOT CALCULATED') } },
    ]);
  }
});

test('of two sheets of options the user chooses one, and dates may count from 1904', async () => {
  const file = workbook('two-sheets-1904');
  await expect(optionsOf(file, { fills })).rejects.toThrow(/--sheet is missing; "Calls", "Puts"/);
  expect(await optionsOf(file, { fills, sheet: 'puts' })).toMatchObject([
    { strike: 105, maturity: '2027-03-19' },
  ]);
});

test('a workbook that expands past the limit is refused, whatever size it declares', async () => {
  const header = Buffer.alloc(30);
  header.write('PK\x03\x04', 'latin1');
  header.writeUInt16LE(8, 8);
  const entry = Buffer.concat([header, deflateRawSync(Buffer.alloc(2 ** 23))]);
  await expect(entriesOf(Buffer.concat([entry, entry, entry]))).rejects.toThrow('limit of 16 MB');
});

test('a workbook that is cut short is a message', async () => {
  await expect(entriesOf(workbook('book').subarray(0, 2000))).rejects.toThrow('no .xlsx workbook');
});
