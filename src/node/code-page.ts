import { analyse } from "chardet";
import iconv from "iconv-lite";
import { InputError } from "../model/errors.ts";
import { howToSet } from "../scenario/table/settings.ts";

const UNDECODED = "\uFFFD";
const EAST_ASIAN = ["GB18030", "Big5", "EUC-KR", "EUC-JP", "Shift_JIS"];

/** Signs that text is not Western: a run of accents, or a symbol where Central European pages have a letter. */
const NOT_WESTERN = /\P{ASCII}{4}|[a-z][£¥¯³¹¼¾¿ŒŸ][a-z]|[£¯][a-zó]{2}|\uFFFD/u;

function lineAt(text: string, index: number): number {
  return text.slice(0, index).split(/\r\n?|\n/).length;
}

function decodeAs(path: string, bytes: Buffer, encoding: string): string {
  const name: string = encoding;
  if (!iconv.encodingExists(encoding)) {
    throw new InputError(`${path}: the encoding "${name}" is unknown. Use a name such as windows-1252 or gbk.`);
  }
  const text = iconv.decode(bytes, encoding);
  if (!text.includes(UNDECODED)) return text;
  const line = lineAt(text, text.indexOf(UNDECODED));
  throw new InputError(`${path}, line ${line}: this is not ${name} text. Name another encoding, or save it as UTF-8.`);
}

/** Digits and separators drown the statistics of a table, so only the words with other bytes are judged. */
function foreignWords(bytes: Buffer): Buffer {
  const words = bytes.toString("latin1").match(/[@-~\x80-\xff]+/g) ?? [];
  const foreign = new Set(words.filter((word) => /[\x80-\xff]/.test(word)));
  return Buffer.from([...foreign].slice(0, 5000).join(" "), "latin1");
}

/** Whether nearly every character is among the common ones of GB 2312, which take two high bytes each. */
function looksChinese(words: Buffer): boolean {
  const raw = words.toString("latin1");
  const common = raw.match(/[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]/g) ?? [];
  // Korean syllables take the same bytes, but stop at C8.
  if (new Set(common).size >= 8 && common.every((pair) => pair[0] <= "\xc8")) return false;
  const text = iconv.decode(words, "gb18030");
  const characters = count(text, /\P{ASCII}/gu);
  // "Größe" also holds such a pair, but between Latin letters.
  return !text.includes(UNDECODED) && common.length >= 0.8 * characters && !/[a-z]\p{Script=Han}[a-z]/u.test(text);
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/** Text that is not Unicode. Windows-1252 and GBK are recognised; any other code page has to be named. */
export function decodeCodePage(path: string, bytes: Buffer, encoding?: string): string {
  if (encoding) return decodeAs(path, bytes, encoding);
  const words = foreignWords(bytes);
  const guesses = analyse(words);
  const asian = guesses.filter(({ name }) => EAST_ASIAN.includes(name));
  const chinese = asian.find(({ name }) => name === "GB18030");
  if (chinese && chinese.confidence === asian[0].confidence && looksChinese(words)) {
    return decodeAs(path, bytes, "gb18030");
  }
  const unicode = bytes.toString("utf8");
  const place = `${path}, line ${lineAt(unicode, unicode.indexOf(UNDECODED))}`;
  if (count(unicode, /[^\p{ASCII}\uFFFD]/gu) >= count(unicode, /\uFFFD/g)) {
    throw new InputError(`${place}: a character is not UTF-8, as the rest of the file is. Type it again.`);
  }
  if (!NOT_WESTERN.test(iconv.decode(words, "windows-1252"))) return decodeAs(path, bytes, "windows-1252");
  const guess = guesses.find(({ name }) => !/UTF|ASCII|1252|8859-1$/.test(name))?.name ?? "windows-1250";
  throw new InputError(
    `${place}: the text is not UTF-8, and not clearly Windows-1252 or GBK. Save the file as UTF-8, or name its ` +
      `encoding. If that is ${guess}, ${howToSet("encoding", guess)}. That is a guess, and a poor one from few words: ` +
      "windows-1250 is Central European, windows-1251 Cyrillic, gbk Chinese and shift_jis Japanese.",
  );
}
