import {
  cpSync,
  createWriteStream,
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { basename, dirname, extname, join, relative, resolve, sep } from "node:path";
import { pipeline } from "node:stream/promises";
import { parse } from "yaml";
import { InputError } from "../../model/errors.ts";
import { isInside, refuseOutside } from "../../node/confinement.ts";
import { disk } from "../../node/files.ts";
import { writeAtomically, writeFailure } from "../../node/folder.ts";
import { type Draft, type Made, type Overview, type RunEntry, UPLOAD_ENDINGS } from "../messages.ts";

/** The app's own notes. The folder's scenarios and runs need none of them. */
interface Notes {
  version: 1;
  draft: Draft;
  /** By a run's path. */
  runs: Record<string, { scenario: string; command: string }>;
  scenarios: Record<string, Made>;
}

const NOTES_FILE = ".milkrun-app.json";
const SCENARIO_FILES = ["scenario.yaml", "scenario.yml", "scenario.json"];
/** Levels of folders that are searched for scenarios and runs. */
const DEPTH = 3;

/** The served folder. Every path that comes from the page goes through `pathOf`. */
export class Workspace {
  readonly root: string;

  constructor(folder: string) {
    if (disk.kindOf(folder) === "file") throw new InputError(`${folder}: this is a file. Name a folder.`);
    try {
      mkdirSync(folder, { recursive: true });
    } catch (error) {
      throw writeFailure(folder, error);
    }
    this.root = realpathSync(folder);
  }

  pathOf(given: unknown): string {
    if (typeof given !== "string" || given === "" || given.includes("\0")) throw new InputError("A path is missing.");
    const path = resolve(this.root, given);
    refuseOutside(path, this.root);
    return path;
  }

  nameOf(path: string): string {
    return relative(this.root, path).replaceAll(sep, "/");
  }

  /** A path under `parent` that nothing has yet, as like the wanted name as a file's name can be. */
  freshPath(parent: string, wanted: string, ending = "", taken: readonly string[] = []): string {
    const stem =
      wanted
        .normalize("NFC")
        .replace(/[^\p{L}\p{N}_-]+/gu, "-")
        .replace(/^-+|-+$/g, "")
        .slice(0, 60) || "unnamed";
    for (let count = 1; ; count++) {
      const path = this.pathOf(join(parent, `${stem}${count > 1 ? `-${count}` : ""}${ending}`));
      if (!existsSync(path) && !taken.includes(path)) return path;
    }
  }

  /** Keeps a table, and never in place of another. Nothing but tables is taken, so no upload can be run. */
  async upload(name: string, body: AsyncIterable<Uint8Array>): Promise<string> {
    const ending = extname(name).toLowerCase();
    if (!UPLOAD_ENDINGS.includes(ending))
      throw new InputError(`${name}: this is no table. Give a file that ends in ${UPLOAD_ENDINGS.join(", ")}.`);
    const pending = this.pathOf(join("uploads", `.${crypto.randomUUID()}`));
    mkdirSync(dirname(pending), { recursive: true });
    try {
      await pipeline(body, createWriteStream(pending, { flags: "wx" }));
      const path = this.freshPath("uploads", basename(name, extname(name)), ending);
      renameSync(pending, path);
      return this.nameOf(path);
    } finally {
      rmSync(pending, { force: true });
    }
  }

  /** Copies a bundled scenario. */
  copyExample(name: string): { scenario: string; stock?: string } {
    if (!examples().some((example) => example.name === name)) throw new InputError(`There is no example "${name}".`);
    const folder = this.freshPath(".", name);
    cpSync(disk.bundled("scenarios", name), folder, { recursive: true });
    // The sales and the morning's stock that come with an example are put where the later steps look for them.
    const [sales, stock] = ["sales.csv", "stock.csv"].map((file) => join(folder, file));
    if (existsSync(sales)) cpSync(sales, join(folder, "history.csv"), { force: false });
    return {
      scenario: this.nameOf(join(folder, SCENARIO_FILES[0])),
      stock: existsSync(stock) ? this.nameOf(stock) : undefined,
    };
  }

  get notes(): Notes {
    const notes = this.jsonAt<Notes>(join(this.root, NOTES_FILE));
    return notes?.version === 1 ? notes : { version: 1, draft: {}, runs: {}, scenarios: {} };
  }

  note(changes: Partial<Notes>): void {
    writeAtomically(this.pathOf(NOTES_FILE), JSON.stringify({ ...this.notes, ...changes }));
  }

  /** The newest come first. */
  contents(): Pick<Overview, "scenarios" | "runs"> {
    const scenarios: string[] = [];
    const runs: RunEntry[] = [];
    const made = this.notes.runs;
    const search = (folder: string, depth: number): void => {
      const names = disk
        .namesIn(folder)
        .filter((name) => !name.startsWith(".") && name !== "node_modules" && isInside(this.root, join(folder, name)));
      const record = ["run.json", "plan.json"].find((name) => names.includes(name));
      if (record) {
        const { command = "plan" } = this.jsonAt<{ command?: string }>(join(folder, record)) ?? {};
        const { scenario: title } =
          this.jsonAt<{ scenario?: string }>(join(folder, command === "plan" ? record : "results.json")) ?? {};
        const [path, time] = [this.nameOf(folder) || ".", statSync(join(folder, record)).mtimeMs];
        runs.push({
          path,
          command: String(command),
          title: String(title ?? basename(folder)),
          scenario: made[path]?.scenario,
          time,
        });
        return;
      }
      const own = SCENARIO_FILES.find((name) => names.includes(name));
      const others =
        depth === 0 ? names.filter((name) => /\.ya?ml$/.test(name) && name !== own && name !== "replay.yaml") : [];
      scenarios.push(...[own ?? [], others].flat().map((name) => join(folder, name)));
      for (const name of depth < DEPTH ? names : [])
        if (disk.kindOf(join(folder, name)) === "folder") search(join(folder, name), depth + 1);
    };
    search(this.root, 0);
    const newest = scenarios
      .filter((path) => disk.kindOf(path) === "file")
      .sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
    return { scenarios: newest.map((path) => this.nameOf(path)), runs: runs.sort((a, b) => b.time - a.time) };
  }

  private jsonAt<Content>(path: string): Content | undefined {
    try {
      return JSON.parse(readFileSync(this.pathOf(path), "utf8")) ?? undefined;
    } catch {
      return undefined;
    }
  }
}

export function examples(): Overview["examples"] {
  return disk.namesIn(disk.bundled("scenarios")).flatMap((name) => {
    const file = disk.bundled("scenarios", name, SCENARIO_FILES[0]);
    return existsSync(file) ? { name, description: parse(readFileSync(file, "utf8")).description ?? "" } : [];
  });
}
