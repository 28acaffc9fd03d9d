import type { JSX } from "preact";
import { overlaid, type TableSettings } from "../../scenario/table/settings.ts";
import type { Fault, Preview, TableKind, Upload } from "../messages.ts";
import { Card, Faults, Notes, placeOf, Waiting } from "./parts.tsx";
import { type Loaded, post, useLoaded } from "./server.ts";

const IGNORE = "ignore";

export function usePreview(
  kind: TableKind,
  upload: Upload | undefined,
  known: { sites?: Upload; scenario?: string } = {},
): Loaded<Preview> {
  return useLoaded([upload, known], () => upload && post<Preview>("preview", { kind, ...upload, ...known }));
}

export function isSound({ value, isLoading }: Loaded<Preview>): boolean {
  return !isLoading && value?.faults.length === 0;
}

/** The doubt without the flags that settle it, since here a button does. */
function doubtOf({ text }: Fault): string {
  const sentences = text.split(/(?<=\.) (?=[A-Z])/);
  const first = sentences.findIndex((sentence) => / --\w/.test(sentence));
  return first > 0 ? sentences.slice(0, first).join(" ") : text;
}

export function Question({ fault, settle }: { fault: Fault; settle(settings: TableSettings): void }): JSX.Element {
  const sizes = (event: SubmitEvent): void => {
    event.preventDefault();
    const given = [...new FormData(event.currentTarget as HTMLFormElement)].map(([unit, size]) => [unit, Number(size)]);
    settle({ units: Object.fromEntries(given) });
  };
  return (
    <form class="question" onSubmit={sizes}>
      <p>
        <b>{placeOf(fault)}</b>
        {doubtOf(fault)}
      </p>
      {fault.choices?.map(({ label, settings }) => (
        <button key={label} type="button" onClick={() => settle(settings)}>
          {label[0].toUpperCase() + label.slice(1)}
        </button>
      ))}
      {fault.units?.map((unit) => (
        <label key={unit}>
          One {unit} holds <input name={unit} type="number" step="any" min="0" required />
        </label>
      ))}
      {fault.units && <button type="submit">Use these</button>}
    </form>
  );
}

export function isQuestion({ choices, units }: Fault): boolean {
  return Boolean(choices ?? units);
}

interface PreviewProps {
  title: string;
  upload: Upload;
  preview: Loaded<Preview>;
  onChange(upload: Upload): void;
}

/** The first rows of a table and those with faults, under what each column was taken for. */
export function TablePreview({
  title,
  upload,
  preview: { value, faults, isLoading },
  onChange,
}: PreviewProps): JSX.Element {
  if (!value) return <Card title={title}>{isLoading ? <Waiting>Reading…</Waiting> : <Faults faults={faults} />}</Card>;
  const { header, rows, meanings, offered, summary, notes } = value;
  const settle = (settings: TableSettings): void => onChange({ ...upload, tables: overlaid(upload.tables, settings) });
  const choose = (name: string, meaning: string): void => {
    // A meaning that the user gave to another column moves to this one.
    const others = Object.entries(upload.tables.columns ?? {}).filter(
      ([, given]) => given !== meaning || given === IGNORE,
    );
    onChange({ ...upload, tables: { ...upload.tables, columns: { ...Object.fromEntries(others), [name]: meaning } } });
  };
  const faultAt = (line: number | undefined, k: number): Fault | undefined =>
    value.faults.find(
      ({ row, column }) =>
        row === line && (column === header[k] || column === k + 1 || (line !== undefined && column === undefined)),
    );
  const isSettled = Object.values(upload.tables).some((given) => Object.keys(given).length > 0);
  const status = isLoading ? "Reading…" : value.faults.length > 0 ? "Needs your attention" : summary;
  return (
    <Card
      title={title}
      aside={
        <div class="row">
          {isSettled && (
            <button type="button" class="quiet" onClick={() => onChange({ ...upload, tables: {} })}>
              Undo my choices
            </button>
          )}
          <span role="status" class={`badge ${isLoading ? "" : value.faults.length > 0 ? "warn" : "good"}`}>
            {status}
          </span>
        </div>
      }
    >
      {value.faults.filter(isQuestion).map((fault) => (
        <Question key={fault.text} fault={fault} settle={settle} />
      ))}
      <Faults faults={value.faults.filter((fault) => !isQuestion(fault))} />
      <div class="scroll">
        <table class="sheet">
          <thead>
            <tr>
              <td />
              {header.map((name, k) => (
                <th key={k} scope="col" class={faultAt(undefined, k) && "faulty"}>
                  <div>{name}</div>
                  <select
                    aria-label={`Meaning of ${name}`}
                    class={meanings[name] ? "taken" : ""}
                    value={meanings[name] ?? IGNORE}
                    disabled={name === ""}
                    onChange={({ currentTarget }) => choose(name, currentTarget.value)}
                  >
                    <option value={IGNORE}>not used</option>
                    {[...new Set([...offered, meanings[name] ?? offered[0]])].map((meaning) => (
                      <option key={meaning} value={meaning}>
                        {meaning.replaceAll("_", " ")}
                      </option>
                    ))}
                  </select>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ line, cells }) => (
              <tr key={line}>
                <th scope="row">{line}</th>
                {header.map((name, k) => (
                  <td
                    key={k}
                    class={faultAt(line, k) ? "faulty" : meanings[name] ? "" : "unused"}
                    title={faultAt(line, k)?.text}
                  >
                    {cells[k]}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Notes notes={notes} />
    </Card>
  );
}
