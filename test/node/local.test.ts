import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { BIN, milkrun } from "../support.ts";
import { filesIn, PLUGIN, referenceRun, STUDY, start, startMilkrun, workplace } from "./study.ts";

const ALONE = [...STUDY, "--workers", "1", "--out", "run"];

it("writes the same bytes with two workers as with one", () => {
  const folder = workplace();
  expect(milkrun([...STUDY, "--workers", "2", "--out", "run"], folder).status).toBe(0);
  expect(Object.keys(referenceRun())).toEqual(
    expect.arrayContaining(["results.json", "report.html", "4-counted/days.csv"]),
  );
  expect(filesIn(join(folder, "run"))).toEqual(referenceRun());
});

it.each(["SIGKILL", "SIGINT"])(
  "goes on after %s without repeating finished jobs, to the same bytes",
  async (signal) => {
    const folder = workplace();
    const killed = startMilkrun(ALONE, folder, { STALL: "15" });
    await killed.says("stalled");
    await killed.kill(signal);
    expect(existsSync(join(folder, "run/run.json"))).toBe(false);
    appendFileSync(join(folder, "run/journal.jsonl"), '{"job":"torn');
    const resumed = await startMilkrun([...STUDY, "--workers", "2", "--out", "run", "--resume"], folder, {
      TALLY: "tally",
    }).ended;
    expect(resumed.status).toBe(0);
    expect(readFileSync(join(folder, "tally"), "utf8")).toHaveLength(12);
    expect(filesIn(join(folder, "run"))).toEqual(referenceRun());
  },
);

it("refuses to resume with changed inputs, or to start over unasked, and keeps the journal", async () => {
  const folder = workplace();
  const killed = startMilkrun(ALONE, folder, { STALL: "6" });
  await killed.says("stalled");
  await killed.kill("SIGKILL");
  const before = filesIn(join(folder, "run"));
  const refused = (message) => ({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  expect(milkrun(ALONE, folder)).toEqual(refused(/unfinished run. Go on with --resume/));
  expect(milkrun([...ALONE, "--resume", "--set", "holding_cost=2"], folder)).toEqual(refused(/inputs have changed/));
  writeFileSync(join(folder, "counted.mjs"), PLUGIN.replace("of(5)", "of(6)"));
  expect(milkrun([...ALONE, "--resume"], folder)).toEqual(refused(/inputs have changed/));
  expect(filesIn(join(folder, "run"))).toEqual(before);
});

// A limit on the size of files makes a write fail part-way, as a full disk does.
it.skipIf(process.platform === "win32")("goes on after a write has failed", async () => {
  const folder = workplace();
  const limited = ["-c", 'trap "" XFSZ; ulimit -f 40; exec "$@"', "bash", process.execPath, BIN, ...ALONE];
  const { status, output } = await start("bash", limited, folder).ended;
  expect([status, output]).toEqual([
    1,
    expect.stringMatching(/^run.journal.jsonl cannot be written: .* go on with --resume.\n$/),
  ]);
  expect(milkrun([...ALONE, "--resume"], folder).status).toBe(0);
  expect(filesIn(join(folder, "run"))).toEqual(referenceRun());
});

it("reports a cell whose thread dies, and keeps the others", () => {
  const folder = workplace();
  writeFileSync(join(folder, "counted.mjs"), 'export default { name: "quitter", create: () => process.exit(3) };');
  const words = [
    "compare",
    "zhao-2014",
    "--policy",
    "./counted.mjs",
    "--policy",
    "s-S",
    "--replications",
    "2",
    "--no-bound",
  ];
  const { status, stdout, stderr } = milkrun([...words, "--workers", "2", "--json"], folder);
  expect([status, JSON.parse(stdout).results.map(({ policy }) => policy)]).toEqual([1, ["s-S"]]);
  expect(stderr).toMatch(/^Failed: .\/counted.mjs, replications 1 to 2: /);
});
