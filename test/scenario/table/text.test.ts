import { truncateSync } from "node:fs";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { LIMITS } from "../../../src/model/limits.ts";
import { disk } from "../../../src/node/files.ts";
import { readText } from "../../../src/scenario/table/text.ts";
import { folderWith } from "../../support.ts";
import { fileWith } from "./support.ts";

const table = (names) => `id,x\n${names.map((name, i) => `${name},${i}\n`).join("")}`;

test.each([
  ["utf8", true, ["Köln", "北京"]],
  ["utf16le", true, ["Köln", "北京"]],
  ["utf16be", true, ["Köln", "北京"]],
  ["utf16le", false, ["Köln"]],
  ["utf16be", false, ["Köln"]],
  ["windows-1252", false, ["Köln"]],
  ["windows-1252", false, ["Größe"]],
  ["windows-1252", false, ["Café", "São João", "Conceição", "Ærø", "5 €", "L’Haÿ", "Cœur", "Ñuñoa"]],
  ["windows-1252", false, ["MÜNCHEN", "GRÖßE", "ESTAÇÃO"]],
  ["gbk", false, ["北京"]],
  ["gbk", false, ["朝阳加油站", "海淀1号店", "A区", "深圳（南山）"]],
])("recognises %s (mark: %s) in %j", async (encoding, addBOM, names) => {
  expect(await readText(fileWith(iconv.encode(table(names), encoding, { addBOM })))).toBe(table(names));
});

test.each([
  ["windows-1251", ["Москва", "Тверь", "Казань"]],
  ["windows-1250", ["Łódź", "Wrocław", "Dąbrowa"]],
  ["windows-1253", ["Αθήνα", "Πάτρα"]],
  ["shift_jis", ["東京のみせ", "大阪"]],
  ["euc-kr", ["서울특별시", "부산", "대구 주유소"]],
  ["big5", ["台北加油站", "高雄"]],
])("asks for the name of %s, and then reads it", async (encoding, names) => {
  const path = fileWith(iconv.encode(table(names), encoding));
  await expect(readText(path)).rejects.toThrow(/line 2.*--encoding.*tables: \{ encoding/);
  expect(await readText(path, { encoding })).toBe(table(names));
});

test("names the line of a stray byte in UTF-8", async () => {
  const bytes = Buffer.concat([Buffer.from("Köln\nZürich\n"), Buffer.from([0xe9, 10])]);
  await expect(readText(fileWith(bytes))).rejects.toThrow(/line 3: a character is not UTF-8/);
});

test("refuses what is missing, a folder, binary or too large", async () => {
  await expect(readText(disk.open(`${folderWith()}/none.csv`))).rejects.toThrow(/none.csv: there is no such file/);
  await expect(readText(disk.open(folderWith()))).rejects.toThrow(/is a folder/);
  await expect(readText(fileWith(Buffer.from([137, 80, 0, 0, 1, 2])))).rejects.toThrow(/not a text file/);
  await expect(readText(fileWith(Buffer.from([0xe9])), { encoding: "klingon" })).rejects.toThrow(/unknown/);
  const large = fileWith("");
  truncateSync(large.path, LIMITS.fileBytes + 1);
  await expect(readText(large)).rejects.toThrow(/over the limit of 200 MB/);
});
