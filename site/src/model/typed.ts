// Reads numbers as people type them.

export interface Reading<T> {
  value?: T;
  problem?: string;
  /** How the text was read, where another reading was possible. */
  note?: string;
}

export type DecimalMark = "." | ",";

const SPACE = /[\s'’]/g;

/** Reads digits with the given decimal mark. Any other mark has to group them properly. */
export function readDigits(text: string, mark: DecimalMark): number | undefined {
  const match = /^([+-]?)([\d.,\s'’]+?)((?:e[+-]?\d+)?)$/i.exec(text.replaceAll("−", "-"));
  if (!match) return undefined;
  const [whole = "", fraction = "", extra] = (match[2] ?? "").split(mark);
  const grouped = /^[1-9]\d{0,2}([.,\s'’])(\d{2,3}\1)*\d{3}$/.test(whole);
  if (extra !== undefined || !(grouped || /^\d*$/.test(whole)) || /[.,]/.test(fraction)) return undefined;
  if (!/^(\d*|(\d{3}\s)+\d{1,3})$/.test(fraction) || whole + fraction === "") return undefined;
  const value = Number(`${match[1]}${whole.replace(/\D/g, "")}.${fraction.replace(SPACE, "")}0${match[3]}`);
  return Number.isFinite(value) ? value : undefined;
}

function readFraction(text: string): Reading<number> {
  const [above, below, extra] = text.split("/").map(readNumber);
  if (extra || above?.value === undefined || below?.value === undefined)
    return { problem: "A fraction needs two numbers, as in 1/250." };
  const value = above.value / below.value;
  if (!Number.isFinite(value)) return { problem: "This fraction has no finite value." };
  return { value, note: `Read as ${Number(value.toPrecision(6))}.` };
}

export function readNumber(typed: string): Reading<number> {
  const text = typed.trim();
  if (text === "") return { problem: "Enter a number." };
  if (text.includes("/")) return readFraction(text);
  const percent = text.endsWith("%");
  const digits = percent ? text.slice(0, -1).trim() : text;
  const [withPoint, withComma] = [readDigits(digits, "."), readDigits(digits, ",")];
  const read = withPoint ?? withComma;
  if (read === undefined) return { problem: "This is not a number. Try 1000, 1e3, 0.02, 2% or 1/250." };
  const value = percent ? Number((read / 100).toPrecision(15)) : read;
  if (digits.includes(",") && withComma !== undefined && withComma !== read) {
    return { value, note: `Read as ${value}. For a decimal, type ${digits.replace(",", ".")}.` };
  }
  if (/^[+-]?[1-9]\d{0,2}\.\d{3}$/.test(text) && (text.endsWith("0") || !/^[+-]?\d\./.test(text)))
    return { value, note: `Read as ${value}. For thousands, type ${text.replace(".", "")}.` };
  return percent || digits.includes(",") ? { value, note: `Read as ${value}.` } : { value };
}

/** A number that is spoken of in per cent, so that a bare 15 is likely a slip. */
export function readShare(typed: string): Reading<number> {
  const reading = readNumber(typed);
  const { value = 0 } = reading;
  if (value < 1 || typed.includes("%")) return reading;
  return { value, note: `Read as ${Number((100 * value).toPrecision(12))}%. For ${value}%, type the % sign.` };
}

/** Such as 500,1000 or 10,20: the comma groups no thousands, and nobody types such a decimal. */
const isPair = (text: string): boolean =>
  /^[1-9]\d*,([1-9]\d{3,}|[1-9]0)$|^[1-9]\d{3,},[1-9]\d\d$|^0,[1-9]\d*00$/.test(text);

const HOW_TO_LIST = "For several numbers, put a semicolon between them.";

export function readList(typed: string): Reading<number[]> {
  const text = typed
    .trim()
    .replace(/[;,]$/, "")
    .replace(/ *\/ */g, "/");
  let parts = text.split(/\s*[;\n\t]\s*|,\s+/);
  const plain = parts.length > 1 || !/[\s,]/.test(text);
  // "100 200 300" is three numbers, and "1 000" or "125,500" is one.
  const evenGroups = /^[1-9]\d\d([\s,][1-9]\d\d){2,}$/.test(text);
  if (!plain && (evenGroups || isPair(text) || readNumber(text).problem)) {
    parts = text.split(/\s/.test(text) ? /\s+/ : ",");
    if (parts.some((part) => /^0\d/.test(part)))
      return { problem: `These digits can be grouped in several ways. ${HOW_TO_LIST}` };
  } else if (!plain && /^[1-9]\d{0,2}[\s,][1-9]\d\d$/.test(text)) {
    const value = readNumber(text).value as number;
    return { value: [value], note: `Read as ${value}. ${HOW_TO_LIST}` };
  }
  const readings = parts.map(readNumber);
  const bad = readings.findIndex((reading) => reading.problem);
  if (bad >= 0)
    return { problem: parts.length > 1 ? `Value ${bad + 1}: ${readings[bad]?.problem}` : readings[0]?.problem };
  const value = readings.map((reading) => reading.value as number);
  return plain && !readings.some((reading) => reading.note)
    ? { value }
    : { value, note: `Read as ${value.join("; ")}.` };
}

export function readRows(typed: string): Reading<number[][]> {
  const rows = typed
    .trim()
    .split("\n")
    .map((line) => readList(line.trim().replace(/[,;]?\s+/g, ";")));
  const bad = rows.findIndex((row) => row.problem);
  return bad >= 0
    ? { problem: `Row ${bad + 1}. ${rows[bad]?.problem}` }
    : { value: rows.map((row) => row.value ?? []) };
}
