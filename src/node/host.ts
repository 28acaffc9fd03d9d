import { basename, extname } from "node:path";
import { setImmediate } from "node:timers/promises";
import type { AsyncPolicy } from "../engine/policy.ts";
import { InputError, suggest } from "../model/errors.ts";
import { routerNamed } from "../papers/routers.ts";
import type { Router } from "../routing/router.ts";
import { type CodeSource, type Host, isScriptPath, type PluginFile } from "../study/host.ts";
import { sealed, sealedRouter } from "../study/sealed.ts";
import { disk } from "./files.ts";
import { fingerprint } from "./fingerprint.ts";
import { importFrom, modulesIn } from "./package.ts";
import { importPlugin, pluginFile } from "./plugin-file.ts";

export interface HostOptions {
  /** If given, no other plug-in is loaded: a path in a job is never followed. */
  allowed?: readonly PluginFile[];
  pause?: Host["pause"];
}

/** The worker's own file that stands for a study's. It has the same text, and of several such, the same folder's name. */
function counterpart(wanted: PluginFile, allowed: readonly PluginFile[]): PluginFile {
  const tail = ({ path }: PluginFile): string => path.split(/[\\/]/).slice(-2).join("/");
  const same = allowed.filter(({ hash }) => hash === wanted.hash);
  const fitting = same.length > 1 || wanted.hasTwin ? same.filter((file) => tail(file) === tail(wanted)) : same;
  const found = same.find(({ path }) => path === wanted.path) ?? (fitting.length === 1 ? fitting[0] : undefined);
  if (found) return found;
  throw new InputError(
    same.length === 0
      ? `the worker has no plug-in with the content of ${basename(wanted.path)}. Start it with --plugin and the same file.`
      : `several plug-ins have the text of ${tail(wanted)}. Start the worker with --plugin and one copy in a folder of that name.`,
  );
}

/** A plug-in that gives no name has that of its file. */
function nameOf({ name }: { name?: unknown }, { path }: PluginFile): string {
  return typeof name === "string" ? name : basename(path, extname(path));
}

/** Node.js says "beforeExit" once it has nothing left to wait for, so that no promise can settle any more. */
function unlessAbandoned<Value>(pending: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abandon = (): void => reject(new Error("it waits for something that will never come. Settle its promise."));
    process.once("beforeExit", abandon);
    pending.then(resolve, reject).finally(() => process.off("beforeExit", abandon));
  });
}

/** This machine: its files, the built-in policies and routers, and users' plug-ins, each loaded once for this host. */
export function createHost({ allowed, pause }: HostOptions = {}): Host {
  const loaded = new Map<string, Promise<unknown>>();
  const exportOf = (wanted: PluginFile): Promise<unknown> => {
    const plugin = allowed ? counterpart(wanted, allowed) : wanted;
    const key = `${plugin.hash} ${plugin.path}`;
    const loading = loaded.get(key) ?? importPlugin(plugin, unlessAbandoned);
    loaded.set(key, loading);
    return loading;
  };

  async function policyAt(source: CodeSource): Promise<AsyncPolicy> {
    if ("plugin" in source) {
      const policy = (await exportOf(source.plugin)) as AsyncPolicy | undefined;
      if (typeof policy?.create === "function") return sealed(own, policy, nameOf(policy, source.plugin));
      const remedy = "Write: export default { name, create }.";
      throw new InputError(`${source.plugin.path}: its default export is no policy. ${remedy}`);
    }
    const names = modulesIn("policies");
    if (names.includes(source.builtIn)) return importFrom<AsyncPolicy>("policies", source.builtIn);
    const remedy = `${suggest(source.builtIn, names)} Your own is the path of a .ts, .js, .mjs or .py file.`;
    throw new InputError(`There is no policy "${source.builtIn}". ${remedy}`);
  }

  async function routerAt(source: CodeSource): Promise<Router> {
    if ("builtIn" in source) return routerNamed(source.builtIn);
    if (!isScriptPath(source.plugin.path))
      throw new InputError(`${source.plugin.path}: a router is a .ts, .js or .mjs file. Name one.`);
    const router = (await exportOf(source.plugin)) as Router | undefined;
    if (typeof router?.solve === "function") return sealedRouter(router, nameOf(router, source.plugin));
    const remedy = "Write: export default { name, features, solve }.";
    throw new InputError(`${source.plugin.path}: its default export is no router. ${remedy}`);
  }

  async function close(): Promise<void> {
    for (const [key, loading] of loaded) {
      if (!isScriptPath(key)) ((await loading.catch(() => undefined)) as { close(): void } | undefined)?.close();
    }
  }

  const own: Host = { ...disk, pluginFile, policyAt, routerAt, fingerprint, pause, unlessAbandoned, close };
  return own;
}

/** The host of a command, and of the library's calls on a thread, which ends once it has run a plug-in. */
export const host: Host = createHost();

/** The longest that work in the caller's own thread keeps its event loop waiting, a single hook or day aside. */
const TURN_MILLISECONDS = 20;

/** A host for one call in the caller's own thread, which gives way between days and can be cancelled there. */
export function courteousHost(signal?: AbortSignal): Host {
  let since = performance.now();
  const giveWay = async (): Promise<void> => {
    await setImmediate();
    since = performance.now();
    signal?.throwIfAborted();
  };
  return createHost({ pause: () => (performance.now() - since > TURN_MILLISECONDS ? giveWay() : undefined) });
}
