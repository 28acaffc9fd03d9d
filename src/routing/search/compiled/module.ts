import { binary } from "./binary.js";

/** The limits of ../assembly/memory.ts. */
export const MOST = { stops: 1100, subfleets: 32, visits: 160, neighbours: 64 };

type Address = { value: number };

/** The exports of ../assembly/index.ts, which describes them. */
export interface Kernel {
  memory: WebAssembly.Memory;
  tableAddress: Address;
  neighboursAddress: Address;
  quotasAddress: Address;
  visitsAddress: Address;
  setProblem(stops: number, depots: number, subfleets: number, width: number): void;
  setFeatures(isTimed: boolean, hasShifts: boolean, hasPrizes: boolean, backhauls: number, hasTypes: boolean): void;
  setStop(
    index: number,
    quantity: number,
    kind: number,
    admits: number,
    earliest: number,
    latest: number,
    service: number,
    prize: number,
  ): void;
  setCosts(index: number, capacity: number, rate: number, fixedCost: number, type: number, depot: number): void;
  setHours(index: number, home: number, opens: number, closes: number, shift: number): void;
  clear(seed: number, loadPenalty: number, timePenalty: number): void;
  addTrip(subfleet: number, size: number): void;
  complete(): number;
  tryMoves(pairs: number, temperature: number): void;
  ruinAndRecreate(steps: number, temperature: number): void;
  setCredit(credit: number): void;
  adaptPenalties(up: number, down: number): void;
  slots(): number;
  breaches(): number;
  least(): number;
  savedIn(slot: number): number;
}

/** Null where WebAssembly is missing or forbidden, as under a page's content security policy. */
let compiled: WebAssembly.Module | null | undefined;
let idle: Kernel | undefined;

/** A kernel with memory of its own, so that one search may run inside another. Undefined if there can be none. */
export function takeKernel(): Kernel | undefined {
  const kernel = idle;
  idle = undefined;
  if (kernel || compiled === null) return kernel;
  try {
    compiled ??= new WebAssembly.Module(bytesOf(atob(binary)));
    return new WebAssembly.Instance(compiled).exports as unknown as Kernel;
  } catch {
    compiled = null;
    return undefined;
  }
}

export function returnKernel(kernel: Kernel): void {
  idle = kernel;
}

function bytesOf(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes;
}
