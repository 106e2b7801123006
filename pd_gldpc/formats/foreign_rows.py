"""A row that stands with a matrix but may be no check, such as the mask of its puncturing.

Such a row is refused only if the file says that this very row is a mask. On any weaker sign it is
read as a check, and the functions here return a few words for the reader's note.

The file says so by a label such as `punctured`, `sent` or `mask`. It also says so by such a comment
right over the row, if a blank line or a line of dashes sets that row apart. The weaker signs are
that comment alone, that gap alone, an odd label such as `gc` below `c0` and `c1`, and a remark such
as `# doped`. A title such as `# AR4JA, punctured` is no sign. With kind="matrix", nothing is.
"""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from pd_gldpc.formats.labels import are_names, is_series
from pd_gldpc.formats.text import Cells

_OF_MASKS = re.compile(r"punct|transmit|\b(un)?sent\b|\bmask", re.IGNORECASE)
_OF_COLUMNS = re.compile(rf"{_OF_MASKS.pattern}|\bdop(ed|ing)|\bshorten", re.IGNORECASE)
_WORDS_OF_A_MASK = re.compile(  # all that the name of a mask is made of
    r"""
    (?<! [^\W_] )
    (?:
        (un)? (punct[a-z]* | transmit(ted|s)? | sent)
      | (mask|pattern|flag|vector|bit|col|column|node|variable|vn) s?
      | the | of | which | is | are | not
      | [01] \s* (?: = | (if|for|means|where) \b )    # 1 = sent
    )
    (?! (?<= [a-z] ) [^\W_] )
    """,
    re.IGNORECASE | re.VERBOSE,
)
_FLAG = re.compile(r"[01](\.0*)?|\.|0\.\d+")  # 0, 1, a dot for 0, or a share
_TAG_WORDS = 3  # a longer comment may say something about a row, and not name it


def _has_flags(cells: Sequence[str]) -> bool:
    return all(map(_FLAG.fullmatch, cells))


def _names_a_mask(words: str) -> bool:
    """Whether `words` are like "punctured bits", and not like "check on the punctured bits"."""
    others = _WORDS_OF_A_MASK.sub("", words)
    return bool(_OF_MASKS.search(words)) and not any(map(str.isalnum, others))


def _is_tag(comment: str) -> bool:
    return len(comment.split()) <= _TAG_WORDS and bool(_OF_COLUMNS.search(comment))


def _refusal(row: Cells, sign: str) -> ValueError:
    return ValueError(
        f"line {row.line} is a mask and no check, by {sign}. Remove that row, and give any "
        "puncturing yourself. If it is a check after all, give kind='matrix' or kind='shifts'"
    )


def _doubt(row: Cells, sign: str) -> str:
    return f"line {row.line} counts as a check despite {sign} (if it is a mask, remove it)"


def label_doubts(body: Sequence[Cells]) -> list[str]:
    """What the labels, which are the first cells of `body`, say against its rows."""
    labels = [row.cells[0] for row in body]
    if len(body) < 2 or not are_names(labels):
        return []
    doubts = []
    for k, row in enumerate(body):
        label, *entries = row.cells
        sign = f"its label {label[:40]!r}"
        if _names_a_mask(label) and _has_flags(entries):
            raise _refusal(row, sign)
        is_outer = k in (0, len(body) - 1)
        stands_out = is_outer and is_series(labels[:k] + labels[k + 1 :]) and not is_series(labels)
        if _OF_COLUMNS.search(label) or (stands_out and _has_flags(entries)):
            doubts.append(_doubt(row, sign))
    return doubts[:1]


def _breaks(body: Sequence[Cells]) -> list[int]:
    """The places of the rows that stand further below the one before than rows usually do."""
    gaps = [below.line - above.line for above, below in pairwise(body)]
    least = min(gaps, default=0)
    return [k for k, gap in enumerate(gaps, 1) if gap > least]


def lone_row(body: Sequence[Cells]) -> Cells | None:
    """A first or last row of flags, if the only break sets it apart."""
    breaks = _breaks(body)
    for row, place in (body[-1], len(body) - 1), (body[0], 1):
        if breaks == [place] and _has_flags(row.cells):
            return row
    return None


def _is_parted(body: Sequence[Cells], k: int, comments: Mapping[int, str]) -> bool:
    """Whether blank or ruled lines part row `k` from the rows above and below it."""
    for above, below in pairwise(body[max(k - 1, 0) : k + 2]):
        between = [comments.get(line, "") for line in range(above.line + 1, below.line)]
        if all(any(map(str.isalnum, comment)) for comment in between):
            return False
    return k > 0 or 1 in _breaks(body)  # a title may stand over rows that are all far apart


def comment_doubts(
    body: Sequence[Cells], comments: Mapping[int, str], lone: Cells | None = None
) -> list[str]:
    """What `comments` say against the rows. Even a long one can name the row that is `lone`."""
    taken = {row.line for row in body}
    if len(taken) < 2:  # a comment cannot single out one of several rows on a line
        return []
    doubts = []
    for k, row in enumerate(body):
        over = "" if row.line - 1 in taken else comments.get(row.line - 1, "").strip()
        beside = comments.get(row.line, "").strip()
        if not (over or beside) or not _has_flags(row.cells):
            continue
        if _names_a_mask(over) and (_is_tag(over) or row == lone) and _is_parted(body, k, comments):
            raise _refusal(row, f"the comment {over[:40]!r} above it")
        if k == 0 and not _names_a_mask(over):  # then it is the title of the whole matrix
            over = ""
        for comment in over, beside:
            if _is_tag(comment) or _names_a_mask(comment):
                doubts.append(_doubt(row, f"the comment {comment[:40]!r}"))
    return doubts[:1]


def break_doubts(body: Sequence[Cells], lone: Cells | None) -> list[str]:
    """A break may set a mask apart, which is the `lone` row, or else start a second matrix."""
    if lone:
        return [_doubt(lone, "the break that sets it apart")]
    lines = [body[k].line for k in _breaks(body)]
    return [f"it may hold two matrices, with a break before line {line}" for line in lines[:1]]
