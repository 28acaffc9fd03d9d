import { type Block, type Document, figureColumns, type TextTable } from "./document.ts";

/** Control codes but for tabs and line ends, and the marks that reverse the order of text. */
export const UNPRINTABLE = /(?![\t\n])\p{Cc}|[\u202a-\u202e\u2066-\u2069]/gu;

/** Unicode has a picture for each control code of ASCII, such as ␛. */
function pictureOf(code: string): string {
  return code < " " ? String.fromCharCode(0x2400 + code.charCodeAt(0)) : "\ufffd";
}

/** The text with one harmless character for each that a terminal would obey. */
export function visible(text: string): string {
  return text.replace(UNPRINTABLE, pictureOf);
}

export function tableText(given: TextTable): string {
  const right = figureColumns(given);
  const widths = given.columns.map((name, c) =>
    given.rows.reduce((most, row) => Math.max(most, row[c].length), name.length),
  );
  const line = (cells: string[]): string =>
    cells
      .map((cell, c) => (right[c] ? cell.padStart(widths[c]) : cell.padEnd(widths[c])))
      .join("  ")
      .replace(/[\t\n]/g, pictureOf)
      .trimEnd();
  return [given.columns, widths.map((width) => "-".repeat(width)), ...given.rows].map(line).join("\n");
}

function tableMarkdown(given: TextTable): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replace(/[|<\\]/g, "\\$&")).join(" | ")} |`;
  const rule = figureColumns(given).map((right) => (right ? "---:" : "---"));
  return [given.columns, rule, ...given.rows].map(line).join("\n");
}

function render(blocks: Block[], title: (text: string) => string, grid: (given: TextTable) => string): string[] {
  return blocks.flatMap((block) => {
    if (block.kind === "heading") return title(block.text);
    if (block.kind === "paragraph") return block.text;
    if (block.kind === "list") return block.items.map((item) => `- ${item}`).join("\n");
    return block.kind === "table" ? grid(block) : [];
  });
}

export function toTerminal({ title, blocks }: Document): string {
  return `${[title, ...render(blocks, (text) => text, tableText)].join("\n\n")}\n`;
}

export function toMarkdown({ title, blocks }: Document): string {
  return `${[`# ${title}`, ...render(blocks, (text) => `## ${text}`, tableMarkdown)].join("\n\n")}\n`;
}
