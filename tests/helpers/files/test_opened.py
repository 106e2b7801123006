"""The files that were read are remembered, so that a change in any of them is noticed."""

from pathlib import Path

import pytest

from helpers.files import opened


@pytest.fixture(autouse=True)
def _nothing_read_yet(tmp_path, monkeypatch):
    monkeypatch.setattr(opened, "_checksums", {})
    monkeypatch.delenv(opened.STARTED_IN, raising=False)
    monkeypatch.chdir(tmp_path)


def read(name, content):
    Path(name).write_bytes(content)
    opened.note(name, content)


def test_a_checksum_is_the_start_of_the_published_sha_256():
    assert opened.checksum(b"abc") == "ba7816bf8f01cfea4141"  # the example of FIPS 180


@pytest.mark.parametrize(
    "change",
    [
        lambda: Path("a").write_bytes(b"other"),
        lambda: Path("b").unlink(),
        lambda: Path("absent").touch(),
    ],
    ids=["rewritten", "removed", "created"],
)
def test_one_changed_file_is_noticed(change):
    read("a", b"first")
    read("b", b"second")
    opened.note_missing("absent")
    assert opened.still_hold(opened.so_far())
    change()
    assert not opened.still_hold(opened.so_far())


def test_a_path_is_kept_as_it_was_given():
    read("./a", b"abc")
    assert list(opened.so_far()) == ["./a"] and opened.way_here() == Path()


def test_a_path_is_seen_from_the_commands_folder(tmp_path, monkeypatch):
    monkeypatch.setenv(opened.STARTED_IN, str(tmp_path))
    Path("inner").mkdir()
    monkeypatch.chdir("inner")
    read("a", b"abc")
    assert list(opened.so_far()) == [str(Path("inner", "a"))]
    monkeypatch.chdir(tmp_path)
    assert opened.still_hold(opened.so_far())
