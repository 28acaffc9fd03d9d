import { INK, MUTED, PART_COLOURS } from "./browser/look.ts";

export const STYLE = `
:root { color-scheme: only light; --muted: ${MUTED}; --rule: #d9dee4; --tint: #f1f5f9; --accent: ${PART_COLOURS.holding}; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
[hidden] { display: none !important; }
body { margin: 0; color: ${INK}; background: white; -webkit-text-size-adjust: 100%;
  font: 16px/1.5 -apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, Arial, sans-serif; }
main { max-width: 872px; margin: 0 auto; padding: 36px 16px; overflow-wrap: anywhere; }
h1 { font-size: 1.9em; line-height: 1.2; margin: 0 0 .5em; }
h2 { font-size: 1.25em; line-height: 1.3; margin: 2em 0 .6em; padding-top: .8em; border-top: 1px solid var(--rule); }
p, ul { margin: .6em 0; }
ul { padding-left: 1.2em; }
li { margin: .3em 0; white-space: pre-line; }
a { color: var(--accent); }
code { font-size: .88em; background: var(--tint); padding: .1em .3em; border-radius: 3px; }
.kind { margin: 0 0 .2em; color: var(--muted); font-size: .8em; letter-spacing: .06em; text-transform: uppercase; }
.answer { font-size: 1.25em; line-height: 1.45; padding: .7em .9em; background: var(--tint); border-left: 4px solid var(--accent); }
.name { white-space: nowrap; }
.answer p { margin: 0; }
.answer ul { margin: 0; }
div.answer { font-size: 1.08em; }
.warning, .caveat { padding: .6em 1em; background: #fdf1e7; border-left: 4px solid ${PART_COLOURS.stockout}; }
.note, footer { color: var(--muted); font-size: .85em; }
footer { margin-top: 3em; padding-top: 1em; border-top: 1px solid var(--rule); }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(145px, 1fr)); gap: 10px; margin: 14px 0; }
.tiles div { display: flex; flex-direction: column-reverse; justify-content: flex-end; padding: 10px 14px;
  border: 1px solid var(--rule); border-radius: 6px; }
.tiles dd { margin: 0; font-size: 1.55em; font-weight: 600; line-height: 1.3; }
.tiles dt { color: var(--muted); font-size: .85em; line-height: 1.35; }
figure { margin: 1.4em 0; min-width: 0; scroll-margin-top: 64px; }
figcaption { font-weight: 600; }
figure > p { margin: .35em 0; }
.pairs { display: grid; grid-template-columns: 1fr 1fr; gap: 0 36px; }
.pairs figure { margin: .7em 0; }
.chart svg { display: block; width: 100%; height: auto; font: inherit; font-size: 13px; overflow: visible; }
.chart text { white-space: pre; }
.chart [aria-label*="axis"] { color: var(--muted); }
.chart .narrow { display: none; }
#map .chart { border: 1px solid var(--rule); border-radius: 6px; overflow: hidden; }
.legend { display: flex; flex-wrap: wrap; gap: 0 16px; font-size: .85em; }
.legend span { display: inline-flex; align-items: center; gap: 5px; }
.swatch { flex: none; }
.table { overflow-x: auto; margin: 1em 0;
  background: linear-gradient(to left, white 40%, transparent) right / 40px 100% no-repeat local,
    linear-gradient(to left, #0003, transparent) right / 12px 100% no-repeat scroll; }
figure .table { margin: .3em 0; }
table { width: 100%; border-collapse: collapse; font-size: .85em; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { padding: .35em .55em; text-align: left; border-bottom: 1px solid var(--rule); }
th { color: var(--muted); font-weight: 600; line-height: 1.25; vertical-align: bottom; border-bottom-color: var(--muted); }
.figure { text-align: right; }
.figure + :not(.figure) { padding-left: 1.6em; }
td.long { min-width: 11em; white-space: normal; overflow-wrap: anywhere; }
td.figure { white-space: nowrap; }
.marked { background: #2b5c8f14; }
.marked td:first-child { font-weight: 600; }
.setting th { padding-top: .8em; color: inherit; border-bottom-color: var(--rule); }
.meter { display: inline-block; width: 150px; margin-right: .7em; }
.meter + span { display: inline-block; min-width: 4em; }
.meter i { display: block; height: .75em;  background: ${PART_COLOURS.stockout}; }
.controls { display: none; align-items: center; gap: 8px; }
.live .controls { display: flex; }
.controls label { display: flex; align-items: center; gap: 8px; min-width: 0; white-space: nowrap; color: var(--muted); }
.controls label[for], .pinned label + label { flex: none; }
.pinned:not(:has(label:not([hidden]))) { display: none; }
.pinned { gap: 16px; position: sticky; top: 0; z-index: 1; margin: 0; padding: 8px 0; background: white; }
select, button { min-width: 0; height: 36px; padding: 0 8px; font: inherit; color: ${INK}; background: white;
  border: 1px solid #9aa5b1; border-radius: 5px; text-overflow: ellipsis; }
button { flex: none; width: 36px; cursor: pointer; }
input[type=range] { flex: 1; min-width: 0; height: 36px; accent-color: var(--accent); }
@media screen and (max-width: 680px) {
  main { max-width: 500px; padding: 20px 14px; }
  h1 { font-size: 1.5em; }
  .answer { font-size: 1.08em; }
  .tiles { grid-template-columns: 1fr 1fr; }
  .tiles dd { font-size: 1.3em; }
  .pairs { grid-template-columns: 1fr; }
  .chart .wide, .meter { display: none; }
  .chart .narrow { display: block; }
  table { font-size: .8em; }
  th, td { padding: .35em .4em; }
  td { white-space: nowrap; }
  #day-summary { min-height: 3em; }
}
@page { margin: 16mm 14mm; }
@media print {
  body { font-size: 10pt; }
  main { max-width: none; padding: 0; }
  .live .controls { display: none; }
  figure, tr, .tiles, .answer { break-inside: avoid; }
  h2, figcaption, .setting, #days > div { break-after: avoid; }
  a { color: inherit; text-decoration: none; }
  .tiles { grid-template-columns: repeat(auto-fit, minmax(110px, 1fr)); }
  .table { overflow: visible; background: none; }
  .dense table { font-size: .7em; }
  .dense th, .dense td { padding: .3em; white-space: normal; }
}
`;
