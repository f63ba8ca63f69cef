// Shows the frame of each film that its slider points to.
for (const film of document.querySelectorAll(".film")) {
  /** @type {HTMLInputElement} */
  const slider = film.querySelector("input");
  /** @type {HTMLElement[]} */
  const frames = [...film.querySelectorAll(".frame")];
  /** @type {() => void} */
  const show = () => {
    frames.forEach((frame, index) => (frame.hidden = index !== Number(slider.value)));
    film.querySelector("output").textContent = frames[Number(slider.value)].dataset.label;
  };
  slider.addEventListener("input", show);
  show();
}
