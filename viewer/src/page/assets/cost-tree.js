// An expression's tree, with each node's cost beside it.

import { CHARACTER, drawing, svg } from "./dom.js";

const LEVEL = 46;
const NODE_HEIGHT = 22;

/** @param {import("./data.js").CostNode} root */
export function drawCostTree(root) {
  /** @type {Element[]} */
  const edges = [];
  /** @type {Element[]} */
  const nodes = [];
  let [width, height] = [0, 0];

  /**
   * Draws a subtree to the right of all that is drawn so far, and gives the x of its root.
   * @param {import("./data.js").CostNode} node
   * @param {number} y
   * @returns {number}
   */
  function place(node, y) {
    const [label, cost, order, operands] = [node[0], node[1], node[2], node[3]];
    const half = (label.length * CHARACTER + 14) / 2;
    const start = width;
    const below = operands.map((operand) => place(operand, y + LEVEL));
    const middle = below.length > 0 ? (below[0] + below[below.length - 1]) / 2 : 0;
    const x = Math.max(middle, start + half + 2);
    width = Math.max(width, x + half + 24 + order.length * 6);
    height = Math.max(height, y + NODE_HEIGHT + 2);
    for (const to of below) edges.push(svg("path", { d: `M${x} ${y + NODE_HEIGHT}L${to} ${y + LEVEL}` }));
    nodes.push(
      svg("rect", { x: x - half, y, width: 2 * half, height: NODE_HEIGHT, rx: operands.length > 0 ? 11 : 3 }),
      svg("text", { x, y: y + 16, "text-anchor": "middle" }, label),
      svg("text", { x: x + half + 4, y: y + 16, class: "cost" }, String(cost)),
      svg("text", { x: x + half + 18, y: y + 15, class: "order" }, order),
    );
    return x;
  }

  place(root, 2);
  return drawing(width, height, [...edges, ...nodes]);
}
