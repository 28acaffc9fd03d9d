import type { AsyncPolicy } from "../engine/policy.ts";
import type { Router } from "../routing/router.ts";
import type { Files } from "../scenario/files.ts";

/** A user's own policy or router. */
export interface PluginFile {
  path: string;
  /** Of its text and that of the files it imports by a relative path, whatever their line ends. */
  hash: string;
  /** Whether the study has another file of the same text, which may read other files beside it. */
  hasTwin?: boolean;
}

/** Lets a call be cancelled. */
export interface Cancellable {
  /** Once it is aborted, the work stops and the call rejects with its reason. A study with `out` can then be resumed. */
  signal?: AbortSignal;
}

/** Where the code of a policy or router is, as plain data that another thread or machine can follow. */
export type CodeSource = { builtIn: string } | { plugin: PluginFile };

/** All that a study needs of the place where it runs, for the length of one call. `node/host.ts` is the one for Node.js. */
export interface Host extends Files {
  pluginFile(path: string): PluginFile;
  policyAt(source: CodeSource): Promise<AsyncPolicy>;
  routerAt(source: CodeSource): Promise<Router>;
  /** A hash of plain data. */
  fingerprint(value: unknown): string;
  /** Called between the days of a replication. It may let other work in, or throw to cancel. */
  pause?(): Promise<void> | undefined;
  /** Ends the processes of policies in other languages. */
  close?(): Promise<void>;
  /** Rejects if nothing is left that could settle what a user's code returned. */
  unlessAbandoned?<Value>(pending: Promise<Value>): Promise<Value>;
}

export function isScriptPath(name: string): boolean {
  return /\.[cm]?[jt]s$/.test(name);
}

/** A script, a Python file, or the path of any other program. No built-in name has a dot or a slash. */
export function isPluginPath(name: string): boolean {
  return isScriptPath(name) || /\.py$|[\\/]/.test(name);
}

/** A name is that of something built in, or the path of a file. */
export function sourceOf(host: Host, name: string): CodeSource {
  return isPluginPath(name) ? { plugin: host.pluginFile(name) } : { builtIn: name };
}
