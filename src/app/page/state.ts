import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Draft, Job, Overview } from "../messages.ts";

export const STEPS = ["data", "network", "compare", "results", "plan"] as const;

/** Where the user is. It is kept in the address, so that Back and a reload work. */
export interface Place {
  step: (typeof STEPS)[number];
  scenario?: string;
  run?: string;
  beside?: string;
  tab?: string;
}

export interface App {
  overview: Overview;
  place: Place;
  draft: Draft;
  jobs: Job[];
  go(changes: Partial<Place>): void;
  changeDraft(changes: Partial<Draft>): void;
  /** Asks for the folder's contents and the jobs again. */
  refresh(): Promise<void>;
}

export const AppContext = createContext<App>(undefined as never);

export function useApp(): App {
  return useContext(AppContext);
}

export function addressOf(place: Place): string {
  return `#${new URLSearchParams(Object.entries(place).filter(([, value]) => value))}`;
}

export function scenarioName(path: string): string {
  return path.replace(/\/scenario\.(ya?ml|json)$/, "");
}
