import { defineCommand } from "../command.ts";
import { print } from "../print.ts";

export default defineCommand({
  command: "report <folder>",
  describe: "Write report.html again from a saved run",
  builder: (parser) =>
    parser
      .positional("folder", { type: "string", demandOption: true, describe: "A folder that --out wrote" })
      .example("$0 report runs/first", "Write runs/first/report.html, without simulating again"),
  async handler({ folder }) {
    const { report } = await import("../../api/report.ts");
    print(`${await report(folder)}\n`);
  },
});
