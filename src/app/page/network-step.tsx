import type { JSX } from "preact";
import { useCallback, useMemo, useState } from "preact/hooks";
import { counted, digitsFor, fixed } from "../../report/format.ts";
import { PART_COLOURS } from "../../report/html/browser/look.ts";
import type { DemandView, Network } from "../messages.ts";
import { DemandChart } from "./demand-chart.tsx";
import { dot, type Painter, SiteMap } from "./map.tsx";
import { Card, Command, Faults, Notes, Waiting } from "./parts.tsx";
import { ScenarioForm } from "./scenario-form.tsx";
import { get, useLoaded } from "./server.ts";
import { useApp } from "./state.ts";

const MOST_LISTED = 200;

function Sites({ network: { map, items }, scenario }: { network: Network; scenario: string }): JSX.Element {
  const [item, setItem] = useState(0);
  const [search, setSearch] = useState("");
  const demand = useLoaded(item, () => get<DemandView>("demand", { scenario, item }));
  const found = useMemo(
    () => [...items.keys()].filter((k) => items[k].name.toLowerCase().includes(search.toLowerCase())),
    [search],
  );
  const listed = [...new Set([item, ...found.slice(0, MOST_LISTED)])].sort((a, b) => a - b);
  const paint = useCallback<Painter>(
    (pen, pixels, radius) => {
      const largest = items.reduce((most, { mean }) => Math.max(most, mean), 0) || 1;
      for (const { place, mean } of items)
        dot(pen, pixels[place], radius * (0.55 + 0.7 * Math.sqrt(mean / largest)), PART_COLOURS.holding);
      dot(pen, pixels[items[item].place], radius + 3, PART_COLOURS.stockout);
    },
    [item],
  );
  const find = (text: string): void => {
    setSearch(text);
    const first = items.findIndex(({ name }) => name.toLowerCase().includes(text.toLowerCase()));
    if (first >= 0) setItem(first);
  };
  const total = items.reduce((sum, { mean }) => sum + mean, 0);
  const sites = new Set(items.map(({ place }) => place)).size;
  return (
    <Card
      title="Sites"
      aside={
        <span class="muted">
          {counted(sites, "site")}, {fixed(total, Math.max(0, digitsFor(total) - 1))} a day in all
        </span>
      }
    >
      <SiteMap
        data={map}
        paint={paint}
        onPick={(picked) =>
          setItem(
            Math.max(
              0,
              items.findIndex(({ place }) => place === picked),
            ),
          )
        }
      />
      <div class="row end">
        <label class="field">
          Find
          <input type="search" value={search} onInput={({ currentTarget }) => find(currentTarget.value)} />
        </label>
        <label class="field grow">
          Demand at
          <select value={item} onChange={({ currentTarget }) => setItem(Number(currentTarget.value))}>
            {listed.map((k) => (
              <option key={k} value={k}>
                {items[k].name}
              </option>
            ))}
          </select>
        </label>
      </div>
      {demand.value && <DemandChart view={demand.value} />}
      {demand.value && (
        <p class="muted">
          {demand.value.start && <span class="key sold">Sold</span>}
          <span class="key fitted">{demand.value.start ? "Fitted mean" : "Mean"}</span>
          {demand.value.summary}
        </p>
      )}
      <Faults faults={demand.faults} />
    </Card>
  );
}

export function NetworkStep(): JSX.Element {
  const scenario = useApp().place.scenario as string;
  const [saves, setSaves] = useState(0);
  const { value: network, faults } = useLoaded(saves, () => get<Network>("network", { scenario }));
  // The form changes no site, so the map keeps its view.
  const shown = useMemo(() => network, [network === undefined]);
  if (!network || !shown) return faults ? <Faults faults={faults} /> : <Waiting>Reading the scenario…</Waiting>;
  return (
    <>
      <div class="split">
        <Sites network={shown} scenario={scenario} />
        <ScenarioForm network={network} scenario={scenario} onSaved={() => setSaves(saves + 1)} />
      </div>
      <Notes notes={[...(network.made?.notes ?? []), ...network.notes]} />
      <Command text={network.made?.command} />
      <Command text={network.command} />
    </>
  );
}
