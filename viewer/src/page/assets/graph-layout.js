// Places a control-flow graph in layers, after Sugiyama: forward edges point down, and an edge
// that spans layers has a waypoint in each, so that it passes between the boxes.

/**
 * @typedef {{width: number, height: number, layer: number, x: number, y: number, above: Spot[], below: Spot[]}} Spot
 * @typedef {{from: number, to: number, when: string, isBack: boolean, via: Spot[]}} Route
 */

const GAP_ACROSS = 26;
const GAP_DOWN = 44;
const SWEEPS = 6;

/**
 * The blocks in reverse postorder, in which only an edge that closes a loop goes backwards.
 * @param {import("./data.js").BasicBlock[]} blocks
 */
function reversePostorder(blocks) {
  const seen = new Set([0]);
  /** @type {number[]} */
  const order = [];
  (function visit(/** @type {number} */ block) {
    for (const [next] of [...blocks[block].edges].reverse()) {
      if (!seen.has(next)) {
        seen.add(next);
        visit(next);
      }
    }
    order.unshift(block);
  })(0);
  return order;
}

/**
 * Moves each spot of a layer towards its neighbours, keeping the spots apart.
 * @param {Spot[]} layer
 * @param {(spot: Spot) => Spot[]} neighbours
 */
function settle(layer, neighbours) {
  const mean = (/** @type {number[]} */ xs) => xs.reduce((sum, x) => sum + x, 0) / xs.length;
  for (const spot of layer) {
    if (neighbours(spot).length > 0) spot.x = mean(neighbours(spot).map(({ x }) => x));
  }
  layer.sort((one, other) => one.x - other.x);
  const wanted = mean(layer.map(({ x }) => x));
  layer.reduce((left, spot) => {
    spot.x = Math.max(spot.x, left.x + (left.width + spot.width) / 2 + GAP_ACROSS);
    return spot;
  });
  const shift = wanted - mean(layer.map(({ x }) => x));
  for (const spot of layer) spot.x += shift;
}

/**
 * Gives each block a spot, whose x is its centre and y its top, and each edge a route.
 * @param {import("./data.js").BasicBlock[]} blocks
 * @param {{width: number, height: number}[]} sizes
 */
export function layOut(blocks, sizes) {
  const order = reversePostorder(blocks);
  /** @type {Spot[]} */
  const spots = sizes.map((size) => ({ ...size, layer: 0, x: 0, y: 0, above: [], below: [] }));
  /** @type {Route[]} */
  const routes = order.flatMap((from) =>
    blocks[from].edges.map(([to, when]) => ({ from, to, when, isBack: order.indexOf(to) <= order.indexOf(from), via: [] })),
  );
  for (const { from, to, isBack } of routes) {
    if (!isBack) spots[to].layer = Math.max(spots[to].layer, spots[from].layer + 1);
  }

  /** @type {Spot[][]} */
  const layers = [];
  const add = (/** @type {Spot} */ spot) => (layers[spot.layer] ??= []).push(spot);
  for (const block of order) add(spots[block]);
  for (const route of routes.filter(({ from, to }) => from !== to)) {
    const [top, bottom] = (route.isBack ? [route.to, route.from] : [route.from, route.to]).map((it) => spots[it]);
    for (let layer = top.layer + 1; layer < bottom.layer; layer++) {
      route.via.push({ width: 0, height: 0, layer, x: 0, y: 0, above: [], below: [] });
    }
    route.via.forEach(add);
    [top, ...route.via, bottom].reduce((upper, lower) => {
      upper.below.push(lower);
      lower.above.push(upper);
      return lower;
    });
  }

  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const layer of layers) settle(layer, (spot) => spot.above);
    for (const layer of [...layers].reverse()) settle(layer, (spot) => [...spot.above, ...spot.below]);
  }

  const all = layers.flat();
  const left = all.reduce((least, spot) => Math.min(least, spot.x - spot.width / 2), Infinity) - GAP_ACROSS;
  let [width, height] = [0, GAP_ACROSS / 2];
  for (const layer of layers) {
    const tallest = Math.max(...layer.map((spot) => spot.height));
    for (const spot of layer) {
      spot.x -= left;
      spot.y = height;
      spot.height ||= tallest;
      width = Math.max(width, spot.x + spot.width / 2 + 2 * GAP_ACROSS);
    }
    height += tallest + GAP_DOWN;
  }
  return { spots, routes, width, height };
}
