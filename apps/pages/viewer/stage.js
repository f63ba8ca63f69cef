// The picture itself: a field on a canvas, with its axes.
import { Camera } from "./camera.js";
import { sample, valueOf } from "./fields.js";
import { boundingBox, inPixels, locate, rasterise } from "./geometry.js";
import { paintColours, paintContours, paintMesh } from "./paint.js";
import { placeTicks, roundedText } from "./ticks.js";
/** @import {Mesh, Raster} from "./types.js" */

const mostPixels = 7e5;

/**
 * The element of a viewer that has this class.
 * @template {HTMLElement} T
 * @param {Element} root
 * @param {string} name
 * @param {new () => T} type
 * @returns {T}
 */
export function part(root, name, type) {
  const element = root.querySelector(`.${name}`);
  if (element instanceof type) return element;
  throw new Error(`the viewer has no ${name}`);
}

/** @param {HTMLCanvasElement} canvas */
export function contextOf(canvas) {
  const context = canvas.getContext("2d");
  if (context) return context;
  throw new Error("this browser cannot draw on a canvas");
}

export class Stage {
  /** @type {Raster | null} */
  #raster = null;
  #layout = "";

  /**
   * @param {HTMLElement} root
   * @param {Mesh} mesh
   * @param {() => void} onChange
   */
  constructor(root, mesh, onChange) {
    this.root = root;
    this.mesh = mesh;
    this.whole = boundingBox(mesh);
    this.canvas = part(root, "field", HTMLCanvasElement);
    this.camera = new Camera(this.canvas, onChange);
    const { x0, y0, x1, y1 } = this.whole;
    const aspect = Math.min(10, Math.max(0.2, (x1 - x0) / (y1 - y0))); // a thin domain is stretched
    root.style.setProperty("--aspect", String(aspect));
    root.classList.toggle("wide", aspect > 1.6);
    new ResizeObserver(onChange).observe(this.canvas);
  }

  /** @param {Mesh} mesh of the same domain */
  use(mesh) {
    if (mesh !== this.mesh) this.#raster = null;
    this.mesh = mesh;
  }

  /**
   * Finds the cell under each pixel, draws the mesh and places the ticks, if any of them has changed.
   * @param {boolean} hasEdges
   */
  #layOut(hasEdges) {
    const box = this.camera.box(this.whole);
    const { clientWidth, clientHeight } = this.canvas;
    const density = Math.min(devicePixelRatio, Math.sqrt(mostPixels / (clientWidth * clientHeight + 1)));
    const [width, height] = [clientWidth, clientHeight].map((size) => Math.ceil(density * size) || 1);
    const layout = JSON.stringify([box, width, height, hasEdges]);
    if (this.#raster && layout === this.#layout) return this.#raster;
    this.#layout = layout;

    const edges = part(this.root, "edges", HTMLCanvasElement);
    for (const canvas of [this.canvas, edges]) Object.assign(canvas, { width, height });
    const pixelMesh = inPixels(this.mesh, box, width, height);
    paintMesh(contextOf(edges), pixelMesh, hasEdges, density);
    const [xTicks, yTicks, xName, yName] =
      ["x-ticks", "y-ticks", "x-name", "y-name"].map((name) => part(this.root, name, HTMLElement));
    xName.textContent = `x${placeTicks(xTicks, "left", [box.x0, box.x1], clientWidth / 70)}`;
    yName.textContent = `y${placeTicks(yTicks, "bottom", [box.y0, box.y1], clientHeight / 45)}`;
    return (this.#raster = rasterise(pixelMesh, width, height));
  }

  /**
   * @param {Float64Array[]} parts of the view
   * @param {{range: number[], shades: Uint8Array, psi?: Float64Array, hasEdges: boolean}} look
   */
  draw(parts, { range: [low, high], shades, psi, hasEdges }) {
    const raster = this.#layOut(hasEdges);
    const image = new ImageData(raster.width, raster.height);
    paintColours(image, sample(parts, raster, low, high - low), shades);
    if (psi) paintContours(image, raster, this.mesh, psi, raster.width / this.canvas.clientWidth);
    contextOf(this.canvas).putImageData(image, 0, 0);
  }

  /**
   * The place that lies at these shares of the picture, and the value there; NaN outside the mesh.
   * @param {Float64Array[]} parts
   * @param {number[]} share
   */
  read(parts, share) {
    const { x0, y0, x1, y1 } = this.camera.box(this.whole);
    const [x, y] = [x0 + share[0] * (x1 - x0), y0 + share[1] * (y1 - y0)];
    const at = locate(this.mesh, x, y);
    return {
      place: `(${roundedText(x, (x1 - x0) / 1000)}, ${roundedText(y, (y1 - y0) / 1000)})`,
      value: at ? valueOf(parts, at.cell, at.l1, at.l2) : NaN,
    };
  }
}
