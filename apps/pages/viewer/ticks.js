// Round ticks along the edge of a picture or a colour bar.

/**
 * As 0.25 or 2.5×10⁻⁷, with a real minus sign.
 * @param {number} value
 * @param {number} digits
 */
export function numberText(value, digits) {
  const rounded = Number(value.toPrecision(Math.min(16, digits)));
  const size = Math.abs(rounded);
  if (size === 0 || (size >= 1e-4 && (size < 1e6 || digits > 8))) {
    return String(rounded).replace("-", "−");
  }
  const [factor, exponent] = rounded.toExponential().split("e");
  const raised = [...String(Number(exponent))].map((c) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(c)] ?? "⁻");
  return `${factor.replace("-", "−")}×10${raised.join("")}`;
}

/**
 * Without the digits that lie under the resolution.
 * @param {number} value
 * @param {number} resolution
 */
export function roundedText(value, resolution) {
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(resolution)) + 1;
  return digits > 0 ? numberText(value, digits) : "0";
}

/**
 * Fills the element with labels. Far from zero they count from a round origin.
 * @param {HTMLElement} element
 * @param {"left" | "bottom"} side from which they are placed
 * @param {number[]} range
 * @param {number} room the most gaps between ticks
 * @returns {string} what to add to the name of the axis, such as " − 1000000"
 */
export function placeTicks(element, side, [low, high], room) {
  const least = (high - low) / Math.max(2, room);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= 0.999999 * least) ?? 10);
  const unit = 10 ** (Math.ceil(Math.log10(high - low)) + 1);
  const origin = Math.abs(low) > 1e5 * step ? unit * Math.round(low / unit) : 0;
  const first = Math.ceil((low - origin) / step - 1e-4);
  element.replaceChildren();
  for (let k = first; k <= (high - origin) / step + 1e-4 && k < first + 50; k++) {
    const label = element.appendChild(document.createElement("span"));
    label.textContent = numberText(k * step, 8);
    label.style[side] = `${(100 * (origin - low + k * step)) / (high - low)}%`;
  }
  return origin === 0 ? "" : ` ${origin > 0 ? "−" : "+"} ${numberText(Math.abs(origin), 15)}`;
}
