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
 * A formula or a piece of code stays with the words that lead into it.
 * @param {Element[]} blocks
 */
function groupsOf(blocks) {
  /** @type {Element[][]} */
  const groups = [];
  blocks.forEach((block, k) => {
    const isLedInto = k > 0 && blocks[k - 1].matches("p:not(.pictures, :has(.formula))") && block.matches("div, :has(> .formula)");
    if (isLedInto) groups.at(-1)?.push(block);
    else groups.push([block]);
  });
  return groups;
}

/** @param {Part} part */
function layOut({ heading, blocks }) {
  let content = newSlide(heading);
  const later = Object.assign(document.createElement("h2"), { textContent: heading.textContent });
  for (const group of groupsOf(blocks)) {
    content.append(...group);
    if (!isTooHigh(content) || content.children.length === group.length) continue;
    const full = content;
    content = newSlide(later);
    content.append(...group);
    shrinkToFit(full);
  }
  shrinkToFit(content);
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
