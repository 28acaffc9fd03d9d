import { sheetsOf, train } from "../../engine/setup.ts";
import { InputError, messageOf } from "../../model/errors.ts";
import type { Sheet } from "../../model/table.ts";
import { type Cell, setupOf } from "../cell.ts";
import type { Task } from "../executor.ts";

export interface Training {
  trained: unknown;
  sheets: Record<string, Sheet>;
}

export default {
  name: "train",
  async run(cell: Cell): Promise<Training> {
    const setup = await setupOf(cell);
    const trained = await train(setup);
    return { trained: plain(trained, setup.policy.name), sheets: sheetsOf(setup, trained) };
  },
} satisfies Task<Cell, Training>;

/** A copy, so that a policy behaves in this thread as it would in another. */
function plain(trained: unknown, policy: string): unknown {
  try {
    return structuredClone(trained);
  } catch (error) {
    throw new InputError(`Policy "${policy}": ${messageOf(error)} Let train return plain data, without functions.`);
  }
}
