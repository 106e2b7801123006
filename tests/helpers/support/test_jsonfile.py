"""The header, the layout and the refusals of our JSON files, and copies of replaced files."""

import json
import os

import pytest

from helpers.support import jsonfile
from helpers.support.earlier import keep_copies

NEWEST = {"design": 2, "code": 2, "sweep point": 4, "result": 3, "checkpoint": 3, "other": 1}


def text_of(kind, version):
    return json.dumps({"format": f"pd-gldpc {kind}", "version": version, "x": 1})


@pytest.mark.parametrize(("kind", "newest"), NEWEST.items())
def test_the_newest_version_is_written_and_all_up_to_it_are_read(kind, newest, tmp_path):
    path = tmp_path / "new" / "folders" / "file.json"
    jsonfile.save(path, kind, {"x": 1})
    assert path.read_text() == text_of(kind, newest) + "\n"
    for version in range(1, newest + 1):
        jsonfile.save(path, kind, {"x": 1}, version)
        assert path.read_text() == text_of(kind, version) + "\n"
        assert jsonfile.load(path, kind) == {"x": 1}
    for version in 0, newest + 1, None:
        with pytest.raises(ValueError, match=f"version {version}; .* reads up to {newest}"):
            jsonfile.parse(text_of(kind, version), kind)


def test_a_long_list_of_lists_is_broken_into_lines_from_100_characters_on(tmp_path):
    fits, too_long = "a" * 90, "b" * 91  # with brackets, quotes and ", 0" they take 9 more
    fields = {"fits": [[fits], 0], "broken": [[too_long], 0], "flat": [0] * 50}
    jsonfile.save(tmp_path / "file", "other", fields)
    assert (tmp_path / "file").read_text().splitlines() == [
        "{",
        ' "format": "pd-gldpc other",',
        ' "version": 1,',
        f' "fits": [["{fits}"], 0],',
        ' "broken": [',
        f'  ["{too_long}"],',
        "  0",
        " ],",
        f' "flat": {[0] * 50}',
        "}",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{", "not valid JSON"),
        ("[1]", "should be 'pd-gldpc code', but is None"),
        (text_of("design", 1), "but is 'pd-gldpc design'"),
        ('{"x": 1, "x": 2}', "a key appears twice"),
        ('{"format": "pd-gldpc code", "version": 1}', "holds nothing"),
    ],
)
def test_a_file_that_cannot_be_read_is_named_with_the_cause(text, cause, tmp_path):
    (tmp_path / "mine.json").write_text(text)
    with pytest.raises(ValueError, match=f"mine.json cannot be read as a code: .*{cause}"):
        jsonfile.load(tmp_path / "mine.json", "code")


def test_the_content_is_in_the_file_when_the_disk_is_told_to_keep_it(tmp_path, monkeypatch):
    sizes = []
    monkeypatch.setattr(os, "fsync", lambda descriptor: sizes.append(os.fstat(descriptor).st_size))
    jsonfile.write_atomically(tmp_path / "file", b"four")
    assert sizes == [4]


def test_a_denied_file_is_tried_five_times_within_half_a_second(monkeypatch):
    tries, pauses = [], []

    def denied():
        tries.append(len(pauses))
        raise PermissionError

    monkeypatch.setattr(jsonfile.time, "sleep", pauses.append)
    with pytest.raises(PermissionError):
        jsonfile.patiently(denied)
    assert tries == [0, 1, 2, 3, 4]
    assert pauses == sorted(pauses) and sum(pauses) < 0.5


def test_a_copy_of_a_replaced_file_never_replaces_a_different_one(tmp_path):
    assert keep_copies(tmp_path, ["missing"]) is None and not list(tmp_path.iterdir())
    folders = []
    for content in "one", "two", "one":
        (tmp_path / "file").write_text(content)
        folders.append(keep_copies(tmp_path, ["file", "missing"]))
    assert folders[0] == folders[2] != folders[1]
    assert [(folder / "file").read_text() for folder in folders] == ["one", "two", "one"]
    assert folders[0].parent == tmp_path / "earlier" and len(folders[0].name) == 8
