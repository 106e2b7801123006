// Without this script a page still shows each control's first picture, and each exercise's text.

function showState(form) {
  const settings = [...form.elements].map((input) => {
    if (input.type === "checkbox") return Number(input.checked);
    input.nextElementSibling.textContent = input.value;
    return input.valueAsNumber;
  });
  for (const figure of form.parentElement.querySelectorAll("figure")) {
    figure.hidden = figure.dataset.state !== settings.join("_");
  }
}

for (const form of document.querySelectorAll(".control form")) {
  form.hidden = false;
  form.oninput = () => showState(form);
  showState(form);
}

// In a low window, the menu beside the text is scrolled to the page that is being read.
const menu = document.querySelector(".menu.beside");
const current = menu.querySelector("[aria-current]");
if (current) menu.scrollTop = current.offsetTop - menu.clientHeight / 3;
