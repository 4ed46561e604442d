// The headers under which people keep each field.
import { plainName } from '../../text/spelling.js';
import type { Unit } from '../cells/cell.js';
import type { TimeUnit } from '../cells/time.js';
import { FLAG_ROLES, isField, isModelField, type Role } from '../fields.js';

/**
 * How surely a header names a role; the surest column is taken. Between a short name and the last
 * resort, which yields to the field's flag, come the market's names. Those two are sought only in a
 * book that is not complete without them, so that a complete book's own columns stay its own.
 */
export const OWN_NAME = 0;
export const SHORT_NAME = 1;
export const LAST_RESORT = 3;

export interface Match {
  readonly role: Role;
  readonly rank: number;
}

const SHORT_NAMES: Partial<Record<Role, RegExp>> = {
  payoff: /^(type|optiontype|payofftype|callput|putcall)$/,
  strike: /^(k|strikeprice|exerciseprice)$/,
  spot: /^(s|s0|spotprice|underlyingprice)$/,
  maturity: /^(t|expiry|tenor|timetomaturity|timetoexpiry)$/,
  rate: /^(r|interestrate|riskfreerate)$/,
  volatility: /^(vol|sigma|σ|impliedvol|impliedvolatility)$/,
  dividendYield: /^divyield$/,
  exercise: /^(exercisestyle|exercisetype)$/,
  today: /^((valuation|val|pricing|quote|asof|snapshot|data)date|asof)$/,
  quantity:
    /^((net|open|signed)?(qty|quantity)|(net)?pos(ition)?(size)?|(num|no|numberof)?(contracts|lots|units))$/,
  side: /^(longshort|shortlong|buysell|sellbuy|buyorsell|longorshort|bs|ls|direction|tradeside|position|action)$/,
  multiplier: /^(contractmultiplier|mult|lotsize|contractsize)$/,
};

const MARKET_NAMES: Partial<Record<Role, RegExp>> = {
  payoff: /^(cp|pc|cepe|cpflag|callorput|putorcall|opt(ion|n)?(type?|tp|right|kind))$/,
  strike: /^(strikes|(strike|strk)(pr|px|pric|rate|level)?)$/,
  spot: /^((fx|underlying|current)?spot(price|rate|ref|fx|px|level)?|(underlying|undrlyg|und|stock|share|asset|index)(asset|stock)?(price|pric|px|last|lastprice|value|close|level)|underlying|stock)$/,
  maturity:
    /^((option|opt)?(exp(iry|ire|ires|iration)?|xpry|maturity|mat)(date|dt|datetime|timestamp)?|(time)?(to|till|until)(exp(iry|ire|iration)?|maturity)|ttm|tte|tau|term)$/,
  rate: /^(riskfree(interestrate)?|rfr|rfrate|interest|discountrate|rd|rdom(estic)?|dom(estic)?(interest)?rate|ratedom(estic)?)$/,
  dividendYield: /^(rfor(eign)?|for(eign)?(interest)?rate|ratefor(eign)?)$/,
  volatility: /^((mid|mark)?(iv|ivol|imp(l|lied)?vol(atility)?)|annual(i[sz]ed)?vol(atility)?)$/,
  exercise: /^(option)?style$/,
};

/** The risk-free rate, or the foreign rate if another column gives the rate. */
const LAST_RESORTS: Partial<Record<Role, RegExp>> = { rate: /^rf$/, dividendYield: /^rf$/ };

/** Columns of prices, the likeliest quote first. */
export const QUOTE_NAMES = [
  /^(mid|mark)(price|px)?$/,
  /^(last(price|sale|px|tradedprice)?|ltp)$/,
  /^(close|cls|closing|settle(ment)?|sttlm)(price|pric|pr)?$/,
  /^((option|market)(price|premium)|premium|price|quote)$/,
];
export const BID = /^(best)?bid(price|px)?$/;
export const ASK = /^(best)?(ask|offer)(price|px)?$/;
export const OPEN_INTEREST = /^(oi|openint(erest)?)$/;

const CURRENCIES = Intl.supportedValuesOf('currency').join('|');
/** Units that leave a number as it is. */
const HARMLESS_UNIT = new RegExp(
  `[([]\\s*(in )?(%|years?|yrs?|y|p\\.?a\\.?|${CURRENCIES})\\s*[)\\]]`,
  'i',
);
const BRACKETED_TIME_UNIT = /[([]\s*(?:in )?(d|days?|w|weeks?|m|months?|y|yrs?|years?)\s*[)\]]/i;
// In the singular, as in "Expiry Month", the word names a part of a date.
const TIME_UNIT = /(?:in)?(?:calendar)?(days|weeks|months|years|yrs)/;
const TIME_UNITS: Record<string, TimeUnit> = { d: 'days', w: 'weeks', m: 'months', y: 'years' };
/** What may be left of a header such as "Days to expiry" without its unit. */
const COUNTDOWN =
  /^(time|t|tenor|term|ttm|life)?(left|remaining)?((to|till|until)?(exp(iry|ire|iration)?|maturity))?$/;

export const keyOf = (header: string): string => plainName(header.replace(HARMLESS_UNIT, ''));

function timeUnitOf(header: string): TimeUnit | undefined {
  const key = plainName(header);
  const word = /^dt[em]$/.test(key)
    ? 'd'
    : (BRACKETED_TIME_UNIT.exec(header) ?? TIME_UNIT.exec(key))?.[1];
  return word ? TIME_UNITS[word[0].toLowerCase()] : undefined;
}

/** The unit that a header states for a column in this role. */
export function unitOf(role: Role, header: string): Unit | undefined {
  if (header.includes('%')) return '%';
  if (role === 'maturity') return timeUnitOf(header);
  return /pct$|percent/i.test(header) ? '%' : undefined;
}

/** Whether the header says that its times are counted from today. A tenor may be from the trade. */
export function isCountdown(header: string): boolean {
  return (
    !/tenor|term/i.test(header) &&
    (!!timeUnitOf(header) || /^(t|tt[me]|tau|timeto.*)$/.test(keyOf(header)))
  );
}

export function matchesOf(header: string): Match[] {
  const key = keyOf(header);
  const bare = key.replace(/(in)?(pct|percent)$/, '');
  const unitless = plainName(header.replace(BRACKETED_TIME_UNIT, '')).replace(TIME_UNIT, '');
  const isCounted = !!timeUnitOf(header) && (COUNTDOWN.test(unitless) || /^dt[em]$/.test(unitless));
  return FLAG_ROLES.flatMap((role) => {
    const names = (name: string): boolean[] => [
      name === plainName(role),
      !!SHORT_NAMES[role]?.test(name),
    ];
    const isMarketName =
      !!MARKET_NAMES[role]?.test(bare) ||
      (role === 'maturity'
        ? isCounted
        : /^(rate|dividendYield|volatility)$/.test(role) && names(bare).includes(true));
    const rank = [...names(key), isMarketName, !!LAST_RESORTS[role]?.test(key)].indexOf(true);
    return rank < 0 ? [] : { role, rank };
  });
}

/** The different fields that the headers give by their own or short names. */
export function namedFields(headers: readonly string[]): Set<Role> {
  const matches = headers.flatMap(matchesOf);
  return new Set(
    matches.flatMap(({ role, rank }) =>
      isField(role) && !isModelField(role) && rank <= SHORT_NAME ? role : [],
    ),
  );
}
