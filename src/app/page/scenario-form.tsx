import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Field, Network } from "../messages.ts";
import { Card, Faults } from "./parts.tsx";
import { post, useAction } from "./server.ts";
import { useApp } from "./state.ts";

function FieldRow({ field, save }: { field: Field; save(value: string): void }): JSX.Element {
  const { key, label, hint, value, choices, isAssumed } = field;
  const onChange = ({ currentTarget }: { currentTarget: { value: string } }): void => save(currentTarget.value);
  return (
    <div class={`form-row${isAssumed ? " assumed" : ""}`}>
      <label for={key}>
        {label}
        <small>
          {isAssumed ? <b>Assumed. </b> : ""}
          {hint}
        </small>
      </label>
      {isAssumed && (
        <button type="button" class="quiet" aria-label={`Keep: ${label}`} onClick={() => save(value)}>
          Keep
        </button>
      )}
      {choices ? (
        <select id={key} value={value || choices[0]} onChange={onChange}>
          {choices.map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      ) : (
        <input id={key} defaultValue={value} inputMode={key === "currency" ? "text" : "decimal"} onChange={onChange} />
      )}
    </div>
  );
}

/** Each value is saved when it is left. One that the scenario refuses stays in its field, and is tried with the next. */
export function ScenarioForm({
  network,
  scenario,
  onSaved,
}: {
  network: Network;
  scenario: string;
  onSaved(): void;
}): JSX.Element {
  const { go } = useApp();
  const { fields, alsoAssumed } = network;
  const [unsaved] = useState(() => new Map<string, string>());
  const { run, faults } = useAction();
  const save = (key: string, value: string): Promise<void> =>
    run(async () => {
      const values = Object.fromEntries(unsaved.set(key, value));
      await post("edit", { scenario, values });
      for (const [saved, text] of Object.entries(values)) if (unsaved.get(saved) === text) unsaved.delete(saved);
      onSaved();
    });
  const assumed = fields.filter(({ isAssumed }) => isAssumed).length;
  const status = faults ? "Not saved" : assumed > 0 ? `${assumed} assumed` : "Saved";
  return (
    <Card
      title="Costs and fleet"
      aside={
        <span role="status" class={`badge ${status === "Saved" ? "good" : "warn"}`}>
          {status}
        </span>
      }
    >
      <Faults faults={faults} />
      {[...new Set(fields.map(({ group }) => group))].map((group) => (
        <fieldset key={group}>
          <legend>{group}</legend>
          {fields
            .filter((field) => field.group === group)
            .map((field) => (
              <FieldRow key={field.key} field={field} save={(value) => save(field.key, value)} />
            ))}
        </fieldset>
      ))}
      {alsoAssumed.length > 0 && (
        <p class="caution">
          Also assumed, since your files did not say: {alsoAssumed.join(", ")}.
          <button
            type="button"
            class="quiet"
            onClick={() => run(() => post("confirm", {}, { scenario }).then(onSaved))}
          >
            Keep these
          </button>
        </p>
      )}
      <button type="button" class="primary wide" disabled={Boolean(faults)} onClick={() => go({ step: "compare" })}>
        Next: compare policies
      </button>
    </Card>
  );
}
