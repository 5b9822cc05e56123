// What the Rust side wrote into the page.

/**
 * @typedef {{title: string, lines: [text: string, sourceLine: number][]}} ListingData
 * @typedef {{0: string, 1: number, 2: string, 3: CostNode[]}} CostNode label, cost, order, operands
 * @typedef {{lines: [number, number], edges: [target: number, when: string][]}} BasicBlock
 * @typedef {{name: string, blocks: BasicBlock[]}} Graph
 * @typedef {[title: string, rows: [offset: number, name: string, role: string][]]} Form
 * @typedef {[depth: number, form: number, bp: number, floor: number, end: number]} FrameData
 * @typedef {[number: number, form: number, base: number]} BlockData
 * @typedef {{frames?: FrameData[], blocks?: BlockData[], output?: string}} Events
 * @typedef {[line: number, depth: number, sp: number, changes: number[], events?: Events]} Step
 *
 * @typedef {object} Recording
 * @property {number} skipped
 * @property {Step[]} steps
 * @property {string} ending
 * @property {boolean} isFault
 * @property {boolean} isCut
 * @property {Form[]} forms
 * @property {[text: string, target: number | null][]} values
 * @property {number} globals
 *
 * @typedef {object} Data
 * @property {ListingData[]} listings
 * @property {{line: number, isError: boolean, text: string}[]} messages
 * @property {Record<number, string>} derivations
 * @property {number | null} failureLine
 * @property {Record<number, {text: string, tree: CostNode}[]>} costs
 * @property {Record<number, [name: string, before: string, after: string][]>} rewrites
 * @property {number} running
 * @property {Graph[]} graphs
 * @property {Recording | null} recording
 *
 * @typedef {{hints: string, show: () => void, press: (event: KeyboardEvent) => boolean}} View
 */

/** @type {Data} */
export const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** The code that the graphs and the recording are about. */
export const runningCode = data.listings[data.running];
