// The answer boxes. The reading follows helpers/show/typed.py, which supplies REWRITES and PATTERNS.

function matchOf(name, text) {
  return text.match(new RegExp(PATTERNS[name]));
}

function valuesOf(digits) {
  const values = [];
  if (matchOf("decimal", digits)) values.push(Number(digits.replace(",", ".")));
  if (matchOf("thousands", digits)) values.push(Number(digits.replace(/[.,]/g, "")));
  return values;
}

function numbersIn(text, asked) {
  const amount = matchOf("amount", text);
  if (!amount) return [];
  const { top, link = "/", bottom = "1", percent } = amount.groups;
  const tops = valuesOf(top);
  let bottoms = valuesOf(bottom).filter((value) => value !== 0);
  if (bottoms.includes(asked.out_of)) bottoms = [1];
  else if (asked.is_count && link !== "/") return [];
  const numbers = tops.flatMap((value) => bottoms.map((divisor) => value / divisor));
  return percent ? numbers.map((number) => number / 100) : numbers;
}

// A prediction and the ways to read the number, or null if any part cannot be read.
function readAnswer(typed, asked) {
  let text = typed.toLowerCase();
  for (const [pattern, replacement] of REWRITES) {
    text = text.replace(new RegExp(pattern, "g"), replacement);
  }
  const [found] = matchOf("prediction", text) ?? [""];
  const rest = text.replace(found, "");
  const numbers = numbersIn(rest, asked);
  if (!numbers.length && (rest || !found)) return null;
  return { prediction: found.replace(/[^a-z]/g, ""), numbers };
}

function replyTo(typed, chosenPrediction, { asked, byPrediction, unreadable }) {
  if (!typed.trim()) return byPrediction[chosenPrediction].alone ?? "";
  const read = readAnswer(typed, asked);
  const replies = read && byPrediction[read.prediction || chosenPrediction];
  if (!replies) return unreadable;
  if (!read.numbers.length) return replies.alone;
  for (const { answer, within, text } of replies.toNumbers) {
    const allowed = within + 1e-12 * Math.abs(answer);
    if (read.numbers.some((number) => Math.abs(answer - number) <= allowed)) return text;
  }
  return replies.otherwise;
}

for (const form of document.querySelectorAll("form[data-replies]")) {
  const { prediction, answer, reply } = form.elements;
  form.hidden = false;
  form.oninput = () => (reply.value = ""); // a reply is only ever about what the boxes hold
  form.onsubmit = (event) => {
    event.preventDefault();
    reply.value = replyTo(answer.value, prediction?.value ?? "", JSON.parse(form.dataset.replies));
  };
}
