import { basename, extname } from "node:path";
import type { Policy } from "../engine/policy.ts";
import { InputError, suggest } from "../model/errors.ts";
import { routerNamed } from "../papers/routers.ts";
import type { Router } from "../routing/router.ts";
import type { CodeSource, Host, PluginFile } from "../study/host.ts";
import { sealed, sealedRouter } from "../study/sealed.ts";
import { disk } from "./files.ts";
import { fingerprint } from "./fingerprint.ts";
import { importFrom, modulesIn } from "./package.ts";
import { importPlugin, pluginFile } from "./plugin-file.ts";

/** The default exports of the plug-ins loaded, by their hash. */
const plugins = new Map<string, Promise<unknown>>();
let onlyKnownPlugins = false;

/** Loads these plug-ins, and from now on refuses any other: a path in a job is never followed. */
export async function allowOnlyPlugins(files: readonly PluginFile[]): Promise<void> {
  for (const plugin of files) await exportOf(plugin);
  onlyKnownPlugins = true;
}

function exportOf(plugin: PluginFile): Promise<unknown> {
  const { path, hash } = plugin;
  if (!plugins.has(hash) && onlyKnownPlugins) {
    throw new InputError(
      `the worker has no plug-in with the content of ${basename(path)}. Start it with --plugin and the same file.`,
    );
  }
  const loading = plugins.get(hash) ?? importPlugin(plugin);
  plugins.set(hash, loading);
  loading.catch(() => plugins.delete(hash));
  return loading;
}

/** A plug-in that gives no name has that of its file. */
function nameOf({ name }: { name?: unknown }, { path }: PluginFile): string {
  return typeof name === "string" ? name : basename(path, extname(path));
}

async function policyAt(source: CodeSource): Promise<Policy> {
  if ("plugin" in source) {
    const policy = (await exportOf(source.plugin)) as Policy | undefined;
    if (typeof policy?.create === "function") return sealed(policy, nameOf(policy, source.plugin));
    const remedy = "Write: export default { name, create }.";
    throw new InputError(`${source.plugin.path}: its default export is no policy. ${remedy}`);
  }
  const names = modulesIn("policies");
  if (names.includes(source.builtIn)) return importFrom<Policy>("policies", source.builtIn);
  const remedy = `${suggest(source.builtIn, names)} Your own is the path of a .ts, .js or .mjs file.`;
  throw new InputError(`There is no policy "${source.builtIn}". ${remedy}`);
}

async function routerAt(source: CodeSource): Promise<Router> {
  if ("builtIn" in source) return routerNamed(source.builtIn);
  const router = (await exportOf(source.plugin)) as Router | undefined;
  if (typeof router?.solve === "function") return sealedRouter(router, nameOf(router, source.plugin));
  const remedy = "Write: export default { name, features, solve }.";
  throw new InputError(`${source.plugin.path}: its default export is no router. ${remedy}`);
}

/** This machine: its files, the built-in policies and routers, and users' plug-ins. */
export const host: Host = { ...disk, pluginFile, policyAt, routerAt, fingerprint };
