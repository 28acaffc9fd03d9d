import { type RecordColumns, WEEKDAYS } from "../../src/plugin.ts";

/** Of the files that `periodic` saves. A user's own file need not state it. */
export const SCHEDULE_VERSION = 1;

function text(synonyms: string): RecordColumns[string] {
  return { type: "text", synonyms: synonyms.split(", ") };
}

const SITES = ["site", "customer", "station", "store", "location", "shop", "outlet", "client", "machine", "account"];
const FULL_NAMES = ["monday, mo", "tuesday, tues, tu", "wednesday, weds, we", "thursday, thur, thurs, th"].concat([
  "friday, fr",
  "saturday, sa",
  "sunday, su",
]);

/** The columns of a schedule, with the headers that planners give them. */
export const SCHEDULE_COLUMNS: RecordColumns = {
  site: {
    type: "text",
    required: true,
    synonyms: [
      "id",
      "code",
      ...SITES.flatMap((noun) => ["", " id", " no", " number", " code"].map((end) => noun + end)),
    ],
  },
  name: { type: "text", synonyms: SITES.map((noun) => `${noun} name`) },
  product: text("product id, product code, sku, item, article, grade"),
  weekdays: text(
    "weekday, day, days, day of week, days of week, delivery day, delivery days, visit day, visit days, " +
      "service day, service days, schedule, delivery schedule, pattern, delivery pattern, calendar, when",
  ),
  ...Object.fromEntries(WEEKDAYS.map((day, k) => [day, text(FULL_NAMES[k])])),
  every: text(
    "interval, interval days, interval in days, delivery interval, every days, every n days, days between, " +
      "days between visits, days between deliveries, cycle, cycle days, period, frequency, freq, " +
      "frequency days, delivery frequency, visit frequency, how often",
  ),
  every_weeks: text("interval weeks, interval in weeks, every n weeks, weeks between, cycle weeks, frequency weeks"),
  per_week: text(
    "visits per week, deliveries per week, times per week, visits a week, visits week, frequency per week",
  ),
  week: text("week no, week number, cycle week, week of cycle"),
  first_day: text("first, first days, start, start day, day of cycle, cycle day"),
  date: {
    type: "date",
    synonyms: ["start", "first", "next", "last"].flatMap((which) =>
      [" date", " delivery", " visit", " delivery date"].map((what) => which + what),
    ),
  },
  route: text("route id, route no, route number, route name, tour, run, round, trip"),
  vehicle: text("truck, van, lorry, truck no, vehicle no, vehicle id"),
  stop: { type: "number", synonyms: ["stop no", "stop number", "stop order", "sequence", "seq", "drop", "drop no"] },
  order_up_to: text("level, fill to, fill level, target level, par, par level"),
  version: { type: "number" },
};
