export { type TableChoice, TableError, type TableFault } from "./faults.ts";
export { type Column, type Columns, NAME_HEADERS, PRODUCT_HEADERS, SITE_HEADERS, type TakenColumn } from "./headers.ts";
export { type History, readHistory, type Series } from "./history.ts";
export { lookalikeHint } from "./ids.ts";
export { readScenarioHistory, readScenarioRecords } from "./in-scenario.ts";
export { type LabelledRows, readLabelledRows } from "./matrix.ts";
export { type Records, readRecords } from "./records.ts";
export type { TableSettings } from "./settings.ts";
export { readText } from "./text.ts";
