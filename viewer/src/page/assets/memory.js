// The frames with their links, the globals and the heap, as they are at one step.

import { arrowhead, byId, html, note, reveal, svg } from "./dom.js";

/** @typedef {import("./player.js").Player} Player */

const FRAMES_SHOWN = 24;
const BLOCKS_SHOWN = 40;
const OPERANDS_SHOWN = 32;

/**
 * @param {Player} player
 * @param {number} address
 * @param {string} role
 * @param {...HTMLElement} labels
 */
function drawRow(player, address, role, ...labels) {
  const [text, target] = player.valueAt(address);
  const row = html("div", `slot ${role}`, ...labels, html("span", "value", text));
  row.classList.toggle("changed", player.hasChanged(address));
  row.dataset.address = String(address);
  if (target !== null) row.dataset.target = String(target);
  return row;
}

/**
 * @param {Player} player
 * @param {number} form
 * @param {number} base
 * @param {boolean} withOffsets
 */
function drawRows(player, form, base, withOffsets) {
  return player.recording.forms[form][1].map(([offset, name, role]) => {
    const place = withOffsets ? [html("span", "offset", offset === 0 ? "bp" : `${offset > 0 ? "+" : ""}${offset}`)] : [];
    return drawRow(player, base + offset, role, ...place, html("span", "name", name));
  });
}

/**
 * @param {Player} player
 * @param {import("./data.js").FrameData} frame
 * @param {number} top The address of the top of its evaluation stack.
 */
function drawFrame(player, [, form, bp, floor], top) {
  const box = html("div", "box", html("h3", "", player.recording.forms[form][0]), ...drawRows(player, form, bp, true));
  const deepest = Math.min(floor - 4, top + 4 * (OPERANDS_SHOWN - 1));
  if (deepest < floor - 4) box.append(html("div", "slot operand", "⋮"));
  for (let address = deepest; address >= top; address -= 4) {
    box.append(drawRow(player, address, "operand", html("span", "offset", ""), html("span", "name", "operand")));
  }
  return box;
}

/**
 * An arrow from each link to the frame that it holds: dynamic on the left, static on the right.
 * @param {HTMLElement} frames
 */
function drawLinks(frames) {
  const origin = frames.getBoundingClientRect();
  const arrows = [...frames.querySelectorAll(".slot.dynamic-link, .slot.static-link")].flatMap((link) => {
    const target = frames.querySelector(`.dynamic-link[data-address="${link.getAttribute("data-target")}"]`);
    if (!target) return [];
    const kind = link.classList.contains("static-link") ? "static-link" : "dynamic-link";
    const [from, to] = [link, target].map((row) => row.getBoundingClientRect());
    const side = kind === "static-link" ? 1 : -1;
    const x = (side > 0 ? from.right + 1 : from.left - 1) - origin.left;
    const [y1, y2] = [from.top + from.height * 0.3 - origin.top, to.top + to.height * 0.7 - origin.top];
    const room = side > 0 ? origin.right - from.right : from.left - origin.left;
    const far = x + side * Math.min(room - 4, 18 + Math.abs(y1 - y2) / 40);
    const d = `M${x} ${y1}Q${far} ${y1} ${far} ${y1 - 14}V${y2 + 12}Q${far} ${y2} ${x + side * 7} ${y2}`;
    return [svg("path", { class: kind, d }), arrowhead([x, y2], [-side, 0], kind)];
  });
  frames.append(svg("svg", { "aria-hidden": "true" }, ...arrows));
}

/** @param {Player} player */
function drawStack(player) {
  let [, depth, top] = player.step;
  const frames = html("div", "frames");
  for (; frames.childElementCount < FRAMES_SHOWN; depth--) {
    const frame = player.frames.get(depth);
    if (!frame) break;
    frames.prepend(drawFrame(player, frame, top));
    top = frame[4];
  }
  if (depth > 0) frames.prepend(note(`… ${depth} earlier frames`));
  byId("stack").replaceChildren(frames);
  drawLinks(frames);
  byId("stack").scrollTop = byId("stack").scrollHeight;
}

/** @param {Player} player */
export function drawMemory(player) {
  drawStack(player);
  byId("globals").replaceChildren(html("div", "box", ...drawRows(player, player.recording.globals, 0, false)));
  const [globalsTitle] = player.recording.forms[player.recording.globals];
  if (globalsTitle) byId("globals").append(note(globalsTitle));

  const newest = player.blocks.slice(-BLOCKS_SHOWN);
  const blocks = newest.map(([number, form, base]) => {
    const title = html("h3", "", `block ${number} ${player.recording.forms[form][0]}`);
    return html("div", "box", title, ...drawRows(player, form, base, false));
  });
  const earlier = (newest[0]?.[0] ?? 1) - 1;
  byId("heap").replaceChildren(...(earlier > 0 ? [note(`… ${earlier} earlier blocks`)] : []), ...blocks);
  for (const panel of [byId("globals"), byId("heap")]) {
    const change = panel.querySelector(".changed");
    if (change) reveal(panel, change);
  }

  byId("output").textContent = player.output;
  byId("output").scrollTop = byId("output").scrollHeight;
}

/**
 * Lights up what the pointer under the mouse points to.
 * @param {Event} event
 */
export function lightTarget({ target }) {
  const address = /** @type {Element} */ (target).closest(".slot")?.getAttribute("data-target");
  for (const row of byId("run").querySelectorAll(".slot")) {
    row.classList.toggle("lit", row.getAttribute("data-address") === address);
  }
}
