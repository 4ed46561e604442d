// Files in the shapes that exchanges, brokers and data vendors write. All values are made up.
import { describe, expect, test } from 'vitest';
import { entriesOf, optionsOf } from './entries.js';

const today = '2027-01-04';
const MARKET = { spot: '100', rate: '3%' };
const TERMS = { ...MARKET, payoff: 'call', strike: '100', volatility: '0.2' };
const pick = (options, ...fields) =>
  options.map((option) =>
    typeof option === 'string' ? option : fields.map((field) => option[field]),
  );

describe('maturities', () => {
  const maturities = async (text, options = {}) =>
    pick(
      await optionsOf(text, { ...options, fills: { ...TERMS, ...options.fills } }),
      'maturity',
    ).flat();

  test.each([
    ['DTE\n73', {}, [0.2]],
    ['days_to_expiry\n72', { fills: { dayCount: 'ACT/360' } }, [0.2]],
    ['Tenor (months)\n3', {}, [0.25]],
    ['Tenor\n73\n6M', { maturityUnit: 'days' }, [0.2, 0.5]],
    ['Tenor\n30', { maturityUnit: 'years' }, [30]],
    ['x\n73', { map: ['maturity (days)=x'] }, [0.2]],
    ['T\n0.25\n1\n15', {}, [0.25, 1, 15]],
    [
      'Tenor\nON\n2W\n1M\n1Y6M',
      { fills: { today: '2027-01-31' } },
      ['2027-02-01', '2027-02-14', '2027-02-28', '2028-07-31'],
    ],
    ['Expiry\n01/02/2027\n13/02/2027', { fills: { today } }, ['2027-02-01', '2027-02-13']],
    ['Expiry\n01/02/2028', { fills: { today }, dateOrder: 'mdy' }, ['2028-01-02']],
    ['Expiry,DTE\n2027-03-19,73', {}, [0.2]],
    ['Expiry,DTE\n2027-03-19,73', { fills: { today } }, ['2027-03-19']],
    ['Tenor,Expiry Date\n1Y,2027-03-19', { fills: { today } }, ['2027-03-19']],
    ['quote_date,expiration\n2027-01-04,46465', {}, ['2027-03-19']],
  ])('%j with %j', async (text, options, expected) => {
    expect(await maturities(text, options)).toEqual(expected);
  });

  test.each([
    ['Tenor\n7\n14', /--maturity-unit/],
    ['Maturity\n30', /--maturity-unit/],
    ['time to expiry\n45.5\n17.5', /--maturity-unit/],
    ['Expiry\n01/02/2027', /--today.*--date-order/s],
    ['Tenor,Expiry\n1Y,2027-03-19', /--today/],
  ])('%j is refused', async (text, message) => {
    await expect(maturities(text)).rejects.toThrow(message);
  });

  test('a complete book in days is refused, and one in years keeps its meaning', async () => {
    const book = (header, ...cells) =>
      [`type,K,S,r,vol,${header}`, ...cells.map((cell) => `call,1,1,0,0.2,${cell}`)].join('\n');
    for (const text of [book('Tenor', 30, 7), book('Maturity', 90), book('maturity', 30, 180)]) {
      await expect(optionsOf(text)).rejects.toThrow('--maturity-unit');
    }
    for (const [header, ...years] of [
      ['Tenor', 1, 10],
      ['T', 0.5, 30],
      ['maturity', 100],
      ['Expiry (years)', 60],
    ]) {
      expect(pick(await optionsOf(book(header, ...years)), 'maturity').flat()).toEqual(years);
    }
  });

  test('a number of days far down a book of years fails in its row', async () => {
    const found = await maturities(`Tenor\n${'1\n'.repeat(40_000)}90`);
    expect(found.at(-1)).toMatch('--maturity-unit');
  });

  test('other times need their own unit when the maturity is in days', async () => {
    const [error] = await optionsOf('DTE,dividends\n90,30:1.5', { fills: TERMS });
    expect(error).toMatch(/dividends\[0\].time is "30"; .*30D/);
  });
});

describe('chains', () => {
  const NSE = `CALLS,,PUTS
,OI,VOLUME,IV,LTP,BID QTY,BID,ASK,STRIKE,BID,ASK,BID QTY,LTP,IV,VOLUME,OI,
,"1,20,500",86,-,"1,011.00",65,"1,010.00","1,016.00","23,000.00",6.50,6.60,75,6.55,13.25,"27,994",-,
`;
  const fills = { ...MARKET, maturity: '0.1' };

  test('an NSE chain has mirrored sides, dashes and percentages', async () => {
    await expect(optionsOf(NSE, { fills })).rejects.toThrow("--map 'volatility (%)=IV'");
    const [call, put] = await optionsOf(NSE, { fills, map: ['volatility (%)=IV'] });
    expect([call.volatility, put]).toMatchObject([
      undefined,
      { payoff: 'put', strike: 23000, volatility: 0.1325 },
    ]);
    const quotes = (await entriesOf(NSE, { fills, implied: 'mid' })).map(({ quote }) => quote);
    expect(quotes).toEqual([
      { price: 1013, error: 3 },
      { price: 6.55, error: expect.closeTo(0.05, 12) },
    ]);
  });

  test.each([
    ['prefixes', '[C_LAST], [STRIKE], [P_LAST]\n9,95,2\n3,105,6', 'C_LAST'],
    ['suffixes', 'Strike,Last (Put),Last (Call)\n95,2,9\n105,6,3', 'last'],
    ['camel case', 'strike,putPrice,callPrice\n95,2,9\n105,6,3', 'price'],
    ['bare sides', 'Strike,Put,Call\n95,2,9\n105,6,3', 'Call'],
    ['a banner with puts first', 'Puts,,Calls\nLast,Strike,Last\n2,95,9\n6,105,3', 'Last'],
    [
      'a type on each side',
      'Type,Last,Strike,Type,Last\nPut,2,95,Call,9\nPut,6,105,Call,3',
      'Last',
    ],
    ['prices alone', 'Last,Strike,Last.1\n2,95,9\n6,105,3', 'Last'],
    ['two strikes', 'Calls,,Puts,\nStrike,Last,Strike,Last\n95,9,95,2\n105,3,105,6', 'Last'],
    ['JSON', '[{"strike":95,"ce_ltp":9,"pe_ltp":2},{"strike":105,"ce_ltp":3,"pe_ltp":6}]', 'ltp'],
  ])('the sides are told by %s, and the call comes first', async (_, text, implied) => {
    const entries = await entriesOf(text, { fills, implied });
    expect(
      entries.map(({ option, quote }) => `${option.payoff} ${option.strike} ${quote.price}`),
    ).toEqual(['call 95 9', 'put 95 2', 'call 105 3', 'put 105 6']);
  });

  test('an older Cboe chain calls its volume "Vol", and prints 0 for no volatility', async () => {
    const text = `XYZ (Made up),100.5,+1.1\nJan 04 2027 @ 15:45 ET,Bid,100,Ask,101
Expiration Date,Calls,Bid,Vol,IV,Strike,Puts,Bid,Vol,IV\n03/19/2027,XYZ C100,4,1,0.18,100,XYZ P100,3,2,0`;
    const options = await optionsOf(text, { fills: { ...MARKET, today } });
    expect(pick(options, 'payoff', 'volatility')).toEqual([
      ['call', 0.18],
      ['put', undefined],
    ]);
  });

  test("a Yahoo chain's symbols give the payoff and the expiry", async () => {
    const text = `,contractSymbol,lastTradeDate,strike,impliedVolatility,contractSize
0,XYZ270319C00095000,2027-01-04 20:59:59+00:00,95.0,0.25,REGULAR\n1,XYZ270618P00102500,,102.5,0.3,REGULAR`;
    const read = async (more) =>
      pick(await optionsOf(text, { fills: { ...MARKET, ...more } }), 'payoff', 'maturity');
    expect(await read({ today })).toEqual([
      ['call', '2027-03-19'],
      ['put', '2027-06-18'],
    ]);
    expect(await read({ payoff: 'call', maturity: '0.2' })).toEqual([
      ['call', 0.2],
      ['put', 0.2],
    ]);
  });

  test('a bhavcopy fails in its rows of futures alone', async () => {
    const text =
      'INSTRUMENT,EXPIRY_DT,STRIKE_PR,OPTION_TYP,CLOSE,TIMESTAMP,\nFUTIDX,25-Mar-2027,0,XX,101,04-JAN-2027,\nOPTIDX,25-Mar-2027,100,PE,3.5,04-JAN-2027,';
    const options = await optionsOf(text, {
      fills: MARKET,
      implied: 'close',
      map: ['today=TIMESTAMP'],
    });
    expect(pick(options, 'payoff', 'strike', 'today')).toEqual([
      ['XX', 0, today],
      ['put', 100, today],
    ]);
  });
});

describe('blotters', () => {
  const fills = { ...MARKET, volatility: '9%', maturity: '1' };

  test('cells show what a vague header holds', async () => {
    const text = 'Type,Side,Action,Strike,Qty,rd,rf\nAmerican,Put,Sell,1.1,"2,000",0.04,0.02';
    const [{ option, position }] = await entriesOf(text, { fills, positions: true });
    expect(option).toMatchObject({
      exercise: 'american',
      payoff: 'put',
      rate: 0.04,
      dividendYield: 0.02,
    });
    expect(position).toBe(-2000);
  });

  test('a column of puts alone is not overruled by the flag', async () => {
    const [option] = await optionsOf('Strike,Right\n1,P', { fills: { ...TERMS, ...fills } });
    expect(option.payoff).toBe('put');
  });

  test('one odd cell does not hide a column of sides', async () => {
    const entries = await entriesOf('Qty,Way\n1,B\n1,S\n1,?', {
      fills: { ...TERMS, ...fills },
      positions: true,
    });
    expect(entries.map(({ position, fault }) => fault?.field ?? position)).toEqual([1, -1, 'side']);
  });

  test('a position is signed once, and a doubtful one fails', async () => {
    const rows = [
      'B,2,100',
      'Short,2,',
      'Short,-2,',
      ',-2,',
      'Long,-2,',
      ',2,',
      'Flat,2,',
      'Long,,',
    ];
    const entries = await entriesOf(`side,quantity,multiplier\n${rows.join('\n')}`, {
      fills: { ...TERMS, ...fills },
      positions: true,
    });
    expect(entries.map(({ position, fault }) => fault?.field ?? position)).toEqual([
      200,
      -2,
      -2,
      -2,
      'quantity',
      'side',
      'side',
      'quantity',
    ]);
  });

  test('one message lists all that is missing, and no date is taken for a rate', async () => {
    const text = 'Date,Expiry,Call/Put,Strike,Notional\n2027-02-01,2027-05-03,Call,11.5,1000';
    const { message } = await entriesOf(text, {
      positions: true,
      command: 'ipsp price b.csv',
    }).catch((error) => error);
    expect(message).toContain('no column spot, rate, volatility, quantity');
    expect(message).toContain(
      'ipsp price b.csv --spot SPOT --rate RATE --volatility VOLATILITY --map quantity=Notional --today YYYY-MM-DD',
    );
    expect(message).not.toMatch(/rename|rate=Date/);
  });

  test('a flag fills empty cells alone, without the unit of their column', async () => {
    const options = await optionsOf('Strike,Rate (%)\n1,4\n1,\n1,-', {
      fills: { ...TERMS, ...fills, rate: '0.01' },
    });
    expect(pick(options, 'rate').flat()).toEqual([0.04, 0.01, 0.01]);
  });

  test.each([
    ['Strike,Rate\n1,1.5', {}, "--map 'rate (%)=Rate'"],
    ['Strike,Spot Rate,FX Spot\n1,2,3', {}, 'both give spot'],
    ['Strike\n1', { map: ['spot=Ref'] }, 'no column has that header; choose from Strike'],
    ['{"Strike": 1}', { map: ['rebate=Ref'] }, 'no column has that header'],
    ['Strike\n1', { map: ['spot (bp)=Strike'] }, "a field's unit is"],
  ])('%j with %j is refused', async (text, options, message) => {
    await expect(entriesOf(text, { fills: { ...TERMS, ...fills }, ...options })).rejects.toThrow(
      message,
    );
  });
});

test("a complete book's other columns stay its own, whatever they are called", async () => {
  const own = {
    date: '1/2/27',
    Today: 'sunny',
    bid: '1',
    quantity: 'x',
    side: 'P',
    IV: '9',
    DTE: '9',
    value: '9',
    'foreign rate': '1',
  };
  const option = { payoff: 'call', strike: 1, spot: 1, maturity: 1, rate: 0, volatility: 0.2 };
  const row = { ...own, ...option };
  const [entry] = await entriesOf(`${Object.keys(row)}\n${Object.values(row)}`);
  expect([[...entry.values], entry.option, entry.fault]).toEqual([
    Object.entries(row),
    option,
    undefined,
  ]);
});
