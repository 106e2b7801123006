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
  const plain = typed.replace("−", "-").replace(/\s/g, "").replace(/^([1-9]\d*),(\d{3})$/, "$1$2");
  const [, top, bottom = 1, percent] = plain.replace(",", ".").match(/^([^/%]+)(?:\/([^/%]+))?(%)?$/) ?? [];
  return top / bottom / (percent ? 100 : 1);
}

// The replies are those of `Exercise.replies`, and the last one is for any other answer.
function reply(form) {
  const typed = form.elements.answer.value.replace(/["'“”‘’]/g, "").trim().toLowerCase();
  const replies = JSON.parse(form.dataset.replies);
  const fits = ([answer, within]) => answer === typed || Math.abs((answer ?? NaN) - numberIn(typed)) <= within;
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
