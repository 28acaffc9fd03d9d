import type { Policy } from "../engine/policy.ts";
import type { Router } from "../routing/router.ts";
import type { Files } from "../scenario/files.ts";

/** A user's own policy or router. */
export interface PluginFile {
  path: string;
  /** Of its text and that of the files it imports by a relative path, whatever their line ends. */
  hash: string;
}

/** Where the code of a policy or router is, as plain data that another thread or machine can follow. */
export type CodeSource = { builtIn: string } | { plugin: PluginFile };

/** All that a study needs of the place where it runs. `node/host.ts` is the one for Node.js. */
export interface Host extends Files {
  pluginFile(path: string): PluginFile;
  policyAt(source: CodeSource): Promise<Policy>;
  routerAt(source: CodeSource): Promise<Router>;
  /** A hash of plain data. */
  fingerprint(value: unknown): string;
}

export function isPluginPath(name: string): boolean {
  return /\.[cm]?[jt]s$/.test(name);
}

/** A name is that of something built in, or the path of a file. */
export function sourceOf(host: Host, name: string): CodeSource {
  return isPluginPath(name) ? { plugin: host.pluginFile(name) } : { builtIn: name };
}
