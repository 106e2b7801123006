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

// Forms such as 0.5, 0,5, 1/2, 50% and 32,000. Anything else is NaN.
function numberIn(typed) {
  const plain = typed
    .replace("−", "-")
    .replace(/\s/g, "")
    .replace(/^([1-9]\d*),(\d{3})$/, "$1$2") // a comma between thousands
    .replace(",", "."); // any other comma is a decimal point
  const parts = plain.match(/^(?<top>[^/%]+)(?:\/(?<bottom>[^/%]+))?(?<percent>%)?$/);
  if (!parts) return NaN;
  const { top, bottom = 1, percent } = parts.groups;
  return top / bottom / (percent ? 100 : 1);
}

// The form carries the replies of an `Exercise`: to numbers, to words, and to any other answer.
function replyTo(typed, { toNumbers, toWords, otherwise }) {
  if (typed === "") return "";
  const number = numberIn(typed);
  for (const { answer, within, text } of toNumbers) {
    if (Math.abs(answer - number) <= within) return text;
  }
  return Object.hasOwn(toWords, typed) ? toWords[typed] : otherwise;
}

function reply(form) {
  const typed = form.elements.answer.value.replace(/["'“”‘’]/g, "").trim().toLowerCase();
  form.elements.reply.value = replyTo(typed, JSON.parse(form.dataset.replies));
}

for (const form of document.forms) {
  form.hidden = false;
  if (form.dataset.replies) {
    form.onsubmit = (event) => {
      event.preventDefault();
      reply(form);
    };
  } else {
    form.oninput = () => showState(form);
    showState(form);
  }
}

// In a low window, the menu beside the text is scrolled to the page that is being read.
const menu = document.querySelector(".menu.beside");
const current = menu.querySelector("[aria-current]");
if (current) menu.scrollTop = current.offsetTop - menu.clientHeight / 3;
