// Small pieces that several steps use.

import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import type { Fault } from "../messages.ts";

const MOST_FAULTS = 12;

export function Card({
  title,
  aside,
  children,
}: {
  title?: string;
  aside?: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <section class="card">
      {title && (
        <div class="card-head">
          <h2>{title}</h2>
          {aside}
        </div>
      )}
      {children}
    </section>
  );
}

export function placeOf({ row, column }: Fault): string {
  const parts = [
    row && `Row ${row}`,
    column && `${row ? "column" : "Column"} ${typeof column === "string" ? `"${column}"` : column}`,
  ].filter(Boolean);
  return parts.length > 0 ? `${parts.join(", ")}: ` : "";
}

export function Faults({ faults }: { faults?: Fault[] }): JSX.Element | null {
  if (!faults?.length) return null;
  return (
    <div class="faults" role="alert">
      {faults.slice(0, MOST_FAULTS).map((fault) => (
        <p key={placeOf(fault) + fault.text}>
          <b>{placeOf(fault)}</b>
          {fault.text}
        </p>
      ))}
      {faults.length > MOST_FAULTS && <p>And {faults.length - MOST_FAULTS} more.</p>}
    </div>
  );
}

export function Notes({ notes }: { notes?: string[] }): JSX.Element | null {
  if (!notes?.length) return null;
  return (
    <ul class="notes">
      {notes.map((note) => (
        <li key={note}>{note}</li>
      ))}
    </ul>
  );
}

export function Waiting({ children }: { children: string }): JSX.Element {
  return (
    <p class="waiting" role="status">
      {children}
    </p>
  );
}

/** The command that does the same from a terminal, in the served folder. */
export function Command({ text }: { text?: string }): JSX.Element | null {
  const [copied, setCopied] = useState("");
  if (!text) return null;
  return (
    <div class="command">
      <span>As a command</span>
      <code>{text}</code>
      <button
        type="button"
        class="quiet"
        onClick={() => navigator.clipboard.writeText(text).then(() => setCopied(text))}
      >
        {copied === text ? "Copied" : "Copy"}
      </button>
    </div>
  );
}

export function Tiles({ tiles }: { tiles: [figure: string, meaning: string][] }): JSX.Element {
  return (
    <dl class="tiles">
      {tiles.map(([figure, meaning]) => (
        <div key={meaning}>
          <dt>{meaning}</dt>
          <dd>{figure}</dd>
        </div>
      ))}
    </dl>
  );
}
