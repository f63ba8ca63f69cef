// Joins a lesson's blocks into groups, which a slide never parts. No sentence is left out.
/* exported outlineOf */
/** @typedef {{heading: Element, groups: Element[][]}} Part */

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function holding(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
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
  if (!block.matches("p:has(> img)")) return [block];
  const figures = [...block.querySelectorAll("img")].map((img) => holding("figure", "", img, holding("figcaption", "", img.alt)));
  return [holding("aside", "pictures", ...figures)];
}

/** @param {Element[] | undefined} group */
const isProse = (group) => Boolean(group?.[0].matches("p"));

/** @param {Element[] | undefined} group */
const isPictures = (group) => Boolean(group?.[0].matches(".pictures"));

/**
 * A formula, a table or a piece of code stays with the words that lead into it. Two pictures in a
 * row are there to be compared.
 * @param {Element[]} blocks
 */
function groupsOf(blocks) {
  /** @type {Element[][]} */
  const groups = [];
  for (const block of blocks) {
    const last = groups.at(-1)?.at(-1);
    if (last?.matches(".pictures") && block.matches(".pictures")) last.append(...block.children);
    else if (last?.matches("p:not(:has(.formula))") && block.matches("div, pre, table, :has(> .formula)")) groups.at(-1)?.push(block);
    else groups.push([block]);
  }
  return groups;
}

/**
 * A sketch belongs to the words before it, which set up the problem, and a result to those after it.
 * Words that end in a colon belong to the picture that they announce.
 * @param {Element[][]} groups
 */
function withFigures(groups) {
  /** @type {(group: Element[] | undefined) => boolean} */
  const announces = (group) => Boolean(group?.at(-1)?.textContent?.endsWith(":"));
  /** @type {Element[][]} */
  const joined = [];
  for (let k = 0; k < groups.length; ++k) {
    const [pictures] = groups[k];
    if (!isPictures(groups[k])) {
      joined.push(groups[k]);
      continue;
    }
    const [before, after] = [joined.at(-1), groups[k + 1]];
    const looksOn = isProse(after) && !(isProse(before) && (pictures.querySelector("[src*=sketch]") || announces(after)));
    const words = isProse(before) && (!looksOn || announces(before)) ? joined.splice(-1)[0] : [];
    const all = looksOn ? [...words, ...groups[++k]] : words;
    const prose = all.filter((block) => block.matches("p:not(:has(.formula))"));
    const formulas = all.filter((block) => block.matches("p:has(.formula)"));
    const code = all.filter((block) => !block.matches("p")); // which needs the whole width
    const figure = [holding("div", "figure", pictures, holding("div", "words", ...prose), ...formulas)];
    const inOrder = looksOn ? [figure, code] : [code, figure];
    joined.push(...inOrder.filter((group) => group.length > 0));
  }
  return joined;
}

/**
 * @param {Element} lesson
 * @returns {Part[]}
 */
function outlineOf(lesson) {
  /** @type {{heading: Element, blocks: Element[]}[]} */
  const parts = [];
  for (const block of lesson.children) {
    if (block.matches("h1, h2")) parts.push({ heading: block, blocks: [] });
    else parts.at(-1)?.blocks.push(...blocksOf(block));
  }
  return parts.map(({ heading, blocks }) => ({ heading, groups: withFigures(groupsOf(blocks)) }));
}
