import { strFromU8, strToU8, type Unzipped, unzipSync, zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import { InputError, messageOf, suggest } from "../../model/errors.ts";
import { LIMITS } from "../../model/limits.ts";
import { type Cell, NOT_CALCULATED, type Page, type Row, tidy } from "./cells.ts";
import { refuseCells } from "./delimited.ts";
import { megabytes } from "./text.ts";

/** Spreadsheets keep a time of day as a fraction of the day that starts here. */
const DAY_ZERO = Date.UTC(1899, 11, 30);
/** The 1904 date system counts from 1,462 days later. */
const SHIFT_1904 = 1462 * 86_400_000;
const CELL = /<((?:\w+:)?)c( [^<>]*[^/<>])>(.*?)<\/\1c>/gs;

function unpack(path: string, bytes: Uint8Array): Unzipped {
  let size = 0;
  const parts = unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      if (!/\.(xml|rels)$/.test(name)) return false;
      size += originalSize;
      if (size <= LIMITS.unpackedBytes) return true;
      const limit = megabytes(LIMITS.unpackedBytes);
      throw new InputError(`${path}: the workbook unpacks to over the limit of ${limit}. Save the one sheet as CSV.`);
    },
  });
  if (parts["xl/workbook.xml"]) return parts;
  throw new InputError(`${path}: this is a zip archive, but not an xlsx workbook. Save the table as xlsx or CSV.`);
}

function tags(xml: string, name: string): string[] {
  return xml.match(new RegExp(`<(?:\\w+:)?${name} [^<>]*>`, "g")) ?? [];
}

function attribute(tag: string, name: string): string {
  const start = tag.indexOf(` ${name}="`);
  if (start < 0) return "";
  const from = start + name.length + 3;
  return tag.slice(from, tag.indexOf('"', from));
}

/** The number format of each cell style. Formats 9 and 10 are the built-in percentages. */
function formatCodes(styles: string): string[] {
  const formats = new Map(tags(styles, "numFmt").map((tag) => [attribute(tag, "numFmtId"), tag]));
  const cellStyles = /cellXfs[ >].*cellXfs>/s.exec(styles)?.[0] ?? "";
  return tags(cellStyles, "xf").map((tag) => {
    const id = attribute(tag, "numFmtId");
    return id === "9" || id === "10" ? "0%" : attribute(formats.get(id) ?? "", "formatCode");
  });
}

/** 80%, or 125e-1% for 12.5%: a decimal mark would count as evidence about the sheet's other cells. */
function percentText(share: number): string {
  const [whole, decimals = ""] = (100 * share).toFixed(10).replace(/0+$/, "").split(".");
  return decimals ? `${whole}${decimals}e-${decimals.length}%` : `${whole}%`;
}

function columnNumber(address: string): number {
  let column = 0;
  for (let i = 0; address[i] >= "A"; i++) column = 26 * column + address.charCodeAt(i) - 64;
  return column;
}

/**
 * read-excel-file gives a blank for a formula's error or missing result, 7 for an id shown as 007, and 0.8 for 80%.
 * Such cells are turned into text before it sees them. It also fills the whole rectangle of a sheet, so that is measured.
 */
function keepWhatIsShown(path: string, sheet: string, codes: string[]): string {
  let columns = 0;
  return sheet.replace(CELL, (whole, prefix: string, tag: string, content: string) => {
    const [address, type] = [attribute(tag, "r"), attribute(tag, "t") || "n"];
    columns = Math.max(columns, columnNumber(address));
    if (columns * Number(address.replace(/\D+/, "")) > LIMITS.cells) refuseCells(path);
    const value = /<(?:\w+:)?v>([^<]+)</.exec(content)?.[1];
    const asText = (text: string): string =>
      `<${prefix}c r="${address}" t="str"><${prefix}v>${text}</${prefix}v></${prefix}c>`;
    if (type === "e") return asText(value ?? "#N/A");
    if (type !== "n") return whole;
    if (value === undefined) return /<(\w+:)?f[ >/]/.test(content) ? asText(NOT_CALCULATED) : whole;
    const code = codes[Number(attribute(tag, "s"))] ?? "";
    if (/^[#0.,]+ ?%$/.test(code)) return asText(percentText(Number(value)));
    return /^00+$/.test(code) && /^\d+$/.test(value) ? asText(value.padStart(code.length, "0")) : whole;
  });
}

/** `shift` is what the workbook's date system adds to a date, and not to a time of day or a duration. */
function dateText(date: Date, shift: number): string {
  const time = Math.round(date.getTime() / 1000) * 1000;
  const seconds = (time - DAY_ZERO) / 1000;
  if (seconds >= 60 * 86_400) return new Date(time + shift).toISOString().replace(/(T00:00:00)?\.000Z$/, "");
  return `${Math.floor(seconds / 3600)}${new Date(time).toISOString().slice(13, 19)}`;
}

function toCell(value: unknown, shift: number): Cell {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "###" : dateText(value, shift);
  return typeof value === "number" ? value : tidy(String(value ?? ""));
}

/** A merged cell holds for every row that it covers, and a number for every column too: text across columns is a title. */
function fillMerged(rows: Row[], sheet: string): Row[] {
  for (const tag of tags(sheet, "mergeCell")) {
    const corners = attribute(tag, "ref").split(":");
    const [top, bottom] = corners.map((address) => Number(address.replace(/\D+/, "")) - 1);
    const [left, right] = corners.map((address) => columnNumber(address) - 1);
    const value = rows[top]?.cells[left] ?? "";
    const last = typeof value === "number" ? right : left;
    // A row that holds nothing else is only there for the layout.
    for (const row of rows.slice(top, bottom + 1).filter(({ cells }) => cells.some((cell) => cell !== ""))) {
      for (let column = left; column <= last && column < row.cells.length; column++) {
        if (value === "" || (row === rows[top] && column === left)) continue;
        row.cells[column] = value;
        row.merged = [...(row.merged ?? []), column];
      }
    }
  }
  return rows;
}

async function readSheets(path: string, bytes: Uint8Array): Promise<(Page & { name: string; hidden: boolean })[]> {
  const parts = unpack(path, bytes);
  const xml = (name: string): string => (parts[name] ? strFromU8(parts[name]) : "");
  const codes = formatCodes(xml("xl/styles.xml"));
  for (const name of Object.keys(parts).filter((part) => /^xl\/worksheets\/[^/]+\.xml$/.test(part))) {
    parts[name] = strToU8(keepWhatIsShown(path, xml(name), codes));
  }
  const book = xml("xl/workbook.xml");
  const listed = tags(book, "sheet");
  const links = tags(xml("xl/_rels/workbook.xml.rels"), "Relationship");
  const tagOf = (name: string, index: number): string =>
    listed.find((tag) => attribute(tag, "name") === name) ?? listed[index] ?? "";
  const partOf = (tag: string): string => {
    const link = links.find((each) => attribute(each, "Id") === /:id="([^"]*)"/.exec(tag)?.[1]) ?? "";
    return xml(attribute(link, "Target").replace(/^(\/xl\/)?/, "xl/"));
  };
  // read-excel-file knows one spelling of the 1904 system, and shifts times of day too. So it is not told.
  const shift = / date1904=["'](1|true)["']/.test(book) ? SHIFT_1904 : 0;
  parts["xl/workbook.xml"] = strToU8(book.replace(/ date1904=["']\w*["']/, ""));
  const sheets = await readWorkbook(new Blob([zipSync(parts, { level: 0 }) as BlobPart]));
  return sheets.map(({ sheet, data }, index) => ({
    name: sheet,
    hidden: /hidden/i.test(attribute(tagOf(sheet, index), "state")),
    source: sheets.length > 1 ? `${path}, sheet "${sheet}"` : path,
    serialShift: shift / 86_400_000,
    rows: fillMerged(
      data.map((values, row) => ({ line: row + 1, cells: values.map((value) => toCell(value, shift)) })),
      partOf(tagOf(sheet, index)),
    ).filter(({ cells }) => cells.some((cell) => cell !== "")),
  }));
}

/** The sheets that may hold the table: the one named, else all that are visible. */
export async function workbookPages(
  path: string,
  bytes: Uint8Array,
  name?: string,
): Promise<(Page & { name: string })[]> {
  const sheets = await readSheets(path, bytes).catch((error: unknown) => {
    if (error instanceof InputError) throw error;
    throw new InputError(`${path}: the workbook is damaged (${messageOf(error)}). Save it again, as xlsx or CSV.`);
  });
  if (name === undefined || sheets.length === 1) return sheets.filter(({ hidden }) => !hidden);
  const named = sheets.filter((sheet) => sheet.name.trim().toLowerCase() === name.trim().toLowerCase());
  if (named.length > 0) return named;
  const names = sheets.map((sheet) => sheet.name);
  throw new InputError(`${path}: there is no sheet "${name}". ${suggest(name, names)}`);
}
