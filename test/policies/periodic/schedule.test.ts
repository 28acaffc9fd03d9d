import { describe, expect, it } from "vitest";
import { rhythmOf } from "../../../policies/periodic/phrases.ts";
import { fileOf, run, sitesAt } from "./support.ts";

const PAIR = [
  [10, 0],
  [0, 10],
];
const following = (text, spec = sitesAt(PAIR, {}, { days: 14 })) => run(spec, `periodic:schedule=${fileOf(text)}`);

it.each([
  ...["Mon, Wed, Fri", "MWF", "M/W/F", "Mon-Wed-Fri", "Mondays, Weds. & Friday", "Mo Mi Fr", "周一、周三、周五"].map(
    (text) => [text, { weekdays: [0, 2, 4] }],
  ),
  ...["TTh", "Tues and Thurs", "TR", "every Tu;Th"].map((text) => [text, { weekdays: [1, 3] }]),
  ...["mon-fri", "Monday to Friday", "M - F", "weekdays"].map((text) => [text, { weekdays: [0, 1, 2, 3, 4] }]),
  ["Sat-Mon", { weekdays: [0, 5, 6] }],
  ...["every 3 days", "3d", "every third day", "Every 3rd day"].map((text) => [text, { every: 3 }]),
  ...["fortnightly", "Every 2 weeks", "2-weekly", "every other week"].map((text) => [text, { every: 14 }]),
  ...["twice a week", "2x/week", "2 x weekly", "2 days a week", "Twice weekly"].map((text) => [
    text,
    { timesAWeek: 2 },
  ]),
  ["every other day", { every: 2 }],
  ["every other Tuesday", { every: 14, weekdays: [1] }],
  ["Fri (even weeks)", { every: 14, week: 2, weekdays: [4] }],
  ["Daily", { every: 1 }],
  ["On call", { instead: "on call" }],
  ...["sometimes", "Mnoday", "weekly every 3 days", "not Monday", "twice a month"].map((text) => [text, undefined]),
])("reads %s", (text, meaning) => {
  expect(rhythmOf(text)).toEqual(meaning);
});

it.each([
  ["weekdays", "site,weekdays\nA,mon thu\nB,tue", [1, 4, 8, 11], [2, 9]],
  ["an export", 'Plan 2025\n\nCustomer No;Delivery Days;Notes\nA;"Mon, Thu";gate\nB;Tuesday;', [1, 4, 8, 11], [2, 9]],
  ["a grid", "Store,Mon,Tue,Wed,Thu\nA,x,,,X\nB,0,1,0,0", [1, 4, 8, 11], [2, 9]],
  [
    "weekdays and their count",
    "site,Frequency,Days,Route No,Driver\nA,2,Mo/Th,1,X\nB,1x,Tu,2,Y",
    [1, 4, 8, 11],
    [2, 9],
  ],
  ["a row a visit", "site,day\nA,Mon\nB,Tue\nA,Thu", [1, 4, 8, 11], [2, 9]],
  ["numbered weekdays", 'site,weekdays\nA,"1,4"\nB,2', [1, 4, 8, 11], [2, 9]],
  ["intervals", "site,interval,first day\nA,5,2\nB,every 6 days,7", [2, 7, 12], [1, 7, 13]],
  ["weeks", "site,day,every (weeks),week\nA,Wed,2,A\nB,Wed,2,B", [3], [10]],
  ["a last delivery", "site,every,last delivery\nA,5,2023-12-30\nB,never,", [4, 9, 14], []],
])("follows a schedule of %s", async (_, text, a, b) => {
  const { daysOf } = await following(text);
  expect([daysOf("A"), daysOf("B")]).toEqual([a, b]);
});

it("takes weekdays as those of the delivery, whatever the start and the lead time", async () => {
  const spec = sitesAt(PAIR, {}, { days: 14, start: "2025-01-01", lead_time: 2 });
  const { daysOf, measures } = await following("site,weekdays\nA,fri\nB,mon", spec);
  expect([daysOf("A"), daysOf("B"), measures.fillRate]).toEqual([[3, 10], [6, 13], 1]);
});

it("moves a delivery at an interval from a closed day to the next open one", async () => {
  const spec = sitesAt(PAIR, {}, { days: 14, delivery_days: "mon-fri" });
  const { daysOf, measures } = await following("site,every,first_day\nA,5,1\nB,daily,", spec);
  expect([daysOf("A"), daysOf("B").length, measures.fillRate]).toEqual([[1, 8, 11], 10, 1]);
});

it("chooses the days that a row leaves open, within the fleet, and says so", async () => {
  const spec = sitesAt(PAIR, {}, { days: 14, fleet: { vehicles: 1, capacity: 40 } });
  const { daysOf, measures, notes } = await following("site,frequency\nA,weekly\nB,twice a week", spec);
  expect([daysOf("A").length, daysOf("B").length, measures.fillRate]).toEqual([2, 4, 1]);
  expect(notes.join()).toMatch(/2 of the rows give an interval but no days/);
});

it("serves a site on call at its reorder point, and fills one to the level given", async () => {
  const spec = sitesAt(
    [
      [10, 0, { reorder_point: 0, order_up_to: 20 }],
      [0, 10],
    ],
    {},
    { days: 7, warmup: 0 },
  );
  const { daysOf, trips } = await following("site,weekdays,fill to\nA,on call,\nB,tue,50%", spec);
  expect(daysOf("A")).toEqual([1, 5]);
  expect(trips.find(({ day }) => day === 2).loads).toEqual([100]);
});

describe("a route", () => {
  const street = (fleet = {}) =>
    sitesAt(
      [
        [10, 0],
        [11, 0],
        [12, 0],
      ],
      {},
      { days: 7, fleet },
    );

  it("is driven apart from the others, in its own order", async () => {
    const { trips } = await following("site,day,route,seq\nA,mon,N,2\nB,mon,S,1\nC,mon,n.,1", street());
    expect(trips.map(({ ids }) => ids)).toEqual([["C", "A"], ["B"]]);
  });

  it("may be named in a grid", async () => {
    const { trips } = await following("site,mon\nA,1\nB,2\nC,1", street());
    expect(trips.map(({ ids }) => ids.toSorted())).toEqual([["A", "C"], ["B"]]);
  });

  it("goes back to reload where cutting its loads would cost more", async () => {
    const text = "site,day,route\nA,mon,N\nB,mon,N\nC,mon,N";
    const [slightly, badly] = [
      await following(text, street({ capacity: 104.5 })),
      await following(text, street({ capacity: 80 })),
    ];
    expect([slightly.trips.length, badly.trips.length, badly.measures.fillRate]).toEqual([1, 2, 1]);
  });
});

it.each([
  ["site,weekdays\nA,mon\nBB,tue", /row 3, column "site": there is no site "BB"/],
  ["site,weekdays\nA,mon", /no row for B\. Give each its days, "on call" or "never"/],
  ["site,Days\nA,mon\nB,Mnoday", /row 3, column "Days": "Mnoday" names no weekdays.*Write it like/],
  ["site,weekdays\nA,mon\nB,", /row 3.*"B" has no weekdays and no interval/],
  ["site,every\nA,0\nB,2.5", /row 2.*"0" is no interval.*\n.*row 3.*"2.5" is no interval/],
  ["site,frequency\nA,2\nB,3", /row 2, column "frequency": "2" has no clear unit/],
  ["site,weekdays,every\nA,mon,3\nB,mon,", /row 2.*every 3 days does not keep to weekdays/],
  ["site,weekdays\nA,mon\nB,sun", /row 3.*served on sun, but its delivery_days are mon tue wed thu fri/],
  ["site,weekdays\nA,mon\nB,tue\nA,mon fri", /row 4: "A" is served on the same days by row 2/],
  ["site,weekdays\nA,mon\nB,tue\nA,never", /row 4.*also in row 2/],
  ["site,weekdays,level\nA,mon,1.200\nB,tue,", /row 2, column "level": "1.200" is no clear level/],
  ["site,weekdays,version\nA,mon,2\nB,tue,2", /a later milkrun wrote version 2/],
])("refuses %j", async (text, message) => {
  await expect(following(text, sitesAt(PAIR, {}, { delivery_days: "mon-fri" }))).rejects.toThrow(message);
});
