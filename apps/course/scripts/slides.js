// Fills slides with a lesson's outline, and turns them. The address holds the slide's number.
/* global outlineOf */

/** @param {Element} heading */
function newSlide(heading) {
  const slide = document.createElement("section");
  slide.className = "slide";
  slide.innerHTML = '<div class="room"><div class="content"></div></div><footer></footer>';
  slide.prepend(heading.cloneNode(true));
  document.body.append(slide);
  slide.querySelector("footer")?.append(`${document.title} · ${document.querySelectorAll(".slide").length}`);
  return /** @type {HTMLElement} */ (slide.querySelector(".content"));
}

/** @param {HTMLElement} content */
const isTooHigh = (content) => content.offsetHeight > (content.parentElement?.clientHeight ?? 0);

/** @param {HTMLElement} content */
function shrinkToFit(content) {
  for (let percent = 96; percent > 20 && (isTooHigh(content) || content.scrollWidth > content.clientWidth); percent -= 4) {
    content.style.fontSize = `${percent}%`;
  }
}

/**
 * What it costs to begin a slide with a group. Words after a formula or a run mostly explain it.
 * @param {Element[]} before
 * @param {Element[]} group
 */
function costOfCut(before, [first]) {
  if (before.at(-1)?.textContent?.endsWith(":")) return 3;
  if (first.matches("ul, ol")) return 0.4; // a list is best seen whole, with the words before it
  if (!first.matches("p")) return 0;
  if (first.matches(":has(> .formula)") || /^[a-z]+ /.test(first.textContent ?? "")) return 3; // within a sentence
  return before.at(-1)?.matches("p:not(:has(.formula)), ul, ol, .figure") ? 0 : 0.7;
}

/**
 * The cheapest cuts, where a slide costs more the emptier it is, or the more it must shrink.
 * @param {Element[][]} groups
 * @param {HTMLElement} content an empty slide's, to measure in
 */
function slidesOf(groups, content) {
  const best = [{ cost: 0, slides: /** @type {Element[][]} */ ([]) }];
  groups.forEach((_, first) => {
    const cut = first > 0 ? costOfCut(groups[first - 1], groups[first]) : 0;
    for (let end = first + 1; end <= groups.length; ++end) {
      content.append(...groups[end - 1]);
      const fill = content.offsetHeight / (content.parentElement?.clientHeight ?? 1);
      if (fill > 1.25 && end > first + 1) break;
      const cost = best[first].cost + cut + 0.2 + (fill > 1 ? 0.1 + 3 * (fill - 1) : (1 - fill) ** 2);
      if (cost < (best[end]?.cost ?? Infinity)) best[end] = { cost, slides: [...best[first].slides, [...content.children]] };
    }
    content.replaceChildren();
  });
  return best[groups.length].slides;
}

/** @param {Part} part */
function layOut({ heading, groups }) {
  const opening = newSlide(heading);
  const later = Object.assign(document.createElement("h2"), { textContent: heading.textContent });
  slidesOf(groups, opening).forEach((blocks, k) => {
    const content = k === 0 ? opening : newSlide(later);
    content.append(...blocks);
    shrinkToFit(content);
  });
}

/** @param {number} by slides from the one in the address */
function turn(by) {
  const slides = document.querySelectorAll(".slide");
  const number = Math.max(1, Math.min(slides.length, (parseInt(location.hash.slice(1)) || 1) + by));
  slides.forEach((slide, k) => slide.classList.toggle("shown", k + 1 === number));
  history.replaceState(null, "", `#${number}`);
}

function listenForTurns() {
  /** @type {Record<string, number>} */
  const keys = { ArrowRight: 1, ArrowDown: 1, PageDown: 1, " ": 1, ArrowLeft: -1, ArrowUp: -1, PageUp: -1, Home: -Infinity, End: Infinity };
  addEventListener("keydown", (event) => {
    if (!(event.key in keys) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    turn(keys[event.key]);
  });
  let touchedAt = 0;
  addEventListener("pointerdown", (event) => (touchedAt = event.clientX));
  addEventListener("pointerup", ({ pointerType, clientX }) => {
    if (pointerType === "touch" && Math.abs(touchedAt - clientX) > 40) turn(Math.sign(touchedAt - clientX));
  });
  addEventListener("hashchange", () => turn(0));
  document.getElementById("back")?.addEventListener("click", () => turn(-1));
  document.getElementById("on")?.addEventListener("click", () => turn(1));
}

function scaleToWindow() {
  const { clientWidth, clientHeight } = document.documentElement;
  document.body.style.setProperty("--scale", String(Math.min(clientWidth / 1280, clientHeight / 720)));
}

addEventListener("resize", scaleToWindow);
addEventListener("load", async () => {
  await document.fonts.load('1em "Course Math"'); // which decides the size of the formulas
  const lesson = /** @type {Element} */ (document.querySelector("article"));
  outlineOf(lesson).forEach(layOut);
  lesson.remove();
  scaleToWindow();
  listenForTurns();
  turn(0);
});
