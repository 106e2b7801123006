// Without this script a page still shows each control's first picture, and each exercise's text.

function stateOf(form) {
  const settings = [...form.elements].map((input) =>
    input.type === "checkbox" ? Number(input.checked) : input.valueAsNumber,
  );
  return settings.join("_");
}

function pictureWanted(figure) {
  return figure.querySelector("[data-state]:not([hidden])").dataset.picture;
}

// The old picture stays, dimmed, until the one that the caption names has arrived whole. Only one
// is fetched at a time, so the last does not queue behind all that a slider has passed.
async function showPicture(figure) {
  if (figure.dataset.fetching) return;
  const shown = figure.querySelector("img");
  const wanted = pictureWanted(figure);
  const isStale = shown.getAttribute("src") !== wanted;
  figure.setAttribute("aria-busy", isStale);
  if (!isStale) return;

  const next = shown.cloneNode();
  next.src = figure.dataset.fetching = wanted;
  const hasArrived = await next.decode().then(() => true, () => false);
  delete figure.dataset.fetching;
  if (hasArrived) shown.replaceWith(next);
  if (hasArrived || pictureWanted(figure) !== wanted) showPicture(figure);
}

function showState(form) {
  for (const slider of form.querySelectorAll('[type="range"]')) {
    slider.nextElementSibling.textContent = slider.value;
  }
  const figure = form.parentElement.querySelector("figure");
  for (const caption of figure.querySelectorAll("[data-state]")) {
    caption.hidden = caption.dataset.state !== stateOf(form);
  }
  showPicture(figure);
}

for (const form of document.querySelectorAll(".control form")) {
  form.hidden = false;
  form.oninput = () => showState(form);
  showState(form);
}

// In a low window, the contents are scrolled to the page that is being read.
const menu = document.querySelector(".menu");
const current = menu.querySelector("[aria-current]");
if (current) menu.scrollTop = current.offsetTop - menu.clientHeight / 3;

// The bar's links work by themselves, but each would leave a step for Back to stop at.
for (const link of document.querySelectorAll(".bar a")) {
  link.onclick = (event) => {
    if (menu.matches(":target")) return; // it was opened before this script ran
    event.preventDefault();
    menu.classList.toggle("is-open", link.matches(".open"));
  };
}
for (const link of menu.querySelectorAll("a")) {
  link.onclick = () => menu.classList.remove("is-open");
}
