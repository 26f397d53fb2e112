// What a column's name says about it. The values are weighed in columns.ts.

/** Lower-case words without accents, so that AmountPaid, amount_paid and "Amount paid" read alike. */
const wordsOf = (name: string): string =>
  name
    .replace(/^ID(?=[a-z])/, "id ")
    .replace(/(\p{Ll})(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll})/gu, "$1$3 $2$4")
    .toLowerCase()
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/[^\p{L}#%]+/gu, " ")
    .trim();

const LOSS =
  /loss|claim|\bclm|paid|payment|payout|incurred|indemn|sever|settle|damage|\bcosts?\b|compensation|ultimate|schad|skad|sinist|siniest|erstatning|zahlung|bezahlt|aufwand|\bcouts?\b|charge|szkod|赔|損害/;
const AMOUNT = /amount|\bamt\b|total|\bsum\b|betrag|montant|\bimport[eo]\b|bel[oø][bp]|bedrag|gesamt|kwota|金额|金額/;
const SIZE = /\bsizes?\b/;
const HARMLESS = /\b(in|of|gross|net|k|m|mio|mn|thousands?|millions?|eur|usd|gbp|chf|dkk|sek|nok|kr|s)\b/g;
const OTHER_MONEY =
  /limit|\bcover|insured|deduct|excess|retention|franchise|selbstbehalt|exposure|\bfees?\b|recover|salvage|subrog|reserve|outstanding|\btax|\bvat\b|price|income|salary|wage|credit|\btiv\b|versicherungssumme|commission|expense|alae|\b(veh|vehicle|car|property|building|house|market) ?value|capital/;
const PREMIUM = /premi|pramie|\bprim[ea]s?\b/;
const QUALIFIED = /\b(net|gross|after|before|less|above|over|plus|incl\w*|excl\w*|and|with|without)\b/;
const IDENTIFIER =
  /\b(id|no|nr|nbr|num|number|numero|ref|reference|key)\b|#|nummer|aktenzeichen|(claim|clm|case|policy|pol|schaden)(id|no|nr|nbr|num|ref)/;
const LABEL =
  /\b(nb|counts?|code|zip|index|age|flag|ind|indicator|type|class|status|ratio|rate|pct|percent|lat|latitude|lon|lng|longitude|phone|years?|yr|months?|days?|date|hour|time|duration|frequency|freq|policy|row|unnamed|score)\b|%|postcode|zipcode|^num|claimnb|clm(age|sex)/;
const MONEY = /amount|\bamt\b|betrag|montant|paid|incurred|\bcosts?\b/;

/** How surely a column holds the claims. */
export const AMOUNT_RANK = { named: 3, qualified: 2, unknown: 1, other: 0 } as const;

export function rankAsAmount(name: string): number {
  const words = wordsOf(name);
  if (PREMIUM.test(words)) return AMOUNT_RANK.other;
  if (IDENTIFIER.test(words) || LABEL.test(words)) return MONEY.test(words) ? AMOUNT_RANK.qualified : AMOUNT_RANK.other;
  if (OTHER_MONEY.test(words)) {
    if (!LOSS.test(words)) return AMOUNT_RANK.other;
    // "Claim limit" is a limit, while "Insured loss" and "Paid net of deductible" are losses.
    const endsAsOther = OTHER_MONEY.test(words.split(" ").at(-1) ?? "") && !QUALIFIED.test(words);
    return endsAsOther ? AMOUNT_RANK.unknown : AMOUNT_RANK.qualified;
  }
  if (LOSS.test(words)) return AMOUNT_RANK.named;
  const own = words.replace(HARMLESS, "").split(" ").filter(Boolean);
  if (own.length === 0 && QUALIFIED.test(words)) return AMOUNT_RANK.qualified;
  if (own.length > 0 && own.every((word) => AMOUNT.test(word) || SIZE.test(word))) return AMOUNT_RANK.named;
  return AMOUNT.test(words) ? AMOUNT_RANK.qualified : AMOUNT_RANK.unknown;
}

const PART =
  /indemn|medical|building|contents|profits|interruption|expense|alae|legal|defen[cs]e|bodily|property damage/;

/** Whether a column holds one of the heads of a claim, as indemnity, medical costs and expenses are. */
export const namesPart = (name: string): boolean => PART.test(wordsOf(name)) && !/total/i.test(name);

export const namesReserve = (name: string): boolean => /reserve|outstanding/.test(wordsOf(name));

export const namesCount = (name: string): boolean =>
  /^(n|count|freq|frequency|anzahl|nombre|claimnb|numclaims)$|^(no|n|num|number|count)( of)? (claims|losses)$|^(claims?|loss) (count|nb|freq\w*)$/.test(
    wordsOf(name),
  );

/** Such a name may also be that of a claim's own number, so the values have to decide. */
export const mayNameCount = (name: string): boolean =>
  /^(num|nb|nbr|no|nr|number|cnt|qty|n ?(claims?|clm|k))$|\b(count|cnt|anzahl|antal)\b/.test(wordsOf(name));

/** Whether two names are those of the ends of an interval. */
export const namesEnds = (lower: string, upper: string): boolean =>
  /\b(left|low|lower|from|min|von)\b/.test(wordsOf(lower)) &&
  /\b(right|high|upper|to|max|bis)\b/.test(wordsOf(upper)) &&
  !namesDate(lower);

/** "Paid net of deductible" is a loss, and "Deductible %" no amount. */
const namesTerm = (term: RegExp, words: string): boolean =>
  term.test(words) && !QUALIFIED.test(words) && !/%|\b(pct|percent|type|code)\b/.test(words);

export const namesDeductible = (name: string): boolean =>
  namesTerm(/deduct|\bded\b|^(policy )?excess|retention|franchise|selbstbehalt|truncat/, wordsOf(name));

export const namesLimit = (name: string): boolean =>
  namesTerm(/limit|^cap$/, wordsOf(name)) && !/speed|credit|lower/i.test(name);

/** Whether amounts hold the reserves too. */
export const namesEstimate = (name: string): boolean =>
  /incurred|ultimate|reserve|outstanding|aufwand/.test(wordsOf(name));

/** What a "yes" in a column would say of a claim, if its name is about that. */
export function meaningOfFlag(name: string): "open" | "closed" | "either" | undefined {
  const words = wordsOf(name);
  const [open, closed] = /\bnot?\b/.test(words) ? (["closed", "open"] as const) : (["open", "closed"] as const);
  if (/uncens|\b(closed|closing|settled|settlement|final\w*)\b/.test(words)) return closed;
  if (/censor|\b(open|capped)\b/.test(words)) return open;
  return /^(claim )?(status|state)$|^(cens|delta|event)$/.test(words) ? "either" : undefined;
}

const YEAR = /year(?!s|ly)|\byr\b|jahr\b|annee\b|\bann?o\b|a?ar\b(?<=(^| |skades?)a?ar)|\b[au]y\b|年/;
const DATE = /date|dato|datum|fecha|\bdata\b|\btime\b|\bmonth\b|yyyymm|quarter|period|\bdol\b|\bdt\b|occur|tag\b|日/;
const OCCURRENCE =
  /loss|accident|incident|occur|event|damage|injury|\bay\b|\bdol\b|schad|skad|sinist|siniest|surven|unfall/;
const HANDLING = /report|notif|receiv|open|clos|settle|paid|payment|transaction|book|entry|entered|meld|declar|develop/;
const CONTRACT = /polic|incept|\bbind|underwr|\buy\b|effective|start|\bend\b|renew|contract|expir|vertrag|beginn/;
const UNRELATED =
  /birth|\bdob\b|\bhired?\b|employ|retire|purchase|geburt|built|baujahr|construct|vehicle|\b(auto|car)\b|model|manufact|licen[cs]|as of|valuation|export/;

/** How surely a column of dates tells when the claims happened. */
export const DATE_RANK = { occurrence: 3, unknown: 2, handling: 1, contract: 0, unrelated: -1 } as const;

export function rankAsDate(name: string, others: string[]): number {
  const words = wordsOf(name);
  // Beside a make or a model, a bare year may be the vehicle's.
  if (words === "year" && others.some((other) => /\b(make|model)\b/.test(wordsOf(other)))) return DATE_RANK.contract;
  if (UNRELATED.test(words)) return DATE_RANK.unrelated;
  if (HANDLING.test(words)) return DATE_RANK.handling;
  if (OCCURRENCE.test(words)) return DATE_RANK.occurrence;
  return CONTRACT.test(words) ? DATE_RANK.contract : DATE_RANK.unknown;
}

export const namesYear = (name: string): boolean => YEAR.test(wordsOf(name));

export function namesDate(name: string): boolean {
  const words = wordsOf(name);
  return (YEAR.test(words) || DATE.test(words)) && !/\b(to date|per)\b|betrag/.test(words);
}

/** Several claims may share a policy's number, so that is not one. */
export function namesClaimNumber(name: string): boolean {
  const words = wordsOf(name);
  if (/^(n )?(claim|schaden|sinistre|case|file|dossier|aktenzeichen|ref|reference|id)$/.test(words)) return true;
  const ofClaim =
    /claim(?!s|ant)|\bclm|loss\b|case|\bfile|incident|occurrence|accident|schad|skad|sinist|siniest|dossier/;
  return IDENTIFIER.test(words) && ofClaim.test(words);
}

export const namesCurrency = (name: string): boolean =>
  /currency|\b(ccy|curr?)\b|wahrung|devise|valuta|moneda/.test(wordsOf(name));

export const YEAR_IN_NAME = /(19|20)\d\d/;

/** What the names of like columns share: no year, and none of the numbers that tell repeated names apart. */
export const commonName = (name: string): string =>
  name
    .toLowerCase()
    .replace(YEAR_IN_NAME, "")
    .replace(/ \(\d+\)$/, "")
    .trim();

/** Whether a cell reads as a name that a table of claims might have. */
export const isKnownName = (name: string): boolean => rankAsAmount(name) !== AMOUNT_RANK.unknown || namesDate(name);
