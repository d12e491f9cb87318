// Paints the pages that the server lays out. Their text is only ever set as text.
import type { FromWebview, ToWebview } from "../src/messages";
import type { Line } from "../src/protocol";

declare function acquireVsCodeApi(): { postMessage(message: FromWebview): void };

/** The browser lays out only the chunks that are on the screen. panel.css estimates their height. */
const linesPerChunk = 100;

const extension = acquireVsCodeApi();

function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the panel has no #${id}`);
  return found;
}

function paintLine({ segments, command }: Line): HTMLElement {
  const row = document.createElement(command ? "button" : "div");
  row.className = "line";
  if (command) {
    row.title = command.title;
    row.addEventListener("click", () => extension.postMessage({ kind: "choose", command }));
  }
  for (const { text, style, mark } of segments) {
    const span = document.createElement("span");
    span.className = `${style ?? ""} ${mark ?? ""}`;
    span.textContent = text;
    row.append(span);
  }
  return row;
}

function paint(page: HTMLElement, lines: Line[]): void {
  const chunks = [];
  for (let first = 0; first < lines.length; first += linesPerChunk) {
    const chunk = document.createElement("div");
    chunk.className = first > 0 ? "deferred" : "";
    chunk.append(...lines.slice(first, first + linesPerChunk).map(paintLine));
    chunks.push(chunk);
  }
  page.replaceChildren(...chunks);
}

function markOutdated(outdated: boolean): void {
  element("outdated").hidden = !outdated;
  element("goals").setAttribute("aria-busy", String(outdated));
}

window.addEventListener("message", ({ data }: MessageEvent<ToWebview>) => {
  switch (data.kind) {
    case "goals":
      paint(element("goals"), data.lines);
      markOutdated(false);
      break;
    case "outdated":
      markOutdated(true);
      break;
    case "output":
      element("title").textContent = data.title;
      paint(element("answer"), data.lines);
      element("output").hidden = false;
  }
});

element("close").addEventListener("click", () => {
  element("output").hidden = true;
  extension.postMessage({ kind: "outputClosed" });
});

let columns = 0;
const measure = new ResizeObserver(() => {
  const margins = 5; // in characters: the padding and the scroll bar
  const fit = Math.floor((10 * document.body.clientWidth) / element("ruler").getBoundingClientRect().width) - margins;
  if (fit > 0 && fit !== columns) {
    columns = fit;
    extension.postMessage({ kind: "width", columns });
  }
});
measure.observe(document.body);
measure.observe(element("ruler"));
