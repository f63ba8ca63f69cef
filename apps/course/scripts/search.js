// Lists the sections that have all the words that are asked for. search.py writes the index.
/** @typedef {{title: string, address: string, text: string}} Entry */

/**
 * So that "alfven" finds Alfvén.
 * @param {string} text
 */
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/**
 * A word in the heading counts most. It is 0 if a word is missing.
 * @param {Entry} entry
 * @param {string[]} words
 */
function scoreOf({ title, text }, words) {
  const counts = words.map((word) => 5 * Number(folded(title).includes(word)) + folded(text).split(word).length - 1);
  return Math.min(...counts);
}

/**
 * @param {Entry} entry
 * @param {string} word
 */
function itemOf({ title, address, text }, word) {
  const start = Math.max(0, folded(text).indexOf(word) - 70);
  const item = document.createElement("li");
  item.append(
    Object.assign(document.createElement("a"), { href: address, textContent: title }),
    Object.assign(document.createElement("p"), { textContent: `${start > 0 ? "…" : ""}${text.slice(start, start + 200)}…` }),
  );
  return item;
}

/**
 * @param {Entry[]} entries
 * @param {string} query
 */
function showFound(entries, query) {
  const words = folded(query).split(/\s+/).filter(Boolean);
  const scored = words.length > 0 ? entries.map((entry) => ({ entry, score: scoreOf(entry, words) })) : [];
  const found = scored.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
  const count = `Sections with “${query}”: ${found.length || "none"}.`;
  document.getElementById("count")?.replaceChildren(words.length > 0 ? count : "Type a word into the field above.");
  document.getElementById("found")?.replaceChildren(...found.map(({ entry }) => itemOf(entry, words[0])));
}

function startSearch() {
  const entries = JSON.parse(document.getElementById("index")?.textContent ?? "[]");
  const field = /** @type {HTMLInputElement} */ (document.querySelector("[name=q]"));
  field.value = new URLSearchParams(location.search).get("q") ?? "";
  field.oninput = () => showFound(entries, field.value);
  showFound(entries, field.value);
}

startSearch();
