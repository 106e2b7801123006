"""What a self-check says to an answer that is a value. It never gives the right one away."""

from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from helpers.show import typed
from helpers.show.matching import as_numbers, is_close

CORRECT = "Correct."
UNANSWERED = "Not answered yet."


class Mark:
    """The outcome of a self-check. It is true only for a right answer."""

    def __init__(self, reply: str) -> None:
        self.reply = reply

    def __bool__(self) -> bool:
        return self.reply == CORRECT

    def __repr__(self) -> str:
        return f"Mark({self.reply!r})"

    def _ipython_display_(self) -> None:
        """As a cell's last line it shows nothing, since its reply has been printed."""


def said(reply: str) -> Mark:
    """Print the `reply`, and return its mark."""
    print(reply)
    return Mark(reply)


class Reply(NamedTuple):
    """What is said to the numbers `within` some distance of an `answer`."""

    answer: Any  # a number, or a list of them
    within: float
    text: str


class Exercise:
    """A self-check against the `expected` value. It may first be predicted `against` another.

    If it counts some `out_of` a total, an answer may name that total too.
    A `prediction` in its methods is the one that came with a number: "above", "below" or "".
    """

    def __init__(
        self,
        expected: Any,
        tolerance: float = 0.0,
        against: float | None = None,
        out_of: int | None = None,
    ) -> None:
        numbers = as_numbers(expected)
        is_single = numbers is not None and numbers.ndim == 0
        self._expected = np.asarray(expected).item() if is_single else expected
        self._is_number = is_single and not isinstance(self._expected, bool)
        self._out_of = out_of
        self._tolerance = tolerance
        self._against = against

    @property
    def asked(self) -> typed.Asked:
        """What the reading of a typed answer depends on."""
        return typed.Asked(not self._tolerance and float(self._expected).is_integer(), self._out_of)

    def _request(self) -> str:
        if self._tolerance:
            return f"Give a number, to within {self._tolerance:g}."
        if self.asked.is_count:
            return "Give the exact number, which is a whole one."
        return "Give the exact number."

    def _holds(self, prediction: str) -> bool:
        return prediction in ("", "above" if self._expected > (self._against or 0) else "below")

    def _after(self, prediction: str, text: str) -> str:
        """What is said of a number, with a word on the prediction first."""
        if not prediction:
            return text
        return f"Your prediction is {'right' if self._holds(prediction) else 'wrong'}. {text}"

    def replies(self, prediction: str = "") -> list[Reply]:
        """The replies to numbers that are right, or nearly so. The first that fits counts."""
        mismatch = "Your number is right, but your prediction does not fit it."
        right = CORRECT if self._holds(prediction) else mismatch
        replies = [Reply(self._expected, self._tolerance, right)]
        if not self.asked.is_count:
            fewest = 1 if abs(self._expected) < 0.1 else 2  # 0.5 is a guess, but 0.0004 is none
            close = self._after(prediction, "Close: give more digits.")
            rounded = (
                float(format(float(self._expected), f".{digits}g")) for digits in range(fewest, 9)
            )
            replies += [Reply(number, 0, close) for number in rounded]
        if self._tolerance:
            near = self._after(prediction, f"Close, but not close enough. {self._request()}")
            replies.append(Reply(self._expected, 2 * self._tolerance, near))
        return replies

    def replies_to_words(self) -> dict[str, str]:
        """The replies to a lone "above" or "below", if a prediction is asked for."""
        if self._against is None:
            return {}
        right = f"Your prediction is right. Now compute it. {self._request()}"
        wrong = f"Not so: compute it, and see. {self._request()}"
        return {word: right if self._holds(word) else wrong for word in ("above", "below")}

    def reply_otherwise(self, prediction: str = "") -> str:
        """The reply to any other number."""
        return self._after(prediction, f"Not yet: try again. {self._request()}")

    def reply_if_unreadable(self) -> str:
        """The reply to what is no number, and so neither right nor wrong."""
        return "That cannot be read as one number. Write it like 12, 0.25, 1/4, 25% or 2.5e-4."

    def _read(self, answer: Any) -> typed.Typed | None:
        if isinstance(answer, tuple | list) and any(isinstance(part, str) for part in answer):
            answer = ", ".join(map(str, answer))
        if isinstance(answer, str):
            return typed.read(answer, self.asked)
        if isinstance(answer, Integral):
            return typed.Typed("", [int(answer)])  # which a float might round
        numbers = as_numbers(answer)
        is_one = numbers is not None and numbers.size == 1
        return typed.Typed("", [numbers.item()]) if is_one else None

    def reply_to(self, answer: Any) -> str:
        """The reply to an `answer` of any type."""
        if answer is None or answer is ... or (isinstance(answer, str) and not answer.strip()):
            return UNANSWERED
        if not self._is_number:
            return self._reply_to_no_number(answer)
        read = self._read(answer)
        if read is None or (read.prediction and self._against is None):
            return self.reply_if_unreadable()
        if not read.numbers:
            return self.replies_to_words()[read.prediction]
        for reply in self.replies(read.prediction):
            if any(is_close(number, reply.answer, reply.within) for number in read.numbers):
                return reply.text
        return self.reply_otherwise(read.prediction)

    def _reply_to_no_number(self, answer: Any) -> str:
        """For an exercise that expects a list, a word, a truth value, or the like."""
        if is_close(answer, self._expected, self._tolerance):
            return CORRECT
        if isinstance(answer, str) and not isinstance(self._expected, str):
            return f"That text cannot be read. Give a Python {type(self._expected).__name__}."
        return "Not yet: try again."

    def check(self, answer: Any) -> Mark:
        """Say whether `answer` is right."""
        return said(self.reply_to(answer))
