// One procedure's control-flow graph, beside the source.

import { data, runningCode } from "./data.js";
import { CHARACTER, arrowhead, byId, drawing, html, note, reveal, svg } from "./dom.js";
import { layOut } from "./graph-layout.js";
import { Listing, kindOf, sourceLineAt } from "./listing.js";

const MAX_BLOCKS = 200;
const MAX_ROWS = 16;
const MAX_COLUMNS = 40;
const ROW = 18;

/**
 * A block's lines, with the labels and comments just above it.
 * @param {import("./data.js").BasicBlock} block
 */
function textOf({ lines: [first, last] }) {
  let start = first - 1;
  while (start > 0 && /^\s*(!|LINE\b|LABEL\b)/.test(runningCode.lines[start - 1][0])) start--;
  const lines = runningCode.lines.slice(start, last);
  const sourceLines = lines.map(([, line]) => line);
  const texts = lines.map(([text]) => text.trim()).filter((text) => text && !text.startsWith("LINE "));
  if (texts.length > MAX_ROWS) texts.splice(MAX_ROWS / 2, texts.length - MAX_ROWS + 1, "⋮");
  return { sourceLines, texts: texts.map((text) => (text.length > MAX_COLUMNS ? `${text.slice(0, MAX_COLUMNS - 1)}…` : text)) };
}

/**
 * @param {import("./graph-layout.js").Route} route
 * @param {ReturnType<typeof layOut>} layout
 */
function drawRoute(route, { spots, routes }) {
  const kind = route.isBack ? "back" : "";
  const [top, bottom] = (route.isBack ? [route.to, route.from] : [route.from, route.to]).map((it) => spots[it]);
  if (top === bottom) {
    const [x, y] = [top.x + top.width / 2, top.y + top.height / 2];
    const d = `M${x} ${y + 9}c34 14 34 -32 6 -19`;
    return [svg("path", { class: kind, d }), arrowhead([x, y - 8], [-1, 0], kind), svg("text", { x: x + 12, y: y + 26, class: "when" }, route.when)];
  }

  /** Edges that meet one side of a box are spread along it, in the order of where they go. */
  const port = (/** @type {import("./graph-layout.js").Spot} */ spot, /** @type {boolean} */ isTop) => {
    const ends = (/** @type {typeof route} */ it) => {
      const chain = [spots[it.isBack ? it.to : it.from], ...it.via, spots[it.isBack ? it.from : it.to]];
      return isTop ? chain : chain.reverse();
    };
    const rivals = routes.filter((it) => it.from !== it.to && ends(it)[0] === spot);
    rivals.sort((one, other) => ends(one)[1].x - ends(other)[1].x);
    return spot.x + spot.width * ((rivals.indexOf(route) + 1) / (rivals.length + 1) - 0.5);
  };
  const start = [port(top, true), top.y + top.height];
  const end = [port(bottom, false), bottom.y];
  const layerFoot = Math.max(...spots.filter(({ layer }) => layer === top.layer).map((it) => it.y + it.height));
  let [x, y] = [start[0], layerFoot];
  let d = `M${x} ${start[1]}V${y}`;
  for (const next of [...route.via, { x: end[0], y: end[1], height: 0 }]) {
    d += `C${x} ${next.y - 12} ${next.x} ${y + 12} ${next.x} ${next.y}v${next.height}`;
    [x, y] = [next.x, next.y + next.height];
  }
  const label = route.isBack ? [end[0], end[1] - 5] : [start[0], start[1] + 13];
  return [
    svg("path", { class: kind, d }),
    route.isBack ? arrowhead(start, [0, -1], kind) : arrowhead(end, [0, 1], kind),
    svg("text", { x: label[0] + 5, y: label[1], class: "when" }, route.when),
  ];
}

/** @param {import("./data.js").Graph} graph */
function drawGraph({ blocks }) {
  const contents = blocks.map(textOf);
  const sizes = contents.map(({ texts }) => ({
    width: Math.max(14, ...texts.map((text) => text.length)) * CHARACTER + 20,
    height: texts.length * ROW + 10,
  }));
  const layout = layOut(blocks, sizes);
  const boxes = layout.spots.map(({ x, y, width, height }, index) => {
    const { texts, sourceLines } = contents[index];
    const left = x - width / 2;
    const rows = texts.map((text, row) => svg("text", { x: left + 10, y: y + ROW * (row + 1), class: kindOf(text) }, text));
    const element = svg("g", { "data-source": sourceLines[sourceLines.length - 1] }, svg("rect", { x: left, y, width, height, rx: 5 }), ...rows);
    return { element, sourceLines };
  });
  const edges = layout.routes.flatMap((route) => drawRoute(route, layout));
  return { boxes, picture: drawing(layout.width, layout.height, [...boxes.map((box) => box.element), ...edges]) };
}

/** @returns {import("./data.js").View} */
export function flowView() {
  const source = new Listing(data.listings[0], false);
  const menu = /** @type {HTMLSelectElement} */ (byId("procedure"));
  /** @type {ReturnType<typeof drawGraph>["boxes"]} */
  let boxes = [];
  byId("flow-source").append(source.element);
  for (const { name } of data.graphs) menu.append(html("option", "", name));
  const sizes = data.graphs.map(({ blocks }) => (blocks.length <= MAX_BLOCKS ? blocks.length : 0));
  menu.selectedIndex = sizes.reduce((best, size, index) => (size > sizes[best] ? index : best), 0);

  function draw() {
    const graph = data.graphs[menu.selectedIndex];
    const drawn = graph.blocks.length <= MAX_BLOCKS ? drawGraph(graph) : null;
    boxes = drawn?.boxes ?? [];
    byId("graph").replaceChildren(drawn?.picture ?? note(`Its ${graph.blocks.length} blocks are too many to draw; the limit is ${MAX_BLOCKS}.`));
    const lines = new Set(boxes.flatMap((box) => box.sourceLines));
    source.mark("lit", [...lines].sort((a, b) => a - b).flatMap((line) => source.rowsOf(line)), true);
  }

  /** @param {number[]} lines */
  function light(lines) {
    source.mark("chosen", lines.flatMap((line) => source.rowsOf(line)), false);
  }

  menu.addEventListener("change", draw);
  byId("graph").addEventListener("mouseover", ({ target }) => {
    const pointed = boxes.find((box) => box.element.contains(/** @type {Node} */ (target)));
    for (const box of boxes) box.element.classList.toggle("chosen", box === pointed);
    light(pointed?.sourceLines ?? []);
  });
  source.panel.addEventListener("mouseover", (event) => {
    const line = sourceLineAt(event);
    for (const box of boxes) box.element.classList.toggle("chosen", box.sourceLines.includes(line));
    const first = boxes.find((box) => box.sourceLines.includes(line));
    if (first) reveal(byId("graph"), first.element);
    light([line]);
  });

  return {
    hints: "← → choose the procedure; edges that close a loop are orange",
    show: draw,
    press({ key }) {
      const by = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (by === undefined) return false;
      menu.selectedIndex = (menu.selectedIndex + by + menu.length) % menu.length;
      draw();
      return true;
    },
  };
}
