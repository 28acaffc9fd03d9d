// Made-up exports of tills, tank gauges, vending machines and ERP systems, each with the sales that it stands for.

import { randomNormal, randomPoisson } from "d3-random";
import { sum } from "../../../src/model/amounts.ts";
import { stream } from "../../../src/model/random.ts";
import { dateOf } from "./support.ts";

export const SITES = ["N1", "N2", "S1", "S2"];
const DAYS = Array.from({ length: 70 }, (_, day) => day);

function drawn(name, drawOf) {
  return SITES.map((site, s) => {
    const draw = drawOf(stream(name, site), s);
    return DAYS.map((day) => Math.round(draw(day)));
  });
}

const FUEL = drawn("fuel", (random, s) => randomNormal.source(random)(900 + 400 * s, 150));
const SNACKS = drawn("snacks", (random, s) => randomPoisson.source(random)(20 + 6 * s));
const RARE = drawn("rare", (random) => randomPoisson.source(random)(0.5));
const NOISE = drawn("noise", (random) => randomNormal.source(random)(60, 12));
const each = (rows, change) => rows.map((row, s) => row.map((value, day) => change(value, day, s)));
const price = (day) => 1.659 + 0.01 * ((day >> 2) % 9);
const money = (value, day) => (value * price(day)).toFixed(2);
const comma = (value) => String(value).replace(".", ",");
const dmy = (day) => dateOf(day).split("-").reverse().join(".");
const total = (day, sites = [0, 1, 2, 3]) => sum(sites.map((s) => FUEL[s][day]));

/** A row for each day and site. `cells` gives a row, several rows or none; `after` the rows that follow a day. */
function long(header, cells, truth = FUEL, after = () => []) {
  const mark = header.includes(";") ? ";" : ",";
  const rows = DAYS.flatMap((day) => [
    ...SITES.flatMap((site, s) => {
      const row = cells({ q: truth[s][day], date: dateOf(day), day, site, s, n: NOISE[s][day] });
      return row ? (Array.isArray(row[0]) ? row : [row]) : [];
    }),
    ...after(day),
  ]);
  return { text: [header, ...rows.map((row) => row.join(mark))].join("\n"), truth };
}

/** The same, where only the cells after the date and the site differ. */
const simple = (header, cells = ({ q }) => [q], truth = FUEL, after = undefined) =>
  long(header, (row) => [row.date, row.site, ...cells(row)], truth, after);
const lines = (rows, truth = FUEL) => ({ text: rows.map((row) => [row].flat().join(",")).join("\n"), truth });
const followed = ({ text, truth }, ...notes) => ({ text: [text, ...notes].join("\n"), truth });
const titled = (title, { text, truth }) => ({ text: `${title}\n${text}`, truth });
const wide = (header, cells, truth = FUEL) =>
  lines(
    [
      header,
      ...DAYS.map((day) => [
        dateOf(day),
        ...cells(
          truth.map((row) => row[day]),
          day,
        ),
      ]),
    ],
    truth,
  );
/** A file whose likeliest column holds no sales, so that it must be asked about. */
const only = (header, cells) => ({ ...simple(header, cells), truth: undefined });

/** A figure on the days of a visit alone. `figure` is given the sales since the last visit, and all so far. */
function visits(header, isVisit, figure = (since) => [since], between = undefined) {
  const last = SITES.map(() => -1);
  const file = long(
    header,
    ({ date, day, site, s }) => {
      if (!isVisit(day, s)) return between && [date, site, ...between];
      const since = sum(SNACKS[s].slice(last[s] + 1, day + 1));
      last[s] = day;
      return [date, site, ...figure(since, sum(SNACKS[s].slice(0, day + 1)), s, day)];
    },
    SNACKS,
  );
  return { ...file, isSpread: true };
}
const irregular = (day, s) => NOISE[s][day] % 4 === 0;
const stockOf = (s, day) => 30000 - (sum(FUEL[s].slice(0, day + 1)) % 20000);
const soFar = (s, day, from = 0) => sum(FUEL[s].slice(from, day + 1));
const monthStart = (day) => DAYS.find((first) => dateOf(first).slice(0, 7) === dateOf(day).slice(0, 7));

/** Files that must be read without a question. */
export const PLAIN = {
  ...Object.fromEntries(
    [
      ...["date,site,quantity", "Date,Store,Units Sold", "Business Date,Location,Qty", "Datum;Filiale;Menge"],
      ...["Date;Magasin;Quantité vendue", "Fecha;Tienda;Unidades", "Data;Negozio;Quantità", "Data;Loja;Quantidade"],
      ...["Datum;Winkel;Aantal", "Data;Sklep;Ilość", "Dato;Butikk;Antall", "Päivä;Myymälä;Määrä", "日期,门店,销量"],
      ...["日付,店舗,販売数量", "Дата;Магазин;Количество", "Tarih;Mağaza;Miktar", "ds,unique_id,y", "date,store,sales"],
      ...["day,station,litres", "Date,Site,Gallons", "Date,Tank,Consumption (kg)", "date,machine,vends"],
      ...["Date,Site,Total litres", "Date,Site,Total Qty", "date,site,demand", "Date,Site,Daily usage"],
      ...["Date,Site,Sales (L/day)", "Date,Site,Net Qty", "Date,Site,Volume (m3)", "Date,Farm,Feed (t)"],
    ].map((header) => [header, simple(header)]),
  ),
  "decimal litres": simple(
    "date,site,quantity",
    undefined,
    each(FUEL, (q, day) => q + ((day * 37) % 100) / 100),
  ),
  "decimal sales": simple(
    "date,site,sales",
    undefined,
    each(FUEL, (q, day) => q + ((day * 37) % 100) / 100),
  ),
  "rare sales with zeros": simple("date,site,quantity", undefined, RARE),
  "rare sales without zeros": long("date,site,quantity", ({ q, date, site }) => q > 0 && [date, site, q], RARE),
  "large orders on odd days": long(
    "date,site,quantity",
    ({ q, date, site }) => q > 0 && [date, site, q],
    each(FUEL, (q, day, s) => (irregular(day, s) ? q : 0)),
  ),
  "closed on Sundays": long(
    "date,site,quantity",
    ({ q, date, site }) => q > 0 && [date, site, q],
    each(FUEL, (q, day) => (day % 7 === 6 ? 0 : q)),
  ),
  "weekdays with a strong Monday": long(
    "date,site,quantity",
    ({ q, date, site }) => q > 0 && [date, site, q],
    each(FUEL, (q, day) => [Math.round(1.4 * q), q, q, q, q, 0, 0][day % 7]),
  ),
  "the same every day": simple(
    "date,site,quantity",
    undefined,
    each(FUEL, (_, __, s) => 10 * (s + 1)),
  ),
  "the same at every site": simple(
    "date,site,quantity",
    undefined,
    each(FUEL, () => 10),
  ),
  "growing sales": simple(
    "date,site,quantity",
    undefined,
    each(FUEL, (q, day) => q + 30 * day),
  ),
  "a falling cycle": simple(
    "date,site,qty",
    undefined,
    each(FUEL, (_, day) => 36 - ((3 * day) % 17)),
  ),
  "a site that opens late": long(
    "date,site,quantity",
    ({ q, date, site }) => q > 0 && [date, site, q],
    each(FUEL, (q, day, s) => (s === 2 && day < 50 ? 0 : q)),
  ),
  "sales beside customers": simple("date,store,sales,customers", ({ q, n }) => [q, Math.round(q / 9 + n / 4)]),
  "sales beside a promotion": simple("date,store,sales,onpromotion", ({ q, day }) => [q, day % 2]),
  "sales beside a price": simple("date,store,sales,price", ({ q, day }) => [q, price(day).toFixed(3)]),
  "quantity, price and amount": simple("Date,Site,Quantity,Unit Price,Amount", ({ q, day }) => [
    q,
    price(day).toFixed(3),
    money(q, day),
  ]),
  "quantity beside revenue": simple("Date,Site,Revenue,Qty", ({ q, day }) => [money(q, day), q]),
  "quantity beside stock": simple("Date,Site,Opening stock,Sold,Closing stock", ({ q, s, day }) => [
    stockOf(s, day) + q,
    q,
    stockOf(s, day),
  ]),
  "quantity beside a level": simple("Date,Site,Level (mm),Temp (°C),Sales (L)", ({ q, s, day, n }) => [
    stockOf(s, day) / 10,
    n / 4,
    q,
  ]),
  "quantity beside the calendar": simple("date,site,year,week,weekday,quantity", ({ q, day }) => [
    2025,
    2 + Math.floor(day / 7),
    day % 7,
    q,
  ]),
  "quantity beside a second date": simple("date,site,quantity,exported", ({ q }) => [q, "2025-06-01"]),
  "one unit throughout": simple("date,site,quantity,uom", ({ q }) => [q, "EA"]),
  "cases throughout": simple("date,site,quantity,uom", ({ q }) => [q, "CS"]),
  "one unit spelt in two ways": simple("date,site,quantity,unit", ({ q, day }) => [q, day % 2 ? "L" : "ltr"]),
  "a region beside the site": simple("date,site,region,quantity", ({ q, site }) => [site[0], q]),
  "a state code beside the site": simple("date,site,state,quantity", ({ q, s }) => [["CA", "CT", "PA", "MT"][s], q]),
  "a size beside the site": simple("date,site,format,quantity", ({ q, s }) => [["L", "M", "L", "ML"][s], q]),
  "two equal shifts": long("date,site,shift,quantity", ({ q, date, site }) => [
    [date, site, "early", q / 2],
    [date, site, "late", q / 2],
  ]),
  receipts: long("Timestamp,Site,Receipt,Pump,Litres", ({ q, date, site, day, s, n }) =>
    [n, 2 * n + 1, q - 3 * n - 1].map((part, k) => [
      `${date} 1${k}:05`,
      site,
      5000 + 12 * day + 3 * s + k,
      k + 1,
      part,
    ]),
  ),
  returns: long("date,site,quantity", ({ q, date, site, n }) => [
    [date, site, q + n],
    [date, site, -n],
  ]),
  "German numbers": long("Datum;Tankstelle;Absatz", ({ q, day, site }) => [dmy(day), site, comma(q.toFixed(2))]),
  "a column a site": wide("date,N1,N2,S1,S2", (row) => row),
  "a column a site, with zeros": wide("date,N1,N2,S1,S2", (row) => row, RARE),
  "a pivot with blanks": wide("date,N1,N2,S1,S2", (row) => row.map((q) => q || ""), RARE),
  "a pivot with a total": wide("Row Labels,N1,N2,S1,S2,Grand Total", (row) => [...row, sum(row)]),
  "a column a date": lines([["site", ...DAYS.map(dateOf)], ...SITES.map((site, s) => [site, ...FUEL[s]])]),
  "a title": titled("Daily sales report\nPrinted 2025-06-01 by admin\n", simple("Date,Site,Quantity")),
  "a note": followed(simple("Date,Site,Quantity"), "", "Source: back office"),
};

/** Files that must be read rightly, or raise a question. Without a truth, no reading is right. */
export const AWKWARD = {
  "Swedish money first": simple("Datum;Butik;Försäljning;Såld volym", ({ q, day }) => [comma(money(q, day)), q]),
  "French takings first": simple("Date;Station;CA TTC;Litrage", ({ q, day }) => [comma(money(q, day)), q]),
  "Spanish sales in money": simple("Fecha;Estación;Ventas;Despachado", ({ q, day }) => [comma(money(q, day)), q]),
  "Italian takings": simple("Data;Impianto;Incasso;Erogato", ({ q, day }) => [comma(money(q, day)), q]),
  "sales in whole yen": simple("Date,Site,Sales,Kyuyu", ({ q, day }) => [q * (165 + (day >> 3)), q]),
  "sales of a mixed basket": simple("Date,Site,Sales,Items", ({ q, n }) => [((q * n) / 17).toFixed(2), q], SNACKS),
  "net, tax and gross": simple(
    "Date,Site,Net Sales,Tax,Gross Sales,Count",
    ({ q }) => [(q * 2.5).toFixed(2), (q * 0.5).toFixed(2), (q * 3).toFixed(2), q],
    SNACKS,
  ),
  "sales volume in money": simple("Date,Site,Sales volume (USD),Gals", ({ q, day }) => [money(q, day), q]),
  "only revenue": only("Date,Site,Revenue", ({ q, day }) => [money(q, day)]),
  "only sales with a sign": only("Date,Site,Sales", ({ q, day }) => [`£${money(q, day)}`]),
  "only sales in zloty": only("Data;Sklep;Sprzedaż (zł)", ({ q, day }) => [comma(money(q, day))]),
  "only sales in rand": only("Date,Site,Sales ZAR", ({ q, day }) => [money(q, day)]),
  "only sales with tax": only("Date,Site,Sales incl. VAT", ({ q, day }) => [money(q, day)]),
  "only sales and a currency": only("Date,Site,Sales,Currency", ({ q, day }) => [money(q, day), "EUR"]),
  "only sales with a currency as unit": only("Date,Site,Sales,Unit", ({ q, day }) => [money(q, day), "EUR"]),
  "only Finnish takings": only("Päivä;Asema;Liikevaihto", ({ q, day }) => [comma(money(q, day))]),
  "only Chinese takings": only("日期,门店,销售额", ({ q, day }) => [money(q, day)]),
  "only a height": only("Date,Site,Level (cm)", ({ s, day }) => [stockOf(s, day) / 100]),
  "only a dip": only("Date,Site,Dip", ({ s, day }) => [stockOf(s, day)]),
  "only a share": only("Date,Site,Fill %", ({ s, day }) => [Math.round(stockOf(s, day) / 300)]),
  "only the stock": only("Date,Site,Stock (L)", ({ s, day }) => [stockOf(s, day)]),
  "only the tank's volume": only("Date,Site,Volume,Ullage", ({ s, day }) => [stockOf(s, day), 32000 - stockOf(s, day)]),
  "only the Polish stock": only("Data;Stacja;Stan zbiornika (l)", ({ s, day }) => [stockOf(s, day)]),
  "usage as a height": only("Date,Site,Usage (mm)", ({ q }) => [q / 10]),
  "usage as a share": only("Date,Site,Consumption (%)", ({ q }) => [q / 300]),
  "a gauge's volume beside throughput": only("Date,Site,Volume,Throughput", ({ q, s, day }) => [stockOf(s, day), q]),
  "ordered and shipped": simple("Date,Site,Qty Ordered,Qty Shipped", ({ q, n }) => [q, q - (n % 3)]),
  "a forecast beside the actual": simple("Date,Site,Forecast Qty,Actual", ({ q, s }) => [900 + 400 * s, q]),
  "waste beside sales": simple("Date,Site,Waste Qty,Verkauft", ({ q, n }) => [n % 5, q]),
  "cases and eaches by row": simple("Date,Site,Qty,UOM", ({ q, day }) => (day % 3 ? [q * 12, "EA"] : [q, "CS"]), SNACKS)
    .text,
  "Kartons and Stück": simple("Datum;Filiale;Menge;ME", ({ q, day }) => (day % 3 ? [q * 12, "ST"] : [q, "KAR"]), SNACKS)
    .text,
  "Polish packs under an unknown header": simple(
    "Data;Sklep;Ilość;J.m.",
    ({ q, day }) => (day % 3 ? [q * 12, "szt."] : [q, "opak."]),
    SNACKS,
  ).text,
  "cases beside loose units": simple("Date,Site,Cases,Units", ({ q }) => [Math.floor(q / 12), q % 12], SNACKS).text,
  "a pack size by row": simple("Date,Site,Qty,Pack size", ({ q, day }) => (day % 3 ? [q * 12, 1] : [q, 12]), SNACKS)
    .text,
  "litres and cubic metres by row": simple("Date,Site,Qty,Unit", ({ q, day }) =>
    day % 5 === 4 ? [q / 1000, "m3"] : [q, "L"],
  ),
  "kilograms and tonnes by site": simple("Date,Site,Qty,Unit", ({ q, s }) => (s === 3 ? [q / 1000, "TO"] : [q, "KG"])),
  "thousands as '000": simple("Date,Site,Sales ('000 L)", ({ q }) => [q / 1000]),
  "thousands as 000s": simple("Date,Site,Units (000s)", ({ q }) => [q / 1000]),
  "thousands as Tsd.": simple("Datum;Filiale;Menge in Tsd.", ({ q }) => [comma(q / 1000)]),
  "thousands as milliers": simple("Date;Site;Quantité (en milliers)", ({ q }) => [comma(q / 1000)]),
  "thousands as x1000": simple("Date,Site,Qty x1000", ({ q }) => [q / 1000]),
  "thousands in the title": titled(
    "Sales by site (in thousands of litres)\n",
    simple("Date,Site,Sales", ({ q }) => [(q / 1000).toFixed(4)]),
  ),
  "thousands in a note": followed(
    simple("Date,Site,Sales", ({ q }) => [(q / 1000).toFixed(4)]),
    "",
    "All figures in thousands",
  ),
  "thousands in a row of units": simple("Date,Site,Sales\n,,1000 L", ({ q }) => [(q / 1000).toFixed(4)]),
  "visits on odd days": visits("Date,Machine,Vends", irregular),
  "visits with cash": visits("Visit date,Machine,Units sold,Cash collected", irregular, (q) => [
    q,
    (q * 1.5).toFixed(2),
  ]),
  "visits each week": visits("Datum;Automat;Menge", (day, s) => day % 7 === s),
  "visits twice a week": visits("Date,Machine,Qty", (day, s) => [0, 3].includes((day + s) % 7)),
  "visits every other day": visits("Date,Machine,Sold since last visit", (day, s) => (day + s) % 2 === 0),
  "visits with blanks between": visits("Date,Machine,Qty", irregular, undefined, [""]),
  "weekly totals": visits("Week ending,Store,Units", (day) => day % 7 === 6),
  "a counter at each visit": visits("Date,Machine,Counter", irregular, (_, all, s) => [all + 5000 * s]),
  "a daily totaliser": { ...simple("Date,Site,Litres", ({ s, day }) => [480000 + soFar(s, day)]), isSpread: true },
  "a totaliser that is replaced": {
    ...simple("Date,Site,Volume", ({ s, day }) => [day < 40 || s > 1 ? 480000 + soFar(s, day) : soFar(s, day, 40)]),
    isSpread: true,
  },
  "sales of the month so far": {
    ...simple("Date,Site,Sales", ({ s, day }) => [soFar(s, day, monthStart(day))]),
    isSpread: true,
  },
  "opening and closing meters": only("Date,Site,Opening meter,Closing meter", ({ s, day }) => [
    9000 + soFar(s, day - 1),
    9000 + soFar(s, day),
  ]),
  "a meter beside the sales": {
    ...simple("Date,Site,Meter (L),Afgifte", ({ q, s, day }) => [9000 + soFar(s, day), q]),
    isSpread: true,
  },
  "a day's total under a label": simple("Date,Site,Qty", undefined, FUEL, (day) => [
    [dateOf(day), "Network", total(day)],
  ]),
  "a day's total without a site": simple("Date,Site,Qty", undefined, FUEL, (day) => [[dateOf(day), "", total(day)]]),
  "a day's total in the date's place": simple("Date,Site,Qty", undefined, FUEL, (day) => [
    [`${dateOf(day)} Ergebnis`, "", total(day)],
  ]),
  "a day's total under stars": simple("Date,Site,Qty", undefined, FUEL, (day) => [["***", "***", total(day)]]),
  "regions' totals": simple("Date,Site,Qty", undefined, FUEL, (day) => [
    [dateOf(day), "North", total(day, [0, 1])],
    [dateOf(day), "South", total(day, [2, 3])],
  ]),
  "a week's total": simple("Date,Site,Qty", undefined, FUEL, (day) =>
    day % 7 === 6 ? [[`KW ${(day + 8) / 7}`, "", sum(SITES.map((_, s) => soFar(s, day, day - 6)))]] : [],
  ),
  "a week's total for each site": simple("Date,Site,Qty", undefined, FUEL, (day) =>
    day % 7 === 6 ? SITES.map((site, s) => [`Semaine ${(day + 8) / 7}`, site, soFar(s, day, day - 6)]) : [],
  ),
  "a week's total dated on its last day": simple(
    "Date,Site,Type,Qty",
    ({ q }) => ["D", q],
    FUEL,
    (day) => (day % 7 === 6 ? SITES.map((site, s) => [dateOf(day), site, "W", soFar(s, day, day - 6)]) : []),
  ),
  "a site's total under its rows": lines([
    "Site,Date,Qty",
    ...SITES.flatMap((site, s) => [
      ...DAYS.map((day) => [site, dateOf(day), FUEL[s][day]]),
      [`Razem ${site}`, "", sum(FUEL[s])],
    ]),
    ["Ogółem", "", sum(FUEL.flat())],
  ]),
  "a site's total above its rows": lines([
    "Site,Date,Qty",
    ...SITES.flatMap((site, s) => [[site, "", sum(FUEL[s])], ...DAYS.map((day) => [site, dateOf(day), FUEL[s][day]])]),
  ]),
  "pumps and their total": long("Date,Site,Pump,Litres", ({ q, date, site, n }) => [
    [date, site, "1", 5 * n],
    [date, site, "2", q - 5 * n],
    [date, site, "Yhteensä", q],
  ]),
  "shifts and the day's close": long("Date,Site,Report,Qty", ({ q, date, site, n }) => [
    [date, site, "X", 5 * n],
    [date, site, "X", q - 5 * n],
    [date, site, "Z", q],
  ]),
  "lines and an unlabelled total": long("Date,Site,Qty", ({ q, date, site, n }) => [
    [date, site, 5 * n],
    [date, site, q - 5 * n],
    [date, site, q],
  ]),
  "products and their total": long("Date,Site,Product,Qty", ({ q, date, site, n }) => [
    [date, site, "E10", 5 * n],
    [date, site, "B7", q - 5 * n],
    [date, site, "Alle Sorten", q],
  ]),
  "products and a rounded total": long("Date,Site,Product,Qty", ({ q, date, site, n }) => [
    [date, site, "E10", 5 * n],
    [date, site, "B7", q - 5 * n],
    [date, site, "Fuel", q + (n % 3) - 1],
  ]),
  "a column of totals in Hungarian": wide("Dátum,N1,N2,S1,S2,Összesen", (row) => [...row, sum(row)]),
  "a row of totals in Czech": lines([
    ["site", ...DAYS.map(dateOf)],
    ...SITES.map((site, s) => [site, ...FUEL[s]]),
    ["Celkem", ...DAYS.map((day) => total(day))],
  ]),
  "an average under the table": followed(simple("Date,Site,Qty"), "Average,,1500", "Max,,2400"),
  "a count of rows under the table": followed(
    simple("Date,Site,Qty"),
    "",
    "(280 rows affected)",
    "Completion time: 2025-06-01T10:00:00",
  ),
  "a stamp under the table": followed(simple("Date,Site,Qty"), ",,", "Printed,2025-06-01,", "Page 1 of 1,,"),
  "a note with commas": followed(
    simple("Date,Site,Qty"),
    "",
    "Note: excludes returns, tests, staff sales, and transfers",
  ),
  "a trailer record": followed(simple("Date,Site,Qty"), "EOF,280"),
};
