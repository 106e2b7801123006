"""Which files a sweep's parameters name, and the copies that stand in for them."""

from pathlib import Path

import pytest

from pd_gldpc.sweep import inputs
from pd_gldpc.sweep.inputs import Copies, Inputs


@pytest.fixture(autouse=True)
def _three_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in {"a.txt": "123", "b.txt": "1234", "word": "1"}.items():
        Path(name).write_text(content)


def test_files_are_found_in_lists_but_not_in_the_place_to_save():
    values = {"codes": "a.txt,lost.txt", "more": ["word"], "save": "b.txt", "seed": 3}
    assert inputs.named_files(values) == ["a.txt", "word"]


def test_a_range_is_one_word():
    assert inputs.words_in({"seeds": "1:3", "save": "kept"}) == {"1:3"}


def test_a_default_names_no_file_by_a_bare_word_nor_one_that_is_too_large(monkeypatch):
    monkeypatch.setattr(inputs, "MAX_BYTES", 3)
    assert Inputs().readable({"files": "a.txt,b.txt,word"}) == {"a.txt": b"123"}


def test_only_a_file_to_read_that_is_at_home_gets_its_whole_path(home):
    (home / "f.txt").touch()
    found = inputs.with_home({"files": ["~/f.txt", "~/lost.txt"], "save": "~/f.txt"})
    assert found == {"files": [str(home / "f.txt"), "~/lost.txt"], "save": "~/f.txt"}


def test_the_place_of_a_copy_has_every_folder_of_the_file():
    assert inputs.place_in_copy("sub/../a.txt")[1:] == Path("a.txt").resolve().parts[1:]


def test_listed_paths_are_led_to_their_copies_and_back(tmp_path):
    copies = Copies(tmp_path, {"a.txt": ("in", "a"), "out.json": ("deep", "down", "out")})
    copies.fill({"a.txt": b"123"})
    copy = str(tmp_path.resolve() / "in" / "a")
    assert Path(copy).read_bytes() == b"123" and (tmp_path / "deep/down").is_dir()
    assert copies.redirected(("a.txt", 3)) == (copy, 3)
    assert copies.redirected("a.txt,b.txt") == f"{copy},b.txt"
    assert copies.restored(f"see {copy}") == "see a.txt"
    untouched = ["data.txt", 3]
    assert copies.redirected(untouched) is untouched
