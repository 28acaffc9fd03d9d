import type { RunRecord } from "../../study/saved-run.ts";
import { type Content, html, Markup } from "./markup.ts";
import { STYLE } from "./style.ts";

export interface Page {
  /** What kind of run it shows. */
  kind: string;
  title: string;
  /** The answer, and what stands with it. */
  opening: Content;
  body: Content;
  /** Whether it has the day-by-day section, which needs the script. */
  isLive: boolean;
}

/** The bundled script that redraws the day-by-day charts, with its SHA-256 hash in base 64. */
export interface PageScript {
  text: string;
  hash: string;
}

/** One file that needs no other. Its policy lets it fetch nothing, and run no script but its own. */
export function pageText(page: Page, { milkrun, seed }: RunRecord, script: PageScript): string {
  const { kind, title, opening, body, isLive } = page;
  const allowed = isLive ? `'sha256-${script.hash}'` : "'none'";
  return html`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src ${allowed}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${title}</title>
    <link rel="icon" href="data:,">
    <style>${new Markup(STYLE)}</style>
    </head>
    <body>
    <main>
    <header><p class="kind">${kind}</p><h1>${title}</h1>${opening}</header>
    ${body}
    <footer>Simulated with milkrun ${milkrun}, seed ${seed}. The figures are in results.json, in the run's folder. Charts by Observable Plot and D3, under the ISC licence; coastlines and borders from Natural Earth.</footer>
    </main>
    ${isLive && html`<script>${new Markup(script.text)}</script>`}
    </body>
    </html>\n`.text;
}
