// The listings side by side, and what the compiler made of the chosen line.

import { drawCostTree } from "./cost-tree.js";
import { data } from "./data.js";
import { byId, html, note, reveal } from "./dom.js";
import { Listing, sourceLineAt } from "./listing.js";

/** @param {number} line */
function showDetails(line) {
  const derivation = data.derivations[line];
  // The checker's library has escaped the program's text in this.
  byId("derivation").innerHTML = derivation ?? "";
  if (!derivation) byId("derivation").append(note("No statement starts on this line."));
  const failure = [...byId("derivation").querySelectorAll(".fails")].at(-1);
  byId("derivation").scrollTop = 0;
  if (failure) reveal(byId("derivation"), failure);

  const trees = (data.costs[line] ?? []).map(({ text, tree }) =>
    html("figure", "", html("figcaption", "", `${text} needs ${tree[1]}`), drawCostTree(tree)),
  );
  byId("costs").replaceChildren(...(trees.length > 0 ? trees : [note("No tree to draw for this line.")]));

  const list = html("dl", "");
  for (const [name, before, after] of data.rewrites[line] ?? []) {
    list.append(html("dt", "", name), html("dd", "", `${before} ⇒ ${after || "nothing"}`));
  }
  byId("rewrites").replaceChildren(list.firstChild ? list : note("No rule applied on this line."));

  const message = byId("messages").children[data.messages.findIndex((each) => each.line === line)];
  if (message) reveal(byId("messages"), message);
}

/** The first error or else the line with most to show. */
function openingLine() {
  const error = data.messages.find((message) => message.isError);
  const interest = (/** @type {number} */ line) => JSON.stringify(data.costs[line] ?? data.rewrites[line]).length;
  const candidates = Object.keys(Object.keys(data.costs).length > 0 ? data.costs : data.rewrites).map(Number);
  const best = candidates.reduce((one, other) => (interest(other) > interest(one) ? other : one), candidates[0]);
  return data.failureLine ?? error?.line ?? best ?? Number(Object.keys(data.derivations)[0] ?? 1);
}

/** @returns {import("./data.js").View} */
export function codeView() {
  const listings = data.listings.map((listing, index) => new Listing(listing, index > 0));
  const [source] = listings;
  let chosen = openingLine();
  byId("columns").append(...listings.map((listing) => listing.element));

  for (const { text, isError } of data.messages) byId("messages").append(html("pre", isError ? "error" : "", text));
  source.mark("wrong", data.messages.flatMap(({ line, isError }) => (isError ? source.rowsOf(line) : [])), false);
  byId("messages-panel").hidden = data.messages.length === 0;
  byId("derivation-panel").hidden = Object.keys(data.derivations).length === 0;
  byId("costs-panel").hidden = Object.keys(data.costs).length === 0;
  byId("rewrites-panel").hidden = listings.length === 1;

  /** @param {number} line */
  function choose(line) {
    chosen = Math.min(Math.max(line, 1), source.rows.length);
    for (const listing of listings) listing.mark("chosen", listing.rowsOf(chosen), true);
    showDetails(chosen);
  }

  for (const pointed of listings) {
    const light = (/** @type {number} */ line) => {
      for (const listing of listings) listing.mark("lit", listing.rowsOf(line), listing !== pointed);
    };
    pointed.panel.addEventListener("mouseover", (event) => light(sourceLineAt(event)));
    pointed.panel.addEventListener("mouseleave", () => light(0));
    pointed.panel.addEventListener("click", (event) => {
      chosen = sourceLineAt(event) || chosen;
      for (const listing of listings) listing.mark("chosen", listing.rowsOf(chosen), listing !== pointed);
      showDetails(chosen);
    });
  }

  return {
    hints: "Point at a line to match it; click it or press ↑ ↓ to explain it",
    show: () => choose(chosen),
    press({ key, target }) {
      const by = { ArrowUp: -1, ArrowDown: 1 }[key];
      // In a panel below, the arrows scroll.
      if (by === undefined || byId("details").contains(/** @type {Node} */ (target))) return false;
      choose(chosen + by);
      return true;
    },
  };
}
