import { readFileSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { join } from "node:path";
import { policies } from "../../api/policies.ts";
import { LIMITS } from "../../model/limits.ts";
import { builtText } from "../../node/built-files.ts";
import { asOnlyWriter } from "../../node/lock.ts";
import { asFlags, overlaid, shellWord } from "../../scenario/table/settings.ts";
import type { Draft, JobRequest, Overview } from "../messages.ts";
import { bodyOf, jsonOf } from "./guards.ts";
import type { Jobs } from "./jobs.ts";
import type { PreviewRequest } from "./preview.ts";
import type { Worker } from "./worker.ts";
import { examples, type Workspace } from "./workspace.ts";

/** An answer that is not JSON. */
export class Content {
  constructor(
    readonly type: string,
    readonly body: string | Uint8Array,
    readonly headers: Record<string, string> = {},
  ) {}
}

export type Route = (query: Record<string, string>, request: IncomingMessage) => unknown;

const XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
/** Anyone may have edited a report in the folder, so it gets no origin and no network. */
const REPORT_POLICY =
  "sandbox allow-scripts allow-modals; default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'; frame-ancestors 'self'";

function pageText(token: string): string {
  return `<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>milkrun</title><link rel="icon" href="data:,"><link rel="stylesheet" href="app.css?token=${token}"></head>
<body><div id="app"></div><script src="app.js?token=${token}"></script></body></html>`;
}

async function init(workspace: Workspace, views: Worker, { name, sites, history, depot }: Draft): Promise<object> {
  const folder = workspace.freshPath(".", String(name || "network"));
  const tables = overlaid(sites?.tables, history?.tables);
  const files = { sites: workspace.pathOf(sites?.path), history: history && workspace.pathOf(history.path) };
  const { notes } = await asOnlyWriter(folder, () =>
    views.run("init", { folder, ...files, depot: depot || undefined, tables }),
  );
  const flags = Object.entries({ sites: sites?.path, history: history?.path, depot }).flatMap(([flag, value]) =>
    value ? `--${flag} ${shellWord(value)}` : [],
  );
  const command = ["npx milkrun init", shellWord(workspace.nameOf(folder)), ...flags, asFlags(tables)].join(" ").trim();
  const scenario = workspace.nameOf(join(folder, "scenario.yaml"));
  workspace.note({ scenarios: { ...workspace.notes.scenarios, [scenario]: { command, notes } } });
  return { scenario };
}

/** By method and path. */
export function routesOf(workspace: Workspace, views: Worker, jobs: Jobs, token: string): Record<string, Route> {
  const at = (path: unknown): string => workspace.pathOf(path);
  const commandOf = (path: string): { command?: string } => ({ command: workspace.notes.runs[path]?.command });
  return {
    "GET /": () => new Content("text/html", pageText(token)),
    "GET /app.js": async () => new Content("text/javascript", await builtText("app/page/app.js")),
    "GET /app.css": async () => new Content("text/css", await builtText("app/page/app.css")),
    "GET /api/overview": async (): Promise<Overview> => ({
      folder: workspace.root,
      ...workspace.contents(),
      examples: examples(),
      policies: await policies(),
      draft: workspace.notes.draft,
      mostBytes: LIMITS.fileBytes,
    }),
    "POST /api/draft": async (_, request) => workspace.note({ draft: await jsonOf(request) }),
    "POST /api/upload": async ({ name = "" }, request) => ({
      path: await workspace.upload(name, bodyOf(request, LIMITS.fileBytes)),
    }),
    "POST /api/example": async (_, request) => workspace.copyExample((await jsonOf<{ name: string }>(request)).name),
    async "POST /api/preview"(_, request) {
      const { kind, path, tables = {}, sites, scenario } = await jsonOf<PreviewRequest>(request);
      return views.run("preview", {
        kind,
        path: at(path),
        tables,
        sites: sites && { ...sites, path: at(sites.path) },
        scenario: scenario && at(scenario),
      });
    },
    "POST /api/init": async (_, request) => init(workspace, views, await jsonOf(request)),
    "GET /api/network": async ({ scenario }) => ({
      ...(await views.run("networkView", { file: at(scenario) })),
      made: workspace.notes.scenarios[scenario],
      command: `npx milkrun validate ${shellWord(scenario)}`,
    }),
    "GET /api/demand": ({ scenario, item }) => views.run("demandView", { file: at(scenario), item: Number(item) }),
    async "POST /api/edit"(_, request) {
      const { scenario, values } = await jsonOf<{ scenario: string; values: Record<string, string> }>(request);
      return views.run("editScenario", { file: at(scenario), values });
    },
    "POST /api/confirm": ({ scenario }) => views.run("confirmOthers", { file: at(scenario) }),
    "GET /api/land": ({ west, south, east, north }) =>
      views.run("landView", { west: +west, south: +south, east: +east, north: +north }),
    "GET /api/jobs": () => jobs.list(),
    "POST /api/jobs": async (_, request) => jobs.start(await jsonOf<JobRequest>(request)),
    "POST /api/cancel": async (_, request) => jobs.cancel(Number((await jsonOf<{ id: number }>(request)).id)),
    "GET /api/run": async ({ path }) => ({ ...(await views.run("runView", { folder: at(path) })), ...commandOf(path) }),
    "GET /api/year": ({ path, result }) => views.run("yearView", { folder: at(path), result: Number(result) }),
    "GET /api/report": ({ path }) =>
      new Content("text/html", readFileSync(at(join(at(path), "report.html"))), {
        "Content-Security-Policy": REPORT_POLICY,
      }),
    async "GET /api/plan"({ path }) {
      const scenario = workspace.notes.runs[path]?.scenario;
      return {
        ...(await views.run("planView", { folder: at(path), file: scenario && at(scenario) })),
        ...commandOf(path),
      };
    },
    "GET /api/workbook": async ({ path }) =>
      new Content(XLSX, await views.run("workbook", { folder: at(path) }), {
        "Content-Disposition": 'attachment; filename="plan.xlsx"',
      }),
  };
}
