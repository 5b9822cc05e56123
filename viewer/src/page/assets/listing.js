// A column of numbered lines, each of which may belong to a line of the source.

import { html, reveal } from "./dom.js";

/**
 * How a line of generated code is coloured.
 * @param {string} text
 */
export function kindOf(text) {
  if (/^\s*[!;]|^LINE /.test(text)) return "comment";
  return /^(LABEL|PROC|FUNC|END|define)\b|^\S+:(\s|$)/.test(text) ? "mark" : "";
}

export class Listing {
  /**
   * @param {import("./data.js").ListingData} listing
   * @param {boolean} isCode
   */
  constructor({ title, lines }, isCode) {
    const body = html("div", "");
    /** @type {Map<number, HTMLElement[]>} */
    this.bySource = new Map();
    /** @type {Map<string, HTMLElement[]>} */
    this.marked = new Map();
    this.rows = lines.map(([text, sourceLine], index) => {
      const row = html("div", `line ${isCode ? kindOf(text) : ""}`, text);
      row.dataset.number = String(index + 1);
      if (sourceLine) {
        row.dataset.source = String(sourceLine);
        const siblings = this.bySource.get(sourceLine) ?? [];
        siblings.push(row);
        this.bySource.set(sourceLine, siblings);
      }
      return body.appendChild(row);
    });
    this.panel = html("div", "listing scroll", body);
    this.element = html("section", "", html("h2", "", title), this.panel);
  }

  /**
   * Moves a class to some rows, and perhaps scrolls to them.
   * @param {string} className
   * @param {HTMLElement[]} rows
   * @param {boolean} shouldScroll
   */
  mark(className, rows, shouldScroll) {
    for (const row of this.marked.get(className) ?? []) row.classList.remove(className);
    for (const row of rows) row.classList.add(className);
    this.marked.set(className, rows);
    if (shouldScroll && rows.length > 0) reveal(this.panel, rows[0], rows[rows.length - 1]);
  }

  /** @param {number} sourceLine */
  rowsOf(sourceLine) {
    return this.bySource.get(sourceLine) ?? [];
  }
}

/**
 * The source line of what an event points at, or 0.
 * @param {Event} event
 */
export function sourceLineAt({ target }) {
  return Number(/** @type {Element} */ (target).closest("[data-source]")?.getAttribute("data-source") ?? 0);
}
