// Shrinks each formula that is wider than the page even in pieces, as far as it stays legible.

function fitFormulas() {
  for (const formula of document.querySelectorAll(".formula")) {
    if (!(formula instanceof HTMLElement)) continue;
    formula.style.fontSize = "";
    for (let percent = 96; percent >= 60 && formula.scrollWidth > formula.clientWidth; percent -= 4) {
      formula.style.fontSize = `${percent}%`;
    }
  }
}

fitFormulas();
document.fonts.ready.then(fitFormulas);
addEventListener("resize", fitFormulas);
