"""A sweep's files, when another program holds them or another sweep comes."""

import pytest

from pd_gldpc.sweep import table
from pd_gldpc.sweep.table import Table, alone_in


@pytest.fixture
def held(monkeypatch):
    """The names of the files that cannot be written."""
    names, write = set(), table.write_atomically

    def write_unless_held(path, content):
        if path.name in names:
            raise PermissionError(path.name)
        write(path, content)

    monkeypatch.setattr(table, "write_atomically", write_unless_held)
    return names


def test_a_spare_name_is_told_once_and_goes_when_the_own_is_free(held, tmp_path, capsys):
    files = Table(tmp_path, b"a grid")
    held.add("sweep.png")
    assert files.keep("png", b"1") == files.keep("png", b"2") == tmp_path / "sweep.new1.png"
    held.clear()
    assert files.keep("png", b"3") == tmp_path / "sweep.png"
    assert [path.name for path in tmp_path.glob("*.png")] == ["sweep.png"]
    assert capsys.readouterr().out.count("cannot be replaced") == 1


def test_after_nine_spare_names_the_error_is_that_of_the_own(held, tmp_path):
    files = Table(tmp_path, b"a grid")
    held.update(["sweep.png", *(f"sweep.new{k}.png" for k in range(1, 9))])
    assert files.keep("png", b"").name == "sweep.new9.png"
    held.add("sweep.new9.png")
    with pytest.raises(PermissionError, match="sweep.png"):
        files.keep("png", b"")


def test_the_plot_of_another_sweep_moves_aside(tmp_path, capsys):
    Table(tmp_path, b"one grid").keep("png", b"old")
    Table(tmp_path, b"another grid").keep("csv", b"new")
    (moved,) = tmp_path.rglob("sweep.png")
    assert moved.parent.parent.name == "earlier" and moved.read_bytes() == b"old"
    assert f"are now in {moved.parent}" in capsys.readouterr().out


def test_a_sweep_makes_its_folder_however_deep(tmp_path):
    with alone_in(tmp_path / "a" / "b"):
        assert (tmp_path / "a" / "b").is_dir()
