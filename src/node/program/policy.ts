import { tripsFor } from "../../engine/day-problem.ts";
import type { Context, Decider, Delivery, Policy, Trial } from "../../engine/policy.ts";
import { between } from "../../model/distances.ts";
import { InputError, messageOf } from "../../model/errors.ts";
import type { Random } from "../../model/random.ts";
import type { Scenario } from "../../model/scenario.ts";
import { withMeans } from "./json.ts";
import type { Program, Question } from "./program.ts";

const PROTOCOL = 1;
const OPTION_TYPES = ["number", "choice", "boolean", "text", "table", "records"];

type Description = Pick<Policy, "name" | "description" | "options"> & { protocol: number; hooks: string[] };

function described(program: Program, path: string): Description {
  let description: Description | undefined;
  try {
    description = program.call({ call: "describe" });
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`${path}: the policy does not load: ${messageOf(error)}`);
  }
  const refuse = (fault: string): never => {
    program.close();
    throw new InputError(`${path}: ${fault}`);
  };
  if (description?.protocol !== PROTOCOL)
    return refuse(`it does not speak protocol ${PROTOCOL}. Answer "describe" with "protocol": ${PROTOCOL}.`);
  if (!description.hooks?.includes("create"))
    refuse("it has no create. Write: def create(scenario, options), returning a function of the state.");
  for (const [name, spec] of Object.entries(description.options ?? {})) {
    if (!OPTION_TYPES.includes(spec?.type))
      refuse(`its option ${name} has no type. Write it as {"type": "number", "default": 3, "describe": "..."}.`);
  }
  return description;
}

/** What the program may ask while it works on a call. */
function answering(program: Program, context: Context): (question: Question) => unknown {
  const { scenario, router } = context;
  const streams: Random[] = [];
  const answer = ({ ask, ...given }: Question): unknown => {
    if (ask === "trial") return context.trial(deciderOf(program, given.decider, answer), given as unknown as Trial);
    if (ask === "random") return streams.push(context.random(String(given.purpose))) - 1;
    if (ask === "draws") return Array.from({ length: Number(given.count) }, streams[Number(given.stream)]);
    if (ask === "trips") return tripsFor(scenario, router, given.deliveries as Delivery[]);
    const { distances } = scenario;
    const place = Number(given.place);
    if (ask === "distances" && Number.isInteger(place) && place >= 0 && place < distances.size)
      return Float64Array.from({ length: distances.size }, (_, to) => between(distances, place, to));
    throw new Error(`it asked for "${ask}" with ${JSON.stringify(given)}, which milkrun does not have.`);
  };
  return answer;
}

function deciderOf(program: Program, decider: unknown, answer: (question: Question) => unknown): Decider {
  return { decide: (state) => program.call({ call: "decide", decider, state }, answer) };
}

/** A policy in another language, as one like any other. */
export function programPolicy(program: Program, path: string): Policy {
  const { name, description, options, hooks } = described(program, path);
  let known: Scenario | undefined;
  const call = <Value>(
    hook: string,
    context: Context & { trained?: unknown },
    answer = answering(program, context),
  ): Value | undefined => {
    if (!hooks.includes(hook)) return undefined;
    if (!program.isRunning) {
      described(program, path);
      known = undefined;
    }
    if (known !== context.scenario) program.call({ call: "scenario", scenario: withMeans(context.scenario) });
    known = context.scenario;
    return program.call({ call: hook, options: context.options, trained: context.trained }, answer);
  };
  return {
    name,
    description,
    options,
    refuses: (context) => call("refuses", context),
    // As text, so that it comes back to the program as it left, whatever its keys.
    train: (context) => call<string>("train", context),
    retrain: hooks.includes("retrain") ? (context) => call<string>("retrain", context) : undefined,
    create(context): Decider {
      const answer = answering(program, context);
      return deciderOf(program, call("create", context, answer), answer);
    },
    sheets: (context) => call("sheets", context) ?? {},
    notes: (context) => call("notes", context) ?? [],
  };
}
