// The data that apps/pages/film.cpp writes, and what the viewer makes of them.

/**
 * Each value is low + step × a whole number. Those are in `data`, as base64 of little-endian bytes.
 * @typedef {{count: number, low: number, step: number, data: string}} Packed
 */

/**
 * It has one of two recipes. `size` holds the weights of u, b and B₀ in a vector.
 * @typedef {object} View
 * @property {string} name
 * @property {string} title
 * @property {string} [array]
 * @property {number[]} [size]
 * @property {string} lines
 * @property {number[]} range
 * @property {number[][]} extremes the least and the largest value in each frame
 */

/**
 * @typedef {object} Film
 * @property {string} stamp another run, or another pass, has another
 * @property {string} firstView
 * @property {number} outputTimes
 * @property {number[]} signedColours
 * @property {number[]} unsignedColours
 * @property {View[]} views
 * @property {{file: string, mesh: string, time: string, label: string}[]} frames
 */

/**
 * `nodes` has six for each cell, of which the first three are its vertices. `boundary` has the start,
 * the middle and the end of each edge. The others have a value for each node.
 * @typedef {Record<"x" | "y" | "b0x" | "b0y" | "nodes" | "boundary", Float64Array>} Mesh
 */

/**
 * What apps/pages/page.cpp writes beside a page. Times are in milliseconds.
 * @typedef {{run: string, stamp: number, patience: number, parts: string[], movedTo?: string}} News
 */

/** @typedef {Record<string, Float64Array>} Frame nodal values by their names */
/** @typedef {{x0: number, y0: number, x1: number, y1: number}} Box */

/**
 * For each pixel, its cell or −1, and its barycentric coordinates λ₁ and λ₂ there.
 * @typedef {{width: number, height: number, cell: Int32Array, l1: Float32Array, l2: Float32Array}} Raster
 */

export {};
