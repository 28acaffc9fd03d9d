import { setFlagsFromString } from "node:v8";
import { BRIEF_SECONDS } from "../routing/router.ts";

/**
 * Within a brief time limit the search spends most of its time waiting to be compiled. With less inlining V8 has
 * it ready sooner, though a fifth slower, and until then baseline code is quicker than the interpreter. The settings
 * hold for the whole process, so the library leaves them alone.
 */
export function compileFor(seconds: number | undefined): void {
  if (seconds === undefined || seconds >= BRIEF_SECONDS) return;
  setFlagsFromString("--max-inlined-bytecode-size=80");
  setFlagsFromString("--always-sparkplug");
}

/** The bound's linear programs run for a tenth of a second, and V8 would spend a second on optimising their WebAssembly. */
export function leaveWebAssemblyUnoptimised(): void {
  setFlagsFromString("--wasm-tiering-budget=2000000000");
}
