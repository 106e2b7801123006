"""A notebook's exercises in the book: answer boxes, which answers.js runs, and folded solutions."""

import json
import re
from html import escape
from pathlib import Path

from nbformat import NotebookNode

from helpers.show import typed
from helpers.show.exercises import EXERCISES, Number

_NEEDS_PYTHON = "*This exercise needs Python, so do it in the notebook itself.*"
_NUMBER_ASKED = r'check\("(?P<name>[\d.]+)", None\)'  # a whole cell, such as check("1.2", None)
_PREDICTION_BOX = (
    '<label>Your prediction for {name} <select name="prediction">'
    "<option></option><option>above</option><option>below</option></select></label> "
)


def script() -> str:
    """answers.js, after the patterns by which a notebook reads an answer too."""
    patterns = {name: pattern.replace("(?P<", "(?<") for name, pattern in typed.PATTERNS.items()}
    return (
        f"const REWRITES = {json.dumps(typed.REWRITES)};\n"
        f"const PATTERNS = {json.dumps(patterns)};\n"
        + Path(__file__).with_suffix(".js").read_text("utf-8")
    )


def _form(name: str, number: Number) -> str:
    """A box for each question. The form carries all the replies, among which the script chooses."""
    exercise = number.exercise()
    to_words = exercise.replies_to_words()
    by_prediction = {
        prediction: {
            "alone": to_words.get(prediction),
            "toNumbers": [reply._asdict() for reply in exercise.replies(prediction)],
            "otherwise": exercise.reply_otherwise(prediction),
        }
        for prediction in ["", *to_words]
    }
    replies = {
        "asked": exercise.asked._asdict(),
        "byPrediction": by_prediction,
        "unreadable": exercise.reply_if_unreadable(),
    }
    boxes = _PREDICTION_BOX.format(name=name) if to_words else ""
    boxes += f'<label>Your answer to {name} <input name="answer" size="9"></label>'
    parts = f'{boxes} <button>Check</button> <output name="reply"></output>'
    attributes = f'hidden autocomplete="off" data-replies="{escape(json.dumps(replies))}"'
    return f"<div><form {attributes}>{parts}</form></div>"


def _listing(source: str) -> str:
    return f"```python\n{source}\n```"


def exercise(cell: NotebookNode) -> str:
    """The Markdown for a cell that asks for an answer."""
    asked = re.fullmatch(_NUMBER_ASKED, cell.source)
    known = EXERCISES.get(asked["name"]) if asked else None
    if asked and isinstance(known, Number) and not known.needs_python:
        return _form(asked["name"], known)
    return f"{_NEEDS_PYTHON}\n\n{_listing(cell.source)}"


def solution(cell: NotebookNode) -> str:
    """The Markdown for a worked solution, folded: what it gives, its reasons, and its code."""
    outputs = cell.get("outputs", [])
    texts = (output.get("text") or output.get("data", {}).get("text/plain") for output in outputs)
    parts = [f"<p><b>{escape(' '.join(text.split()))}</b></p>" for text in texts if text]
    opening = re.match(r"(?:# Solution.*\n)?((?:#.*\n)*)", cell.source)
    assert opening  # since all its parts are optional
    if reasons := " ".join(re.sub(r"(?m)^#", "", opening[1]).split()):
        parts.append(f"<p>{escape(reasons)}</p>")
    parts.append(_listing(cell.source[opening.end() :]))
    return "\n\n".join(["<details><summary>Solution</summary>", *parts, "</details>"])
