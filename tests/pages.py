"""Opening a page of the book in a browser, and looking at its formulas."""

# The formulas that pass the edge of the text, show some of their LaTeX, have an exponent or an
# index that browsers would put on the line, or have lines side by side.
FORMULA_FAULTS = r"""() => [...document.querySelectorAll("math")].filter((formula) => {
  const edge = formula.closest("p, li, td, main").getBoundingClientRect().right + 1;
  const parts = [...formula.querySelectorAll("*")].map((part) => part.getBoundingClientRect());
  const lines = [...formula.querySelectorAll("mtr")].map((line) => line.getBoundingClientRect());
  return parts.some((part) => part.right > edge)
    || /[&\\]/.test(formula.textContent)
    || formula.querySelector(":is(msup, msub) > :nth-child(3)")
    || lines.some((line, k) => k > 0 && line.top < lines[k - 1].bottom - 1);
}).map((formula) => formula.textContent)"""


def opened(browser, path, **options):
    page = browser.new_page(offline=True, **options)
    page.goto(path.as_uri())
    return page
