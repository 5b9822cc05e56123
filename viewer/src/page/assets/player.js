// Plays a recording forwards and back. It applies the changes that were recorded, and runs nothing.

export class Player {
  /** @param {import("./data.js").Recording} recording */
  constructor(recording) {
    this.recording = recording;
    this.index = -1;
    /** @type {Map<number, number>} The number of the value at each address. */
    this.values = new Map();
    /** @type {Map<number, import("./data.js").FrameData>} By depth. */
    this.frames = new Map();
    /** @type {import("./data.js").BlockData[]} */
    this.blocks = [];
    this.output = "";
    /** @type {(() => void)[][]} For each step played, how to undo it. */
    this.undoings = [];
    this.seek(0);
  }

  get step() {
    return this.recording.steps[this.index];
  }

  get last() {
    return this.recording.steps.length - 1;
  }

  /** @param {number} index */
  seek(index) {
    const goal = Math.min(Math.max(index, 0), this.last);
    while (this.index < goal) this.play();
    for (; this.index > goal; this.index--) {
      for (const undo of this.undoings.pop()?.reverse() ?? []) undo();
    }
  }

  play() {
    this.index++;
    const [, , , changes, { frames = [], blocks = [], output = "" } = {}] = this.step;
    const [blockCount, earlierOutput] = [this.blocks.length, this.output];
    const undoings = frames.map((frame) => setUndoably(this.frames, frame[0], frame));
    for (let at = 0; at < changes.length; at += 2) {
      undoings.push(setUndoably(this.values, changes[at], changes[at + 1]));
    }
    this.blocks.push(...blocks);
    this.output += output;
    undoings.push(() => {
      this.blocks.length = blockCount;
      this.output = earlierOutput;
    });
    this.undoings.push(undoings);
  }

  /**
   * The text of what is at an address, and the address that it leads to.
   * @param {number} address
   * @returns {[string, number | null]}
   */
  valueAt(address) {
    return this.recording.values[this.values.get(address) ?? -1] ?? ["?", null];
  }

  /**
   * Whether the last step changed what is at an address.
   * @param {number} address
   */
  hasChanged(address) {
    return this.index > 0 && this.step[3].some((entry, at) => at % 2 === 0 && entry === address);
  }
}

/**
 * @template T
 * @param {Map<number, T>} map
 * @param {number} key
 * @param {T} value
 * @returns {() => void}
 */
function setUndoably(map, key, value) {
  const old = map.get(key);
  map.set(key, value);
  return () => (old === undefined ? map.delete(key) : map.set(key, old));
}
