import { InputError, suggest } from "../model/errors.ts";
import type { Paper } from "./paper.ts";

const PAPERS: Record<string, () => Promise<{ default: Paper }>> = {
  "ge-2018": () => import("./ge-2018/report.ts"),
  "gruler-2020": () => import("./gruler-2020/report.ts"),
  "li-2010": () => import("./li-2010/report.ts"),
  "shi-2017": () => import("./shi-2017/report.ts"),
  "zhao-2014": () => import("./zhao-2014/report.ts"),
};

export const PAPER_NAMES = Object.keys(PAPERS);

export async function paperNamed(name: string): Promise<Paper> {
  if (PAPER_NAMES.includes(name)) return (await PAPERS[name]()).default;
  throw new InputError(`There is no reproduction "${name}". ${suggest(name, PAPER_NAMES)}`);
}
