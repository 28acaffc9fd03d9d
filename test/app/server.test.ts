import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { LIMITS } from "../../src/model/limits.ts";
import { startMilkrun } from "../node/study.ts";
import { folderWith, ROOT } from "../support.ts";
import { ask, serve } from "./support.ts";

const SCENARIO = `# Our northern round
sites: sites.csv   # from the ERP
site_defaults:
  holding_cost: 0.1            # ASSUMED. Overnight. (init chose 0.1)
  stockout_cost: 5             # ASSUMED. A unit. (init chose 5)
depot: { id: D, x: 0, y: 0 }
fleet:
  capacity: 80                 # the old truck
  vehicles: 2 # leased
`;
const SITES = "id,x,y,demand_mean,capacity\nA,3,4,5,40\nB,6,8,4,30\n";

/** The served folder lies beside another, which the app must not reach. */
async function started(files = {}) {
  const parent = folderWith({
    "private/sites.csv": SITES.replace("A", "SECRET"),
    "served/north/scenario.yaml": SCENARIO,
    "served/north/sites.csv": SITES,
    ...files,
  });
  const app = await serve({ folder: join(parent, "served") });
  onTestFinished(() => app.close());
  return { app, parent, folder: join(parent, "served") };
}

async function ended(app, job) {
  const { json } = await ask(app, "/api/jobs", {
    body: { kind: "compare", scenario: "north/scenario.yaml", policies: ["s-S"], replications: 2, ...job },
  });
  if (json.faults) return json;
  return vi.waitFor(
    async () => {
      const now = (await ask(app, "/api/jobs")).json[json.id];
      expect(["waiting", "running"]).not.toContain(now.state);
      return now;
    },
    { timeout: 100_000, interval: 100 },
  );
}

it("prints a link on the loopback address, with a token that is new at each start", async () => {
  const command = startMilkrun(["serve", folderWith()], ROOT);
  await command.says("Open this link");
  const [url] = /http:\S+/.exec(command.output());
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=\w{48}$/);
  expect((await ask({ url }, "/")).status).toBe(200);
  const { app } = await started();
  expect((await ask(app, "/", { token: new URL(url).searchParams.get("token") })).status).toBe(403);
  await expect(serve({ folder: folderWith(), port: Number(new URL(url).port) })).rejects.toThrow(
    /cannot be used.*--port/,
  );
});

it("answers nothing without the token, to another host's name, or to another site's page", async () => {
  const { app, folder } = await started();
  const { port, origin } = new URL(app.url);
  for (const [path, body] of [["/"], ["/app.js"], ["/api/overview"], ["/api/upload?name=a.csv", "id"]]) {
    for (const wrong of [
      { token: "" },
      { token: "0".repeat(48) },
      { headers: { host: `elsewhere.test:${port}` } },
      { headers: { origin: "http://elsewhere.test" } },
      { headers: { origin: "null" } },
    ])
      expect((await ask(app, path, { body, ...wrong })).status).toBe(403);
  }
  expect(existsSync(join(folder, "uploads"))).toBe(false);
  expect((await ask(app, "/api/overview", { headers: { origin } })).json.scenarios).toEqual(["north/scenario.yaml"]);
});

it("reads nothing outside its folder, whether a request, a link or a scenario points there", async () => {
  const { app, parent, folder } = await started({
    "served/prying/scenario.yaml": SCENARIO.replace("sites.csv", "../../private/sites.csv"),
  });
  symlinkSync(join(parent, "private"), join(folder, "link"));
  const outside = /outside the folder/;
  for (const path of ["../private/sites.csv", join(parent, "private/sites.csv"), "link/sites.csv"]) {
    expect((await ask(app, "/api/preview", { body: { kind: "sites", path } })).text).toMatch(outside);
    expect((await ask(app, "/api/init", { body: { sites: { path, tables: {} } } })).text).toMatch(outside);
    expect((await ended(app, { policies: ["today's schedule"], schedule: path })).faults[0].text).toMatch(outside);
  }
  expect((await ask(app, "/api/report?path=../private")).text).toMatch(outside);
  expect((await ask(app, "/api/network?scenario=prying/scenario.yaml")).text).toMatch(outside);
  expect((await ended(app, { scenario: "prying/scenario.yaml" })).faults[0].text).toMatch(outside);
});

it("writes nothing outside its folder, and never over an earlier upload", async () => {
  const { app, parent, folder } = await started();
  const upload = async (name) => (await ask(app, `/api/upload?name=${encodeURIComponent(name)}`, { body: "id" })).json;
  expect([await upload("../../private/a b.csv"), await upload("a b.csv")]).toEqual([
    { path: "uploads/a-b.csv" },
    { path: "uploads/a-b-2.csv" },
  ]);
  const made = await ask(app, "/api/init", {
    body: { name: "../private/x", sites: { path: "north/sites.csv", tables: {} } },
  });
  expect(made.json.scenario).toBe("private-x/scenario.yaml");
  symlinkSync(join(parent, "private"), join(folder, "runs"));
  expect((await ended(app)).faults[0].text).toMatch(/outside the folder/);
  expect(readdirSync(join(parent, "private"))).toEqual(["sites.csv"]);
});

it("takes and runs no code", async () => {
  const { app, folder } = await started();
  const mark = join(folder, "ran");
  writeFileSync(join(folder, "mine.mjs"), `(await import("node:fs")).writeFileSync(${JSON.stringify(mark)}, "");`);
  for (const name of ["mine.ts", "mine.py", "scenario.yaml", "mine.csv.mjs"])
    expect((await ask(app, `/api/upload?name=${name}`, { body: "x" })).text).toMatch(/this is no table/);
  expect((await ended(app, { policies: [join(folder, "mine.mjs")] })).faults[0].text).toMatch(/no built-in policy/);
  expect((await ended(app, { varied: { key: "router", values: join(folder, "mine.mjs") } })).faults[0].text).toMatch(
    /runs no plug-in/,
  );
  expect(existsSync(mark)).toBe(false);
});

it("refuses an upload over the limit before it has been sent", async () => {
  const { app, folder } = await started();
  const headers = { "content-length": LIMITS.fileBytes + 1 };
  const { status, text } = await ask(app, "/api/upload?name=a.csv", { body: "id", headers, unfinished: true });
  expect([status, text]).toEqual([413, expect.stringMatching(/over the limit of 200 MB/)]);
  expect(readdirSync(join(folder, "uploads"))).toEqual([]);
  expect((await ask(app, "/api/draft", { body: "[not json" })).status).toBe(400);
});

it("edits a value where it stands, keeps every comment, and writes nothing that is unsound", async () => {
  const { app, folder } = await started();
  const text = () => readFileSync(join(folder, "north/scenario.yaml"), "utf8");
  const edit = async (values) =>
    (await ask(app, "/api/edit", { body: { scenario: "north/scenario.yaml", values } })).text;
  expect(await edit({ "fleet.capacity": "1,200" })).toMatch(/Load of a vehicle is .*1200.5/);
  expect(await edit({ "fleet.vehicles": "0.5" })).toMatch(/north\/scenario.yaml, line 9: fleet.vehicles is 0.5/);
  expect(await edit({ sites: "other.csv" })).toMatch(/has no field sites/);
  expect(text()).toBe(SCENARIO);
  await edit({ "fleet.capacity": "95", "site_defaults.holding_cost": "0.1" });
  expect(text()).toBe(SCENARIO.replace("80", "95").replace("ASSUMED. Overnight. (init chose 0.1)", "Overnight."));
  await edit({ "fleet.vehicles": "", "fleet.fixed_cost": "40", currency: "EUR" });
  for (const comment of ["Our northern round", "from the ERP", "the old truck", "leased"])
    expect(text()).toContain(`# ${comment}`);
  expect(text()).toContain("fleet:\n  fixed_cost: 40\n  capacity: 95                 # the old truck\n");
  const { fields } = (await ask(app, "/api/network?scenario=north/scenario.yaml")).json;
  expect(Object.fromEntries(fields.map(({ key, value }) => [key, value]))).toMatchObject({
    "fleet.vehicles": "",
    "fleet.fixed_cost": "40",
    currency: "EUR",
  });
  expect(fields.filter(({ isAssumed }) => isAssumed).map(({ key }) => key)).toEqual(["site_defaults.stockout_cost"]);
});

it("shows that the columns of a table with one for each site are read", async () => {
  const { app } = await started({
    "served/wide.csv": "Date,A,B,Notes\n2025-01-06,4,7,\n2025-01-07,5,6,rain\n2025-01-08,3,8,\n",
  });
  const { json } = await ask(app, "/api/preview", { body: { kind: "history", path: "wide.csv" } });
  expect(json.meanings).toMatchObject({ Date: "date", A: "sales", B: "sales" });
  expect(json.meanings.Notes).toBeUndefined();
});

it("answers while a study runs, and leaves nothing of one that is cancelled", async () => {
  const { app, folder } = await started();
  const endless = ended(app, { replications: 1e5, varied: { key: "days", values: "1000000" } });
  await vi.waitFor(async () => expect((await ask(app, "/api/jobs")).json[0].progress.stage).toBe("replicate"), {
    timeout: 100_000,
  });
  expect((await ask(app, "/api/network?scenario=north/scenario.yaml")).json.items).toHaveLength(2);
  await ask(app, "/api/cancel", { body: { id: 0 } });
  expect((await endless).state).toBe("cancelled");
  const next = await ended(app);
  expect([next.state, readdirSync(join(folder, "runs"))]).toEqual(["done", ["north-compare-2"]]);
});
