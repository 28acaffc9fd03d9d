import { basename, join } from "pathe";
import { WEEKDAYS } from "../model/calendar.ts";
import { emptyShare, type InitResult, type ItemFit } from "../scenario/init/draft.ts";
import { factorText } from "../scenario/table/conversion.ts";
import { type Block, type Document, heading, list, paragraph, table } from "./document.ts";
import { counted, digitsFor, fixed, percent } from "./format.ts";

const MOST_ROWS = 20;

function weekdayCell(factors: readonly number[]): string {
  const [low, high] = [Math.min(...factors), Math.max(...factors)];
  const named = (factor: number): string => `${WEEKDAYS[factors.indexOf(factor)]} ${fixed(factor, 2)}`;
  return low === high ? "even" : `${named(low)} to ${named(high)}`;
}

function remarks({ verdict, pausedDays, drifts }: ItemFit): string {
  return [verdict, pausedDays > 0 && `paused ${counted(pausedDays, "day")}`, drifts && "drifts"]
    .filter(Boolean)
    .join(", ");
}

function fitRow(fit: ItemFit): string[] {
  const { site, product, demand, presence, days, gap } = fit;
  const empty = 1 - presence * (1 - emptyShare(demand));
  return [
    product ? `${site}/${product}` : site,
    demand.distribution,
    ...[demand.mean, demand.sd].map((value) => fixed(value, digitsFor(demand.mean))),
    percent(empty, empty > 0.9 || (empty > 0 && empty < 0.01) ? 1 : 0),
    weekdayCell(demand.weekday),
    fixed(days, 0),
    percent(gap),
    remarks(fit),
  ];
}

function fitBlocks(fits: ItemFit[]): Block[] {
  const needsLook = (fit: ItemFit): boolean => remarks(fit) !== "good";
  const doubtful = fits.filter(needsLook);
  const shown =
    fits.length <= MOST_ROWS ? fits : [...doubtful, ...fits.filter((fit) => !needsLook(fit))].slice(0, MOST_ROWS);
  const good = fits.filter(({ verdict }) => verdict === "good").length;
  const sentences = [
    `The fit is good for ${good} of ${fits.length}. Gap is the most by which the fitted share of days up to any quantity misses the observed.`,
    shown.length < fits.length && `These are ${shown.length}, any with a remark first; fit.csv has all.`,
    fits.some(({ demand }) => emptyShare(demand) > 0) &&
      "Empty days have no demand, on a weekday that usually has. No policy knows them in the morning, and the mean counts them.",
    fits.some(({ pausedDays }) => pausedDays > 0) &&
      "A pause is a long run without sales. It is left out of the fit, as if the site were open all year, so it sells more than in replay.yaml.",
    fits.some(({ drifts }) => drifts) &&
      "Sales that drift have high and low days in runs, which the fit could not confirm on days that it held out. Run a backtest.",
  ];
  return [
    heading("Fitted demand"),
    table(["Site", "Distribution", "Mean", "SD", "Empty days", "Weekdays", "Days", "Gap", "Fit"], shown.map(fitRow)),
    paragraph(sentences.filter(Boolean).join("\n")),
  ];
}

function patternBlocks(patterns: InitResult["patterns"]): Block[] {
  if (!patterns) return [];
  if (patterns.length === 0)
    return [
      paragraph(
        "No trend, season, holiday, spell or shared peak improved forecasts of days that were held out, so days are drawn independently.",
      ),
    ];
  return [
    heading("Patterns"),
    paragraph("Each of these improved forecasts of days that were held out, by the share of the squared error shown."),
    list(
      patterns.map(
        ({ text, gain }) => `${text[0].toUpperCase()}${text.slice(1)} (${percent(gain, gain < 0.1 ? 1 : 0)}).`,
      ),
    ),
  ];
}

function columnBlocks(columns: InitResult["columns"]): Block[] {
  const rows = columns.map(({ file, header, meaning, factor }, i) => [
    file === columns[i - 1]?.file ? "" : basename(file),
    header,
    factor ? `${meaning}, ${factorText(factor)}` : meaning,
  ]);
  return rows.length === 0 ? [] : [heading("Columns"), table(["File", "Header", "Taken for"], rows)];
}

/** A path as a shell takes it. */
function word(path: string): string {
  return /^[\w./\\:-]+$/.test(path) ? path : `"${path}"`;
}

/** What `init` wrote, fitted and assumed. */
export function initDocument({ folder, files, fits, patterns, columns = [], assumed, notes }: InitResult): Document {
  const rows = assumed.map(({ key, value, basis }) => [key, value, basis]);
  const warning = "ASSUMED, since your files do not say. Replace these before you act on a result:";
  const steps = [
    ...(fits.length > 0 ? [`npx milkrun backtest ${word(folder)} --policy s-S`] : []),
    `npx milkrun compare ${word(folder)} --policy s-S --policy ${word(join(folder, files.includes("policy.py") ? "policy.py" : "policy.ts"))} --out ${word(join(folder, "results"))}`,
  ];
  return {
    title: `Wrote ${files.join(", ")} in ${folder}`,
    blocks: [
      ...columnBlocks(columns),
      ...(fits.length > 0 ? fitBlocks(fits) : []),
      ...patternBlocks(patterns),
      ...(notes.length > 0 ? [heading("Notes"), list(notes)] : []),
      ...(rows.length > 0 ? [heading(warning), table(["Key", "Value", "Basis"], rows)] : []),
      heading("Next"),
      list(steps),
    ],
  };
}
