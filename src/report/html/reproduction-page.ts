import type { Block, Reproduction } from "../document.ts";
import { bullets, listSection, prose, tableMarkup } from "./blocks.ts";
import { chartFigure } from "./document-chart.ts";
import { type Content, html } from "./markup.ts";
import { failureWarning } from "./opening.ts";
import type { Page } from "./page.ts";

function blockMarkup(block: Block, index: number): Content {
  switch (block.kind) {
    case "heading":
      return html`<h2>${block.text}</h2>`;
    case "paragraph":
      return html`<p>${prose(block.text)}</p>`;
    case "list":
      return bullets(block.items.map(prose));
    case "table":
      return tableMarkup(block);
    case "chart":
      return chartFigure(block, `chart-${index}`);
  }
}

export function reproductionPage({ document: { title, blocks }, failures }: Reproduction): Page {
  const [answer, ...rest] = blocks.map(blockMarkup);
  return {
    kind: "Reproduction of a paper",
    title,
    opening: [html`<div class="answer">${answer}</div>`, failureWarning(failures)],
    body: [rest, listSection("failures", "What failed", failures)],
    isLive: false,
  };
}
