import { asOnlyWriter } from "../../node/lock.ts";
import { defineCommand, jsonFlag, printJson, textFlag, wholeFlag } from "../command.ts";
import { outputFlags, scenarioArgument, scenarioFlags, scenarioRequest } from "../flags.ts";
import { print, printError } from "../print.ts";
import { tableFlags, tableSettings } from "../table-flags.ts";
import { keepOutputClean, printNotes } from "../terminal.ts";

/** "today" and "tomorrow" by this computer's clock. Any other word is left to be read as a date. */
function dateOf(word: string | undefined): string | undefined {
  const ahead = ["today", "tomorrow"].indexOf(word?.toLowerCase() ?? "");
  if (ahead < 0) return word;
  const now = new Date();
  return new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate() + ahead)).toISOString().slice(0, 10);
}

export default defineCommand({
  command: "plan <scenario>",
  describe: "Plan a day's deliveries and routes from the morning's stock",
  builder: (parser) =>
    parser
      .positional("scenario", scenarioArgument)
      .options({
        stock: { ...textFlag("stock", "A CSV, TSV or xlsx file with the columns site and stock"), demandOption: true },
        history: textFlag("history", "A file of recent sales, which the forecasts and any estimate of stock follow"),
        policy: textFlag("policy", "A built-in name or a file, as name:key=value,key=value; by default lookahead"),
        date: textFlag("date", "The day to plan: 2026-01-31, today or tomorrow; by default the scenario's day 1"),
        weekday: textFlag("weekday", "In place of a date: mon to sun"),
        day: wholeFlag("day", "The day of the run, for a policy that plans over a horizon", 1),
        seed: scenarioFlags.seed,
        router: scenarioFlags.router,
        set: scenarioFlags.set,
        out: textFlag("out", "A folder for the driver's sheet, the map and the risks"),
        force: outputFlags.force,
        json: jsonFlag,
        ...tableFlags,
      })
      .example("$0 plan fuel-stations --stock stock.csv --date tomorrow --out runs/plan", "With a driver's sheet"),
  async handler(flags) {
    const { scenario, seed, router, set, stock, history, policy, weekday, day, out, force, json } = flags;
    const { plan } = await import("../../api/plan.ts");
    const { planDocument } = await import("../../report/plan.ts");
    const { toTerminal } = await import("../../report/text.ts");
    keepOutputClean();
    const given = {
      stock,
      history,
      policy,
      date: dateOf(flags.date),
      weekday,
      day,
      out,
      force,
      tables: tableSettings(flags),
    };
    // The table flags are for the stock and the recent sales alone, which seldom come from where the scenario's tables do.
    const request = { ...(await scenarioRequest({ scenario, seed, router, set })), ...given };
    const result = await asOnlyWriter(out, () => plan(request));
    if (json) printJson(result);
    else print(toTerminal(planDocument(result)));
    printNotes(result.notes);
    if (out !== undefined) printError(`\nWritten to ${out}. The driver's sheet is routes.csv.\n`);
  },
});
