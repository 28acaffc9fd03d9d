// The page's side of the conversation with its server.

import { useEffect, useState } from "preact/hooks";
import type { Fault } from "../messages.ts";

type Query = Record<string, string | number>;

export class Refused extends Error {
  constructor(readonly faults: Fault[]) {
    super(faults[0]?.text);
  }
}

export function urlOf(route: string, query: Query = {}): string {
  const token = new URLSearchParams(location.search).get("token") ?? "";
  return `api/${route}?${new URLSearchParams({ ...(query as Record<string, string>), token })}`;
}

async function answerOf<Answer>(url: string, init?: RequestInit): Promise<Answer> {
  const response = await fetch(url, init).catch(() => {
    throw new Refused([{ text: "milkrun is not answering. Start milkrun serve again, and open its new link." }]);
  });
  const body = await response.json();
  if (!response.ok) throw new Refused(body.faults);
  return body;
}

export function get<Answer>(route: string, query?: Query): Promise<Answer> {
  return answerOf(urlOf(route, query));
}

export function post<Answer>(route: string, body: object, query?: Query): Promise<Answer> {
  return answerOf(urlOf(route, query), {
    method: "POST",
    body: body instanceof Blob ? body : JSON.stringify(body),
    referrerPolicy: "same-origin",
  });
}

export function faultsOf(error: unknown): Fault[] {
  return error instanceof Refused ? error.faults : [{ text: String(error) }];
}

export interface Loaded<Value> {
  value?: Value;
  faults?: Fault[];
  isLoading: boolean;
}

/** Loads again when `key` changes. The last value stays until the next has come, and a late answer is dropped. */
export function useLoaded<Value>(key: unknown, load: () => Promise<Value> | undefined): Loaded<Value> {
  const text = JSON.stringify(key);
  const [loaded, setLoaded] = useState<Omit<Loaded<Value>, "isLoading"> & { text?: string }>({});
  useEffect(() => {
    let isWanted = true;
    Promise.resolve(load()).then(
      (value) => isWanted && setLoaded({ value, text }),
      (error) => isWanted && setLoaded({ faults: faultsOf(error), text }),
    );
    return () => {
      isWanted = false;
    };
  }, [text]);
  return { ...loaded, isLoading: loaded.text !== text };
}

export interface Action {
  run(act: () => Promise<unknown>): Promise<void>;
  faults?: Fault[];
  isBusy: boolean;
}

/** Something that a button does, with what went wrong. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, "run">>({ isBusy: false });
  const run = async (act: () => Promise<unknown>): Promise<void> => {
    setState({ isBusy: true });
    await act().then(
      () => setState({ isBusy: false }),
      (error) => setState({ isBusy: false, faults: faultsOf(error) }),
    );
  };
  return { ...state, run };
}
