// The sliders, and the stops within a step.
import { numberText } from "../pages/viewer/ticks.js";
import { element, make } from "./display.js";
import { printed, typed } from "./wording.js";
/** @import {Answer} from "./types.js" */

/**
 * A number gets a slider over a tenth to ten times its typed value, or from −1 to 1 if that is zero, but a diffusivity from 0.
 * A formula gets only the field.
 * @param {string[]} parameter its key and its value
 * @param {(key: string, value: string) => void} change
 */
export function parameterRow([key, value], change) {
  const name = key.slice(key.indexOf(".") + 1);
  const field = make("input", { value: typed(/^\d+0{6}$/.test(value) ? Number(value).toExponential() : value), name: key, ariaLabel: name });
  let first = Number(value);
  const slider = make("input", { type: "range", min: "-1", max: "1", step: "0.02", value: "0", ariaLabel: `${name}, by a slider` });
  const keepDiffusivityPositive = () => (slider.min = first === 0 && key.startsWith("physics.nu") ? "0" : "-1");
  keepDiffusivityPositive();
  field.addEventListener("change", () => {
    if (Number.isFinite(Number(field.value))) [first, slider.value] = [Number(field.value), "0"];
    keepDiffusivityPositive();
    change(key, field.value);
  });
  slider.oninput = () => {
    field.value = String(Number((first === 0 ? slider.valueAsNumber : first * 10 ** slider.valueAsNumber).toPrecision(3)));
    change(key, field.value);
  };
  return make("div", { className: "parameter" }, make("b", {}, name), field, Number.isFinite(first) ? slider : "");
}

/**
 * @param {Answer} answer
 * @param {number} shown
 * @param {(stop: number) => void} visit
 */
export function showStops({ stops = [], method = "" }, shown, visit) {
  const hadFocus = element("stops").contains(document.activeElement);
  const buttons = stops.map(([label, change], k) => {
    return make("button", { ariaPressed: String(k === shown), onclick: () => visit(k) }, label, make("small", {}, change < 0 ? "" : `changed by ${numberText(change, 2)}`));
  });
  element("stops").replaceChildren(...buttons);
  element("how").textContent = printed(method);
  element("tour").hidden = stops.length === 0;
  if (hadFocus) buttons[shown]?.focus();
}
