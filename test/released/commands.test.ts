import { expect, test } from "vitest";
import { policies } from "../../src/index.ts";
import { milkrun } from "../support.ts";
import { copyOfReleased, jsonOf, RELEASED } from "./support.ts";
import { fieldsOf, flagsOf } from "./surface.ts";

const lacking = (wanted, found) => wanted.filter((each) => !found.includes(each));

test.each(Object.entries(jsonOf(RELEASED, "flags.json")))(
  "%s keeps its flags, and requires no more",
  (command, was) => {
    const now = flagsOf(milkrun([...command.split(" "), "--help"]).stdout);
    const optional = (flags) => flags.map((flag) => flag.replace(/ required$/, ""));
    expect(lacking(optional(was), optional(now))).toEqual([]);
    expect(lacking(now, was).filter((flag) => flag.endsWith(" required"))).toEqual([]);
  },
);

// The fields that these runs leave out are held by the types of the library's results, which the commands print.
test.each(Object.entries(jsonOf(RELEASED, "fields.json")))("%s --json keeps its fields", (command, was) => {
  const { stdout, stderr } = milkrun([...command.split(" "), "--json"], copyOfReleased());
  expect(stdout, stderr).not.toBe("");
  expect(lacking(was, fieldsOf(JSON.parse(stdout)))).toEqual([]);
});

test("the built-in policies keep their names, options and choices", async () => {
  const now = await policies();
  for (const [name, options] of Object.entries(jsonOf(RELEASED, "policies.json"))) {
    const kept = Object.entries(options).map(([key, kind]) => [
      key,
      Array.isArray(kind) ? { choices: expect.arrayContaining(kind) } : { type: kind },
    ]);
    expect(now.find((policy) => policy.name === name)).toMatchObject({ name, options: Object.fromEntries(kept) });
  }
});
