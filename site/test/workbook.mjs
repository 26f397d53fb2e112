import { strToU8, zipSync } from "fflate";

const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

function cell(value, place) {
  if (value instanceof Date) return `<c r="${place}" s="1"><v>${value.getTime() / 864e5 + 25569}</v></c>`;
  if (value.error) return `<c r="${place}" t="e"><v>${value.error}</v></c>`;
  if (value.formula) return `<c r="${place}"><f>${value.formula}</f></c>`;
  return typeof value === "number"
    ? `<c r="${place}"><v>${value}</v></c>`
    : `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`;
}

/** A minimal xlsx file, from sheets by name. */
export function workbook(sheets, extra = {}, rewrite = (sheet) => sheet) {
  const names = Object.keys(sheets);
  const parts = {
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets>${names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, i) => `<Relationship Id="r${i}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${i}.xml"/>`).join("")}<Relationship Id="s" Type="${RELATIONS}/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml": `<styleSheet xmlns="${MAIN}"><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
  };
  for (const [i, name] of names.entries()) {
    const rows = sheets[name].map(
      (row, r) => `<row r="${r + 1}">${row.map((value, c) => cell(value, "ABCDEF"[c] + (r + 1))).join("")}</row>`,
    );
    parts[`xl/worksheets/sheet${i}.xml`] = rewrite(
      `<worksheet xmlns="${MAIN}"><sheetData>${rows.join("")}</sheetData></worksheet>`,
    );
  }
  return zipSync(
    { ...Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])), ...extra },
    { level: 1 },
  );
}
