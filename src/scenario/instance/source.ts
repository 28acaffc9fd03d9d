import { InputError } from "../../model/errors.ts";

export interface Line {
  /** From 1, as an editor counts. */
  number: number;
  text: string;
}

const MOST_FAULTS = 20;
const MOST_QUOTED = 40;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** The lines of a routing file, without blank ones and `#` comments, and the faults found in them so far. */
export class Source {
  readonly path: string;
  readonly lines: Line[] = [];
  private readonly faults: string[] = [];

  constructor(path: string, text: string) {
    this.path = path;
    text.split(/\r\n|\r|\n/).forEach((raw, index) => {
      // Old DOS files end in Ctrl-Z.
      const line = raw.replace("\x1a", "").trim();
      if (line !== "" && !line.startsWith("#")) this.lines.push({ number: index + 1, text: line });
    });
  }

  at(line: Line | undefined, message: string): string {
    return `${this.path}${line ? `, line ${line.number}` : ""}: ${message}`;
  }

  fault(line: Line | undefined, message: string): void {
    this.faults.push(this.at(line, message));
    if (this.faults.length < MOST_FAULTS) return;
    throw new InputError([...this.faults, this.at(undefined, `reading stopped after ${MOST_FAULTS} faults.`)]);
  }

  /** For a fault that leaves nothing more to read. */
  fail(line: Line | undefined, message: string): never {
    throw new InputError([...this.faults, this.at(line, message)]);
  }

  throwFaults(): void {
    if (this.faults.length > 0) throw new InputError(this.faults);
  }

  /** NaN, with a fault, if the word is no number. */
  number(line: Line, field: string, word: string): number {
    const value = NUMBER.test(word) ? Number(word) : Number.NaN;
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
    const remedy = Number.isNaN(value) ? "Give a number such as 1200 or 12.5." : "Give a number under 9e15.";
    this.fault(line, `${field} is ${quoted(word)}. ${remedy}`);
    return Number.NaN;
  }

  /** A number that may not be negative. */
  amount(line: Line, field: string, word: string): number {
    const value = this.number(line, field, word);
    if (value < 0) this.fault(line, `${field} is ${word}. Give 0 or more.`);
    return value;
  }

  whole(line: Line, field: string, word: string, least: number): number {
    const value = this.number(line, field, word);
    if (Number.isNaN(value) || (Number.isInteger(value) && value >= least)) return value;
    this.fault(line, `${field} is ${word}. Give a whole number, ${least} or more.`);
    return Number.NaN;
  }
}

export function words(text: string): string[] {
  return text === "" ? [] : text.split(/\s+/);
}

export function quoted(text: string): string {
  return JSON.stringify(text.length > MOST_QUOTED ? `${text.slice(0, MOST_QUOTED)}...` : text);
}
