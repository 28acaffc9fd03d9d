import type { Context, Policy } from "../engine/policy.ts";
import { oncePer } from "../model/memo.ts";

function frozen<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value) || Object.isFrozen(value)) return value;
  for (const inner of Object.values(value)) frozen(inner);
  return Object.freeze(value);
}

const frozenCopy = oncePer((data: object): object => frozen(structuredClone(data)));

function sealedContext<Given extends Context>(context: Given): Given {
  return { ...context, scenario: frozenCopy(context.scenario), options: frozenCopy(context.options) };
}

/**
 * A user's policy, given frozen copies of the scenario and its options. Sorting `scenario.items` in place, say, would
 * otherwise change what the engine charges, to this policy and to those it is compared with.
 */
export function sealed(policy: Policy, name: string): Policy {
  return {
    name,
    description: policy.description,
    options: policy.options,
    refuses: (context) => policy.refuses?.(sealedContext(context)),
    train: (context) => policy.train?.(sealedContext(context)),
    create: (context) => policy.create(sealedContext(context)),
    sheets: (context) => policy.sheets?.(sealedContext(context)) ?? {},
  };
}
