import type { Highs, Model } from "highs";

let solver: Promise<Highs> | undefined;

/** Gives `use` an empty linear program, which is freed when it returns. */
export type WithProgram = <Result>(use: (model: Model) => Result) => Result;

/** Loads HiGHS on first use. It only ever proposes prices, so no proof rests on its tolerances. */
export async function linearPrograms(): Promise<WithProgram> {
  // The package's types describe its CommonJS build, whose default export lies one level deeper.
  solver ??= import("highs").then((loaded) => (loaded.default as unknown as () => Promise<Highs>)());
  const highs = await solver;
  return (use) =>
    highs.withModel((model) => {
      model.options.set({ output_flag: false, presolve: "off" });
      return use(model);
    });
}
