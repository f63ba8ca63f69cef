// Reads the data files. A page that is opened from a file cannot fetch, so they are scripts.
/** @import {Packed} from "./types.js" */

let loadCount = 0;

/** @type {Map<string, any>} data that are at hand, as in the lab, by the address that their file would have */
export const given = new Map();

/**
 * @param {string} url
 * @returns {Promise<any>}
 */
export function load(url) {
  if (given.has(url)) return Promise.resolve(given.get(url));
  return new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = fresh(url);
    script.onload = script.onerror = () => {
      script.remove();
      if ("data" in script) resolve(script.data);
      else reject(new Error(`${url} cannot be read`));
    };
    document.head.append(script);
  });
}

/**
 * The same file, by an address that no cache knows.
 * @param {string} url
 */
export function fresh(url) {
  return `${url}?${Date.now()}-${loadCount++}`;
}

/** @param {Packed} packed */
function unpack({ count, low, step, data }) {
  const bytes = atob(data);
  const width = bytes.length / count;
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    let whole = 0;
    for (let k = width - 1; k >= 0; k--) whole = 256 * whole + bytes.charCodeAt(i * width + k);
    values[i] = low + step * whole;
  }
  return values;
}

/**
 * @param {string} url
 * @returns {Promise<Record<string, Float64Array>>}
 */
export async function loadArrays(url) {
  const arrays = Object.entries(await load(url));
  return Object.fromEntries(arrays.map(([name, packed]) => [name, unpack(packed)]));
}

/** Holds the frames that were seen last, so that a film of any length fits in memory. */
export class FrameStore {
  /** @type {Map<string, ReturnType<typeof loadArrays>>} */
  #frames = new Map();
  #room;

  /** @param {number} nodes of the mesh */
  constructor(nodes) {
    const bytesPerNode = 8 * 16; // up to sixteen numbers
    this.#room = Math.max(2, 2e8 / (bytesPerNode * nodes));
  }

  clear() {
    this.#frames.clear();
  }

  /** @param {string} url */
  get(url) {
    const frame = this.#frames.get(url) ?? loadArrays(url);
    this.#frames.delete(url);
    this.#frames.set(url, frame);
    if (this.#frames.size > this.#room) this.#frames.delete([...this.#frames.keys()][0]);
    return frame;
  }
}
