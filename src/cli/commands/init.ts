import { InputError } from "../../model/errors.ts";
import { defineCommand, jsonFlag, positiveFlag, printJson, textFlag, wholeFlag } from "../command.ts";
import { print } from "../print.ts";
import { tableFlags, tableSettings } from "../table-flags.ts";

function hoursOf(text: string | undefined): number[] | undefined {
  const hours = text?.split(/[-,]/).map((hour) => (hour.trim() === "" ? Number.NaN : Number(hour)));
  if (!hours || (hours.length === 2 && hours[0] < hours[1] && hours[1] <= 24)) return hours;
  throw new InputError(`--opening-hours is "${text}". Give two hours from 0 to 24, the earlier first, as 6-22.`);
}

export default defineCommand({
  command: "init <folder>",
  describe: "Write a scenario and a policy to edit, from an example or from your own sites and sales",
  builder: (parser) =>
    parser
      .positional("folder", { type: "string", demandOption: true, describe: "Where to write" })
      .options({
        sites: textFlag("sites", "A CSV, TSV or xlsx list of sites, with an id and a position for each"),
        history: textFlag(
          "history",
          "Sales by day or by visit, to which demand is fitted: a row a date and site, or a column a site",
        ),
        distances: textFlag(
          "distances",
          "A distance matrix, a list of pairs, or a saved response of OSRM's table service",
        ),
        depot: textFlag("depot", "The depot's id, or its position as LAT,LON or X,Y"),
        fleet: textFlag("fleet", "A table of vehicle types, with a name, count, capacity and costs for each"),
        products: textFlag("products", "A table of what one unit of each product takes up, such as weight and pallets"),
        "vehicle-capacity": positiveFlag("vehicle-capacity", "The load of one vehicle"),
        vehicles: wholeFlag("vehicles", "The size of the fleet", 1, 1_000_000),
        "cost-per-distance": positiveFlag("cost-per-distance", "For a km, or a unit of x and y or of the matrix"),
        "fixed-cost": positiveFlag("fixed-cost", "For each vehicle used on a day"),
        speed: positiveFlag("speed", "Distance an hour"),
        shift: positiveFlag("shift", "The hours a vehicle may work; within them it may reload and go out again"),
        "opening-hours": textFlag("opening-hours", "When sites sell, as 6-22; vehicles start at the first hour"),
        "holding-cost": positiveFlag("holding-cost", "For a unit in stock overnight, where the list gives none"),
        "stockout-cost": positiveFlag("stockout-cost", "For a unit of unmet demand, where the list gives none"),
        python: { type: "boolean", describe: "Write the policy to edit in Python" },
        force: { type: "boolean", describe: "Write into a folder that holds other work" },
        json: jsonFlag,
        ...tableFlags,
      })
      .example("$0 init demo", "A small example to edit")
      .example("$0 init north --sites stations.xlsx --history sales.csv", "Fit demand to last year's sales")
      .example("$0 init north --sites shops.csv --depot 52.1,9.4", "Take the demand that the list gives"),
  handler: async (flags) => {
    const [{ initScenario }, { initDocument }, { toTerminal }] = await Promise.all([
      import("../../api/init.ts"),
      import("../../report/init.ts"),
      import("../../report/text.ts"),
    ]);
    const result = await initScenario(flags.folder, {
      ...flags,
      openingHours: hoursOf(flags.openingHours),
      tables: tableSettings(flags),
    });
    if (flags.json) printJson(result);
    else print(toTerminal(initDocument(result)));
  },
});
