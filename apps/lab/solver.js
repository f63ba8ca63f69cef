// The page's end of the worker, and the text of a link.
import { load } from "../pages/viewer/load.js";
/** @import {Experiment} from "./types.js" */

/** @param {string} base64 */
export const bytesOf = (base64) => Uint8Array.from(atob(base64.replace(/-/g, "+").replace(/_/g, "/")), (c) => c.charCodeAt(0));

/** @param {Uint8Array} bytes */
export const base64Of = (bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")).replace(/\+/g, "-").replace(/\//g, "_");

/**
 * @param {BlobPart} data
 * @param {CompressionStream | DecompressionStream} stream
 */
const through = (data, stream) => new Response(new Blob([data]).stream().pipeThrough(stream));

/** @param {Experiment} experiment */
export async function linkOf(experiment) {
  return `#${base64Of(new Uint8Array(await through(JSON.stringify(experiment), new CompressionStream("deflate")).arrayBuffer()))}`;
}

/**
 * @param {string} hash
 * @returns {Promise<Experiment>}
 */
export async function experimentIn(hash) {
  const { text, settings, mesh, view, plots } = await through(bytesOf(hash.slice(1)), new DecompressionStream("deflate")).json();
  const shown = { view: view && String(view), plots: plots && [...plots].map(String) };
  return { text: String(text), settings: [...settings].map(String), mesh: mesh && { name: String(mesh.name), bytes: String(mesh.bytes) }, ...shown };
}

export class Solver {
  /** A page that is opened from a file can start a worker only from a Blob. */
  #program = load("elsa.js").then(async ({ script, wasm }) => ({
    url: URL.createObjectURL(new Blob([script])),
    wasm: await through(bytesOf(wasm), new DecompressionStream("deflate")).arrayBuffer(),
  }));
  /** @type {Worker | null} */
  #worker = null;
  isBusy = false;

  /** A step cannot be interrupted, so a busy worker is given up. Its answer never comes. */
  abandon() {
    if (!this.isBusy) return;
    this.#worker?.terminate();
    [this.#worker, this.isBusy] = [null, false];
  }

  /**
   * @param {{command: string, text?: string, number?: number, files?: Record<string, string | Uint8Array>}} request
   * @returns {Promise<any>}
   */
  async ask(request) {
    const { url, wasm } = await this.#program;
    this.abandon();
    const isNew = !this.#worker;
    const worker = (this.#worker ??= new Worker(url));
    this.isBusy = true;
    worker.postMessage({ text: "", number: 0, wasm: isNew ? wasm : null, ...request });
    return new Promise((resolve) => {
      worker.onmessage = ({ data }) => {
        this.isBusy = false;
        resolve(data);
      };
    });
  }
}
