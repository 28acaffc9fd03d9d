import type { JSX } from "preact";
import { overlaid } from "../../scenario/table/settings.ts";
import type { Upload } from "../messages.ts";
import { Drop } from "./drop.tsx";
import { Card, Faults } from "./parts.tsx";
import { post, useAction } from "./server.ts";
import { useApp } from "./state.ts";
import { isQuestion, isSound, Question, TablePreview, usePreview } from "./table-preview.tsx";

function Examples(): JSX.Element {
  const { overview, changeDraft, go, refresh } = useApp();
  const { run, faults } = useAction();
  const open = async (name: string): Promise<void> => {
    const { scenario, stock } = await post<{ scenario: string; stock?: string }>("example", { name });
    if (stock) changeDraft({ stock: { path: stock, tables: {} } });
    await refresh();
    go({ step: "network", scenario });
  };
  return (
    <Card title="Or open an example">
      <div class="choices">
        {overview.examples.map(({ name, description }) => (
          <button key={name} type="button" class="choice" onClick={() => run(() => open(name))}>
            <b>{name}</b>
            <span>{description}</span>
          </button>
        ))}
      </div>
      <Faults faults={faults} />
    </Card>
  );
}

export function DataStep(): JSX.Element {
  const { draft, changeDraft, go, refresh } = useApp();
  const { sites, history, name = "my-network", depot = "" } = draft;
  const previews = { sites: usePreview("sites", sites), history: usePreview("history", history, { sites }) };
  const { run, faults = [], isBusy } = useAction();
  const isReady = isSound(previews.sites) && (!history || isSound(previews.history));
  const build = (changes: { sites?: Upload } = {}): Promise<void> =>
    run(async () => {
      changeDraft(changes);
      const { scenario } = await post<{ scenario: string }>("init", { sites, history, name, depot, ...changes });
      await refresh();
      go({ step: "network", scenario });
    });
  return (
    <>
      <div class="pair">
        <Drop
          label="Sites"
          hint="A row for each site, with its id and its position"
          upload={sites}
          onChange={(upload) => changeDraft({ sites: upload })}
        />
        <Drop
          label="Sales"
          hint="What each site sold, by date"
          upload={history}
          onChange={(upload) => changeDraft({ history: upload })}
        />
      </div>
      {sites && (
        <TablePreview
          title="Sites"
          upload={sites}
          preview={previews.sites}
          onChange={(upload) => changeDraft({ sites: upload })}
        />
      )}
      {history && (
        <TablePreview
          title="Sales"
          upload={history}
          preview={previews.history}
          onChange={(upload) => changeDraft({ history: upload })}
        />
      )}
      {sites ? (
        <Card>
          <div class="row end">
            <label class="field">
              Name
              <input value={name} onInput={({ currentTarget }) => changeDraft({ name: currentTarget.value })} />
            </label>
            <label class="field grow">
              Depot, if it is not plain from the list
              <input
                value={depot}
                placeholder="Its id, or latitude,longitude"
                onInput={({ currentTarget }) => changeDraft({ depot: currentTarget.value })}
              />
            </label>
            <button type="button" class="primary" disabled={!isReady || isBusy} onClick={() => build()}>
              {isBusy ? "Fitting demand…" : "Build the scenario"}
            </button>
          </div>
          {faults.filter(isQuestion).map((fault) => (
            <Question
              key={fault.text}
              fault={fault}
              settle={(settings) => build({ sites: { ...sites, tables: overlaid(sites.tables, settings) } })}
            />
          ))}
          <Faults faults={faults.filter((fault) => !isQuestion(fault))} />
        </Card>
      ) : (
        <Examples />
      )}
    </>
  );
}
