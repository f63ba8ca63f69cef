// Chooses what of a lesson goes on its slides.
/* exported outlineOf */
/** @typedef {{heading: Element, blocks: Element[]}} Part */

/**
 * Cuts only between the paragraph's own words, and so never inside a link or a piece of code.
 * @param {Element} paragraph
 */
function sentencesOf(paragraph) {
  const sentences = [document.createElement("span")];
  for (const node of paragraph.childNodes) {
    const texts = node instanceof Text ? node.data.split(/(?<=[.?]\s)(?![a-z\d])/) : [node.cloneNode(true)];
    texts.forEach((text, k) => {
      if (k > 0) sentences.push(document.createElement("span"));
      sentences.at(-1)?.append(text);
    });
  }
  return sentences.filter((sentence) => sentence.textContent?.trim());
}

/**
 * A paragraph keeps its start, as far as the last sentence that defines a word or asks, and its
 * conclusion. One that leads into a formula stays whole, since it names the symbols.
 * @param {Element} paragraph
 */
function shortened(paragraph) {
  const sentences = sentencesOf(paragraph);
  const matters = sentences.map((sentence) => Boolean(sentence.querySelector("em, strong")) || !/\.\W*$/.test(sentence.textContent ?? ""));
  const kept = Math.max(2, matters.lastIndexOf(true) + 1);
  const leadsOn = paragraph.nextElementSibling?.querySelector(".formula");
  if (leadsOn || sentences.length <= kept + 2) return paragraph;
  const short = document.createElement("p");
  short.append(...sentences.slice(0, kept), "… ", ...sentences.slice(-1));
  return short;
}

/**
 * A list of one item each, so that a slide can end between two.
 * @param {Element} list
 */
function itemsOf(list) {
  return [...list.children].map((item, k) => {
    const single = document.createElement(list.tagName);
    single.setAttribute("start", String(k + 1));
    single.append(item);
    return single;
  });
}

/**
 * @param {Element} block
 * @returns {Element[]}
 */
function blocksOf(block) {
  const isMereLink = block.querySelector(":scope > a")?.textContent === block.textContent;
  if (isMereLink || block.matches(".origin")) return [];
  if (block.matches("ul, ol")) return itemsOf(block);
  if (block.matches("p:has(> img)")) block.classList.add("pictures");
  return [block.matches("p:not(h1 + p, :has(img, .formula))") ? shortened(block) : block];
}

/** @param {Element} lesson */
function outlineOf(lesson) {
  for (const second of [...lesson.querySelectorAll(":scope > p:has(> img)")]) {
    const first = second.previousElementSibling; // two pictures in a row are there to be compared
    if (!first?.matches("p:has(> img:only-child)")) continue;
    first.append(...second.childNodes);
    second.remove();
  }
  /** @type {Part[]} */
  const parts = [];
  for (const block of lesson.children) {
    if (block.matches("h1, h2")) parts.push({ heading: block, blocks: [] });
    else parts.at(-1)?.blocks.push(...blocksOf(block));
  }
  return parts;
}
