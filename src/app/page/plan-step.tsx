import type { JSX } from "preact";
import { useCallback, useState } from "preact/hooks";
import { counted, fixed, money, percent } from "../../report/format.ts";
import { COLOURS } from "../../report/html/browser/look.ts";
import { IDLE } from "../../report/html/browser/map-chart.ts";
import { type Job, type JobRequest, type PlanView, TODAY } from "../messages.ts";
import { DriverSheets, quantityText } from "./driver-sheets.tsx";
import { Drop } from "./drop.tsx";
import { isActive, JobCard } from "./job-card.tsx";
import { dot, line, type Painter, SiteMap } from "./map.tsx";
import { Card, Command, Faults, Notes, Tiles } from "./parts.tsx";
import { get, post, urlOf, useAction, useLoaded } from "./server.ts";
import { useApp } from "./state.ts";
import { isSound, TablePreview, usePreview } from "./table-preview.tsx";

/** The chance of a shortage from which a site is listed, and how many are. */
const RISKY = 0.05;
const MOST_RISKS = 8;

function today(): string {
  const now = new Date();
  return new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate())).toISOString().slice(0, 10);
}

function PlanResult({
  path,
  view: { plan, map, trips, currency, command },
}: {
  path: string;
  view: PlanView;
}): JSX.Element {
  const { routes, inbound, risks, waiting, orders, estimated = [] } = plan;
  const paint = useCallback<Painter>(
    (pen, pixels, radius) => {
      for (const pixel of pixels) dot(pen, pixel, 0.6 * radius, IDLE);
      const colourOf = (k: number): string => COLOURS[([...routes, ...inbound][k].vehicle - 1) % COLOURS.length];
      for (const [k, trip] of trips.entries())
        line(
          pen,
          [...trip, trip[0]].map((place) => pixels[place]),
          colourOf(k),
          2,
        );
      for (const [k, trip] of trips.entries()) for (const place of trip) dot(pen, pixels[place], radius, colourOf(k));
    },
    [plan],
  );
  const risky = risks.filter(({ chance }) => chance >= RISKY);
  const actions = (
    <div class="row">
      <button type="button" disabled={routes.length === 0} onClick={() => print()}>
        Print the drivers' sheets
      </button>
      <a class="button" href={urlOf("workbook", { path })} download={`plan-${plan.date ?? plan.weekday}.xlsx`}>
        Download the workbook
      </a>
    </div>
  );
  return (
    <>
      <Card title={`Routes for ${plan.date ?? plan.weekday}, by ${plan.policy}`} aside={actions}>
        <Tiles
          tiles={[
            [
              String(plan.vehicles),
              `${plan.vehicles === 1 ? "vehicle" : "vehicles"}, on ${counted(routes.length, "trip")}`,
            ],
            [String(plan.deliveries.length), "deliveries"],
            [fixed(plan.distance, 0), map.layout === "globe" ? "km" : "distance"],
            [money(plan.cost, 0, currency), "cost of the routes"],
          ]}
        />
        {waiting.length > 0 && (
          <p class="caution">
            {counted(waiting.length, "delivery", "deliveries")} could not go out in full: see "waiting" in the workbook.
          </p>
        )}
        {orders.length > 0 && (
          <p class="caution">
            {counted(orders.length, "order")} to place today for a later day: see "orders" in the workbook.
          </p>
        )}
        {estimated.length > 0 && (
          <p class="caution">
            {counted(estimated.length, "stock was", "stocks were")} not read this morning, but estimated: see the notes.
          </p>
        )}
        <div class="split">
          {map.places.length > 0 && <SiteMap data={map} paint={paint} />}
          <div>
            <h3>Most likely to run short</h3>
            {risky.length === 0 ? (
              <p class="muted">No site has a chance of {percent(RISKY, 0)} or more before it can next be served.</p>
            ) : (
              <table>
                <thead>
                  <tr>
                    <th>Site</th>
                    <th class="figure">Stock</th>
                    <th class="figure">Gets</th>
                    <th class="figure">Chance</th>
                  </tr>
                </thead>
                <tbody>
                  {risky.slice(0, MOST_RISKS).map(({ site, name, product, stock, delivered, chance }) => (
                    <tr key={`${site} ${product}`}>
                      <td>{[site, name, product].filter(Boolean).join(" ")}</td>
                      <td class="figure">
                        {estimated.some((each) => each.site === site && each.product === product) && "about "}
                        {quantityText(stock)}
                      </td>
                      <td class="figure">{quantityText(delivered)}</td>
                      <td class="figure">{percent(chance, 0)}</td>
                    </tr>
                  ))}
                </tbody>
              </table>
            )}
            {risky.length > MOST_RISKS && <p class="muted">And {risky.length - MOST_RISKS} more, in the workbook.</p>}
            <Notes notes={plan.notes} />
          </div>
        </div>
      </Card>
      <DriverSheets plan={plan} />
      <Command text={command} />
    </>
  );
}

export function PlanStep(): JSX.Element {
  const { overview, place, draft, changeDraft, jobs, refresh } = useApp();
  const scenario = place.scenario as string;
  const { stock, recent, schedule, planPolicy: policy = "lookahead" } = draft;
  const [date, setDate] = useState(today);
  const preview = usePreview("stock", stock, { scenario });
  const sales = usePreview("history", recent, { scenario });
  const { run, faults, isBusy } = useAction();
  const job = jobs.findLast((each) => each.kind === "plan" && each.scenario === scenario);
  // An earlier plan is not shown under a later one that is not there, where it could pass for it.
  const path =
    job && job.state !== "done"
      ? undefined
      : overview.runs.find((each) => each.command === "plan" && each.scenario === scenario)?.path;
  const result = useLoaded(path, () => (path ? get<PlanView>("plan", { path }) : undefined));
  const start = async (): Promise<void> => {
    if (stock)
      await post<Job>("jobs", {
        kind: "plan",
        scenario,
        stock,
        recent,
        policy,
        date,
        schedule: schedule?.path,
      } satisfies JobRequest);
    await refresh();
  };
  return (
    <>
      <Card>
        <div class="pair">
          <Drop
            label="This morning's stock"
            hint="A row for each site, with what it holds. Date an older reading under read_on"
            upload={stock}
            onChange={(upload) => changeDraft({ stock: upload })}
          />
          <Drop
            label="Recent sales, if you have them"
            hint="They update the forecasts, and the stock of sites that were not read today"
            upload={recent}
            onChange={(upload) => changeDraft({ recent: upload })}
          />
        </div>
        <div class="row end">
          <label class="field">
            Day to plan
            <input type="date" defaultValue={date} onInput={({ currentTarget }) => setDate(currentTarget.value)} />
          </label>
          <label class="field grow">
            Policy
            <select value={policy} onChange={({ currentTarget }) => changeDraft({ planPolicy: currentTarget.value })}>
              {[...(schedule ? [TODAY] : []), ...overview.policies.map(({ name }) => name)].map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </label>
          <button
            type="button"
            class="primary wide"
            disabled={!isSound(preview) || (recent && !isSound(sales)) || isBusy || (job && isActive(job))}
            onClick={() => run(start)}
          >
            Plan the day
          </button>
        </div>
        <Faults faults={faults ?? job?.faults ?? result.faults} />
        {job && isActive(job) && <JobCard job={job} />}
      </Card>
      {stock && !(path && isSound(preview)) && (
        <TablePreview
          title="Stock"
          upload={stock}
          preview={preview}
          onChange={(upload) => changeDraft({ stock: upload })}
        />
      )}
      {recent && !(path && isSound(sales)) && (
        <TablePreview
          title="Recent sales"
          upload={recent}
          preview={sales}
          onChange={(upload) => changeDraft({ recent: upload })}
        />
      )}
      {path && result.value && !result.isLoading && <PlanResult path={path} view={result.value} />}
    </>
  );
}
