import type { JSX } from "preact";
import { fixed } from "../../report/format.ts";
import { COLOURS } from "../../report/html/browser/look.ts";
import type { Plan, PlanRoute } from "../../study/plan/format.ts";
import { clock, dayName } from "../../study/plan/when.ts";

export function quantityText(quantity: number): string {
  return quantity.toLocaleString("en-US", { maximumFractionDigits: Math.abs(quantity) >= 1000 ? 0 : 3 });
}

function Loading({ compartments }: Required<Pick<PlanRoute, "compartments">>): JSX.Element {
  return (
    <table class="loading">
      <thead>
        <tr>
          <th>Compartment</th>
          <th>Product</th>
          <th>For</th>
          <th class="figure">Load</th>
        </tr>
      </thead>
      <tbody>
        {compartments.map(({ compartment, size, product, site, quantity }) => (
          <tr key={`${compartment} ${site}`}>
            <td>
              {compartment}, of {quantityText(size)}
            </td>
            <td>{product}</td>
            <td>{site}</td>
            <td class="figure">{quantityText(quantity)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Trip({ route }: { route: PlanRoute }): JSX.Element {
  const { trip, depot, load, distance, departure, back, stops, breaks = [], compartments, endsAt } = route;
  const collects = stops.some(({ pickedUp }) => pickedUp > 0);
  const isTimed = departure !== undefined && back !== undefined;
  const end = endsAt === undefined ? "back" : endsAt === "open" ? "ends at its last stop" : `ends at ${endsAt.site}`;
  const breaksBefore = (stop: number): JSX.Element[] =>
    breaks
      .filter(({ before }) => before === stop)
      .map(({ start, end: until }) => (
        <tr key={`break ${start}`}>
          <td />
          <td>{clock(start)}</td>
          <td colSpan={4}>
            <i>Break until {clock(until)}</i>
          </td>
        </tr>
      ));
  return (
    <>
      <h3>
        Trip {trip} from {depot.site}: load {quantityText(load)}, distance {fixed(distance, 0)}
        {isTimed ? `, leaves ${clock(departure)}, ${end} ${clock(back)}` : endsAt && `, ${end}`}
      </h3>
      {compartments && <Loading compartments={compartments} />}
      <table>
        <thead>
          <tr>
            <th>Stop</th>
            {isTimed && <th>Arrive</th>}
            <th>Site</th>
            <th class="figure">Deliver</th>
            {collects && <th class="figure">Collect</th>}
            <th class="signed">Received by</th>
          </tr>
        </thead>
        <tbody>
          {stops.flatMap(({ site, name, product, arrival, delivered, pickedUp }, k) => [
            ...breaksBefore(k),
            <tr key={k}>
              <td>{k + 1}</td>
              {isTimed && <td>{arrival !== undefined && clock(arrival)}</td>}
              <td>
                <b>{site}</b> {name} {product && <i>{product}</i>}
              </td>
              <td class="figure">{quantityText(delivered)}</td>
              {collects && <td class="figure">{quantityText(pickedUp)}</td>}
              <td class="signed" />
            </tr>,
          ])}
          {breaksBefore(stops.length)}
        </tbody>
      </table>
    </>
  );
}

/** A sheet for each vehicle. In print each is a page, and nothing else is printed. */
export function DriverSheets({ plan: { routes, inbound, scenario, weekday, date } }: { plan: Plan }): JSX.Element {
  const sheets = Object.entries({ Vehicle: routes, "Pickup vehicle": inbound }).flatMap(([kind, all]) =>
    [...new Set(all.map(({ vehicle }) => vehicle))].map((vehicle) => ({
      kind,
      vehicle,
      trips: all.filter((route) => route.vehicle === vehicle),
    })),
  );
  return (
    <div class="drivers">
      {sheets.map(({ kind, vehicle, trips }) => (
        <section key={`${kind} ${vehicle}`} class="card driver">
          <div class="card-head">
            <h2 class="key" style={{ "--key": COLOURS[(vehicle - 1) % COLOURS.length] }}>
              {kind} {vehicle}
              {trips[0].type && `, ${trips[0].type}`}
            </h2>
            <span class="muted">
              {scenario}, {dayName(weekday)} {date}
            </span>
          </div>
          {trips.map((route) => (
            <Trip key={route.trip} route={route} />
          ))}
        </section>
      ))}
    </div>
  );
}
