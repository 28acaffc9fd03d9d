// Notices a file in reports/ that the code no longer gives. Each report's method names the command that writes it again.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { average } from "../../src/model/amounts.ts";
import { host } from "../../src/node/host.ts";
import { PAPER_NAMES, paperNamed } from "../../src/papers/papers.ts";
import { toMarkdown } from "../../src/report/text.ts";
import { toCsv } from "../../src/scenario/table/csv.ts";
import { attempt } from "../../src/study/executor.ts";
import { hasOutsideData, OUTSIDE_DATA, ROOT } from "../support.ts";

const stored = (file) => readFileSync(join(ROOT, "reports", file), "utf8");
const linesOf = (text) => text.trim().split(/\r?\n/);

/**
 * For each paper, at its default settings: the labels of the cheap jobs that are run again, and for each file the lines
 * that depend on no other job.
 */
const SAMPLES = {
  "ge-2018": {
    jobs: /^30 nodes, instance 1$/,
    lines: {
      "ge-2018.md": /^\| (C\d|\d \|)|^- /,
      "ge-2018-routes.csv": /./,
      "ge-2018-instances.csv": /./,
    },
  },
  "gruler-2020": {
    outside: true,
    options: { only: "A-n32-k5", variance: "0.5", periods: "3" },
    jobs: /./,
    lines: { "gruler-2020.md": /^\| A-|^- /, "gruler-2020.csv": /./ },
  },
  "li-2010": {
    // The seeds of the best runs, whose routes the report holds.
    jobs: /^tabu, (single-trip, seed 7|multi-trip, seed 3)$/,
    lines: {
      "li-2010.md": /^\| (?!our search|search|tabu)|^- (?!Our `search`)/,
      "li-2010-runs.csv": /./,
      "li-2010-routes.csv": /./,
    },
  },
  "shi-2017": {
    outside: true,
    jobs: /^C1, 25 customers, 50%/,
    lines: { "shi-2017.md": /^\| C1 |^- /, "shi-2017.csv": /./ },
  },
  "zhao-2014": {
    jobs: /^fixed-route:allocation=equal/,
    lines: {
      "zhao-2014.md": /^\| Fixed route, equal|^- /,
      "zhao-2014.csv": /^(?!.*NaN)/,
    },
  },
};

/** The paper's files with only these jobs run. A report leaves out the cells whose jobs fail. */
async function filesOf(name, { jobs: chosen, options }) {
  const paper = await paperNamed(name);
  const defaults = Object.fromEntries(Object.entries(paper.options).map(([key, spec]) => [key, spec.default]));
  const executor = {
    async map(task, jobs) {
      const outcomes = [];
      for (const job of jobs) {
        const outcome = chosen.test(job.label) ? await attempt(host, task, job) : undefined;
        expect(outcome?.error).toBeUndefined();
        outcomes.push(outcome ?? { ok: false, error: "left out", badInput: false });
      }
      expect(outcomes.some(({ ok }) => ok)).toBe(true);
      return outcomes;
    },
  };
  const settings = { instances: OUTSIDE_DATA, seed: 1, options: { ...defaults, ...options }, host, executor };
  const { document, sheets } = await paper.reproduce(settings);
  const tables = Object.entries(sheets).map(([file, sheet]) => [file, toCsv(sheet)]);
  return { [`${name}.md`]: toMarkdown(document), ...Object.fromEntries(tables) };
}

for (const name of PAPER_NAMES) {
  const sample = SAMPLES[name];
  test.skipIf(sample.outside && !hasOutsideData)(`the report on ${name} holds what the code gives`, async () => {
    const fresh = await filesOf(name, sample);
    const readings = (text) => text.match(/^## Other readings\n[^#]*/m)?.[0];
    expect.soft(readings(stored(`${name}.md`))).toBe(readings(fresh[`${name}.md`]));
    for (const [file, pattern] of Object.entries(sample.lines)) {
      const kept = new Set(linesOf(stored(file)));
      const lines = linesOf(fresh[file]).filter((line) => pattern.test(line));
      expect(lines.length, `the lines checked in ${file}`).toBeGreaterThan(1);
      const missing = lines.filter((line) => !kept.has(line));
      expect
        .soft(missing, `reports/${file} lacks these lines: run milkrun reproduce ${name} --markdown reports`)
        .toEqual([]);
    }
  });
}

const recordsOf = (file) => Papa.parse(stored(file), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

// Each row of these takes all 27 instances, so they are held against the cells, of which one is run again above.
test("Gruler's figures follow from the cells", () => {
  const all = recordsOf("gruler-2020.csv");
  const cellsOf = (row) => all.filter((cell) => cell.variance === row.variance && cell.periods === row.periods);
  const mean = (row, column) => expect.closeTo(average(cellsOf(row).map((cell) => cell[column])), 1);
  for (const row of recordsOf("gruler-2020-figure-2.csv")) {
    expect.soft(row.total).toEqual(mean(row, row.policy === "SimVNS" ? "simvns" : "uniform"));
  }
  for (const row of recordsOf("gruler-2020-figure-3.csv")) {
    const column = row.source === "ours" ? "gap_to_uniform" : "published_gap_to_uniform";
    const gaps = cellsOf(row).map((cell) => 100 * cell[column]);
    const sorted = gaps.sort((a, b) => a - b);
    expect
      .soft([row.least, row.median, row.greatest])
      .toEqual([0, 13, 26].map((rank) => expect.closeTo(sorted[rank], 1)));
  }
  const levels = recordsOf("gruler-2020-figure-4.csv");
  const bestEverywhere = levels.filter((row) => cellsOf(row).every((cell) => cell.uniform_level === row.level));
  expect(bestEverywhere).not.toEqual([]);
  for (const row of bestEverywhere) expect.soft(row.total).toEqual(mean(row, "uniform"));
});

test("no file in reports/ goes unchecked", () => {
  const sampled = Object.values(SAMPLES).flatMap(({ lines }) => Object.keys(lines));
  const figures = [2, 3, 4].map((figure) => `gruler-2020-figure-${figure}.csv`);
  expect(readdirSync(join(ROOT, "reports")).sort()).toEqual([...sampled, ...figures].sort());
});
