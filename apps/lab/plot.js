// A plot that grows with its run.
import { contextOf, part } from "../pages/viewer/stage.js";
import { placeTicks } from "../pages/viewer/ticks.js";
/** @import {Columns} from "./types.js" */

/**
 * Adds the rows of a table to its columns. No name or cell of a run's tables has a comma.
 * @param {string} csv
 * @param {Columns} columns
 */
export function addRows(csv, columns = Object.create(null)) {
  const [names, ...rows] = csv.split("\n").filter(Boolean).map((line) => line.split(","));
  for (const row of rows) {
    if (names[0] === "step" && row[0] === "0") names.forEach((name) => (columns[name] = [])); // a new pass
    names.forEach((name, k) => (columns[name] ??= []).push(row[k] === "" ? NaN : Number(row[k])));
  }
  return columns;
}

/**
 * @param {HTMLElement} root
 * @param {string} xName
 * @param {{x: number[], y: number[], colour: string}[]} curves
 */
export function drawPlot(root, xName, curves) {
  const canvas = part(root, "curves", HTMLCanvasElement);
  const [xs, ys] = /** @type {const} */ (["x", "y"]).map((axis) => {
    const values = curves.flatMap((curve) => curve[axis]).filter(Number.isFinite);
    const [low, high] = [Math.min, Math.max].map((extreme) => values.reduce((a, b) => extreme(a, b), values[0] ?? 0));
    const pad = axis === "x" && high > low ? 0 : Math.max(0.05 * (high - low), 1e-12 * Math.abs(high)) || 1;
    return [low - pad, high + pad];
  });
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => size * devicePixelRatio);
  Object.assign(canvas, { width, height });
  part(root, "x-name", HTMLElement).textContent = xName + placeTicks(part(root, "x-ticks", HTMLElement), "left", xs, canvas.clientWidth / 70);
  part(root, "y-name", HTMLElement).textContent = placeTicks(part(root, "y-ticks", HTMLElement), "bottom", ys, 5);
  const context = contextOf(canvas);
  for (const { x, y, colour } of curves) {
    Object.assign(context, { strokeStyle: colour, lineWidth: 2 * devicePixelRatio }).beginPath();
    y.forEach((value, k) => context.lineTo((width * (x[k] - xs[0])) / (xs[1] - xs[0]), (height * (ys[1] - value)) / (ys[1] - ys[0])));
    context.stroke();
  }
}
