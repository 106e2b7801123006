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

// The replies are those of `Exercise.replies`, and the last one is for any other answer.
function reply(form) {
  const typed = form.elements.answer.value.trim().toLowerCase().replace(",", ".");
  const [top, bottom = 1] = typed.split("/");
  const replies = JSON.parse(form.dataset.replies);
  const fits = ([answer, within]) => answer === typed || Math.abs((answer ?? NaN) - top / bottom) <= within;
  form.elements.reply.value = typed && (replies.find(fits) ?? replies.at(-1))[2];
}

for (const form of document.forms) {
  form.hidden = false;
  if (form.dataset.replies) {
    form.onsubmit = (event) => (event.preventDefault(), reply(form));
  } else {
    form.oninput = () => showState(form);
    showState(form);
  }
}
