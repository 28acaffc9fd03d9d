import { expect, test } from "vitest";
import { loadScenario } from "../../src/api/load.ts";
import { readStock } from "../../src/scenario/stock/read.ts";
import { fileWith } from "./table/support.ts";

const site = (id, more) => ({ id, name: `Shop ${id}`, x: 1, y: 1, demand_mean: 5, capacity: 2000, ...more });
const TWO = [site("007"), site("B")];
const PRODUCTS = ["oil", "gas"].map((product) => site("A", { product }));
const MIXED = [site("A", { lead_time: 2 }), ...["B", "C"].map((id) => site(id, { kind: "ordering", presence: 0.5 }))];

async function read(sites, text) {
  const { notes, arriving, ...columns } = await readStock(fileWith(text), await loadScenario({ sites }));
  const lists = Object.entries(columns).map(([name, values]) => [name, [...values]]);
  return { ...Object.fromEntries(lists), arriving: arriving.map((values) => [...values]), notes };
}

test.each([
  [TWO, "site,stock\n007,1500\nB,0\n"],
  [TWO, "Morning dips\n\nStation No;Dip (L);Read by\nB;0;Ann\n007;1.500,0;Ann\nTotal;1500;\n"],
  [TWO, "Store name,On hand\nShop B,0\nShop 007,1500\n"],
  [TWO, "id,Fill (%)\n007,75\nB,0\n"],
  [PRODUCTS, "site,product,stock\nA,gas,0\nA,oil,1500\n"],
  [PRODUCTS, "site,stock\nA/gas,0\nA/oil,1500\n"],
])("reads the same stock from spelling %#", async (sites, text) => {
  expect((await read(sites, text)).stock).toEqual([1500, 0]);
});

test("reads orders and goods on order; an ordering site without a row is absent", async () => {
  expect(await read(MIXED, "site,stock,order,arriving tomorrow\nA,4,,30\nB,,6,\n")).toMatchObject({
    order: [0, 6, 0],
    present: [1, 1, 0],
    arriving: [
      [0, 0, 0],
      [30, 0, 0],
    ],
    notes: [],
  });
});

test("says what it leaves out or assumes", async () => {
  expect((await read(TWO, "site,stock\n007,1\nB,2\nZ,3\n")).notes).toEqual([expect.stringMatching(/left out.*"Z"/)]);
  expect((await read(MIXED, "site,stock\nA,1\n")).notes.join()).toMatch(
    /Nothing is taken to be on order.*No site has an order/,
  );
});

test.each([
  [TWO, "site,stock\n7,1\nB,2\n", /no stock for "007".* dropped leading zeros/],
  [TWO, "site,stock\n007,\nB,2\n", /row 2, site 007: stock is missing/],
  [TWO, "site,stock\n007,2001\nB,-2\n", /over the capacity of 2000.*\n.*keeps no backlog/],
  [TWO, "site,stock\n007,1\nB,2\nB,3\n", /row 4: "B" is also in .*row 3/],
  [TWO, "site,stock\n007,80%\nB,2%\n", /is a percentage.*"fill"/],
  [TWO, "site,fill\n007,800\nB,1\n", /fill is 800/],
  [TWO, "site;stock\n007;1,500\nB;2\n", /ambiguous.*--decimal/],
  [TWO, "site,contents\n007,1\nB,2\n", /no column "stock".*"contents"/],
  [TWO, "site,stock,on order\n007,1,50\nB,2,0\n", /no lead time/],
  [TWO, "site,stock,present\n007,1,no\nB,2,maybe\n", /Give yes or no.*\n.*there every day/],
  [PRODUCTS, "site,stock\nA,1\n", /may be "A\/oil", "A\/gas"/],
  [MIXED, "site,stock,arriving_2\nA,1,5\n", /arriving_0 \(today\) to arriving_1/],
  [MIXED, "site,stock,order\nA,1,5\nB,6,\n", /stocked site has no order.*\n.*holds no stock/],
  [MIXED, "site,stock,order\nA,1,\nb,,5\n", /has no "b"\. There is "B"/],
])("refuses faulty file %#", (sites, text, message) => expect(read(sites, text)).rejects.toThrow(message));
