"""Which typed values a notebook could misread."""

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from pd_gldpc.running import declared


def notebook_with(parameters, body=""):
    cells = [new_code_cell(parameters, metadata={"tags": ["parameters"]}), new_code_cell(body)]
    return new_notebook(cells=[*cells, new_markdown_cell("n")])


def test_an_annotation_gives_a_zero_only_for_one_plain_type_and_no_default():
    lines = [
        "a: int | None = None",
        "b: typing.Optional[float] = None",
        "c: bool = None",
        "d: int | float = None",
        "e: str = None",
        "f: int = 5",
    ]
    zeros = declared.typed_by_annotation(notebook_with("\n".join(lines)))
    assert zeros == {"a": 0, "b": 0.0, "c": False}


def test_only_a_word_that_is_no_flag_and_goes_unchecked_to_one_gets_a_warning():
    notebook = notebook_with("plain = True\nchecked: Flag = True\nnumber = 3")
    typed = {"plain": ["yes", True, "maybe"], "checked": ["perhaps"], "number": ["many"]}
    with pytest.warns(UserWarning, match="plain=maybe is neither true nor false") as warned:
        declared.warn_of_unread_flags(notebook, typed)
    assert len(warned) == 1


@pytest.mark.parametrize(
    ("parameters", "body", "value", "misread"),
    [
        ("n = 1", "print(2 * n)", 3, ["n"]),
        ("n = 1", "print(int(n), float(n))", 3, []),
        ("n = 1", "print(int(n), n)", 3, ["n"]),
        ("n: Flag = True", "print(n)", True, []),
        ("n = '1'", "print(2 * n)", "3", []),
    ],
)
def test_text_misleads_unless_the_notebook_converts_it_or_wants_text(
    parameters, body, value, misread
):
    notebook = notebook_with(parameters, body)
    assert declared.misread_as_text(notebook, {"n": "3"}, {"n": value}) == misread
