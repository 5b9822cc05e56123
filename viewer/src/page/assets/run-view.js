// The recorded run, with its controls.

import { data, runningCode } from "./data.js";
import { byId } from "./dom.js";
import { Listing } from "./listing.js";
import { drawMemory, lightTarget } from "./memory.js";
import { Player } from "./player.js";

/**
 * @param {import("./data.js").Recording} recording
 * @returns {import("./data.js").View}
 */
export function runView(recording) {
  const player = new Player(recording);
  const code = new Listing(runningCode, true);
  const source = data.running === 0 ? null : new Listing(data.listings[0], false);
  const slider = /** @type {HTMLInputElement} */ (byId("slider"));
  const lineAt = (/** @type {number} */ index) => runningCode.lines[recording.steps[index][0] - 1] ?? ["", 0];
  const count = (/** @type {number} */ steps) => steps.toLocaleString("en");

  byId("run-code").append(...(source ? [source.element] : []), code.element);
  byId("globals-panel").hidden = recording.forms[recording.globals][1].length === 0;
  byId("heap-panel").hidden = !recording.steps.some((step) => step[4]?.blocks);
  slider.max = String(player.last);
  if (recording.isFault) player.seek(player.last);

  function status() {
    if (player.index === player.last) return recording.ending;
    const next = `Next: ${lineAt(player.index)[0].trim()}`;
    if (player.index > 0) return next;
    if (recording.skipped > 0) return `${next}. The first ${count(recording.skipped)} steps are not recorded.`;
    return recording.isCut ? `${next}. ${recording.ending}` : next;
  }

  /** @param {number} index */
  function goTo(index) {
    player.seek(index);
    const hasFailed = recording.isFault && player.index === player.last;
    const [line] = player.step;
    const places = [
      { listing: code, rows: code.rows.slice(Math.max(line - 1, 0), line) },
      { listing: source, rows: source?.rowsOf(lineAt(player.index)[1]) ?? [] },
    ];
    for (const { listing, rows } of places) {
      listing?.mark("chosen", rows, true);
      listing?.mark("wrong", hasFailed ? rows : [], false);
    }
    slider.value = String(player.index);
    const [now, end] = [player.index, player.last].map((step) => count(recording.skipped + step));
    byId("count").textContent = `step ${now} of ${end}${recording.isCut ? " (cut)" : ""}`;
    byId("status").textContent = status();
    byId("status").classList.toggle("wrong", hasFailed);
    drawMemory(player);
  }

  /**
   * The nearest step in a direction that starts a line of the source.
   * @param {number} by
   */
  function nextLine(by) {
    let index = player.index + by;
    while (index > 0 && index < player.last && lineAt(index)[1] === lineAt(index - 1)[1]) index += by;
    return index;
  }

  /** @type {[button: string, key: string, goal: () => number][]} */
  const moves = [
    ["to-start", "Home", () => 0],
    ["line-back", "Shift ArrowLeft", () => nextLine(-1)],
    ["step-back", "ArrowLeft", () => player.index - 1],
    ["step-on", "ArrowRight", () => player.index + 1],
    ["line-on", "Shift ArrowRight", () => nextLine(1)],
    ["to-end", "End", () => player.last],
  ];
  for (const [button, , goal] of moves) byId(button).addEventListener("click", () => goTo(goal()));
  slider.addEventListener("input", () => goTo(slider.valueAsNumber));
  byId("run").addEventListener("mouseover", lightTarget);

  return {
    hints: "← → by instruction, with Shift by line; Home and End",
    show: () => goTo(player.index),
    press({ key, shiftKey }) {
      const move = moves.find(([, wanted]) => wanted === (shiftKey ? `Shift ${key}` : key));
      if (move) goTo(move[2]());
      return move !== undefined;
    },
  };
}
