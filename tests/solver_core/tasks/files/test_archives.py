import io
import random
import tarfile

import pytest

from solver_core.support.errors import InputError
from solver_core.tasks.files import archives

FORMATS = (tarfile.USTAR_FORMAT, tarfile.GNU_FORMAT, tarfile.PAX_FORMAT)


def tar(files, form):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w", format=form) as archive:
        for name, data in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return buffer.getvalue()


def outcome(path):
    try:
        return archives.read_archive(path)
    except InputError:
        return "refused"


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("name", ["obs.dat", "a" * 100, "long/" * 25 + "obs.dat", "café/obs.dat"])
def test_any_name_is_read_whole(tmp_path, form, name):
    files = {"empty": b"", name: b"x" * 512, "last": b"y" * 513}
    (path := tmp_path / "t.tar").write_bytes(tar(files, form))
    assert archives.read_archive(path) == files


def test_the_quick_reader_agrees_with_tarfile_on_damaged_archives(tmp_path, monkeypatch):
    sound = tar({"domain.pddl": b"d" * 600, "obs.dat": b"(a)"}, tarfile.USTAR_FORMAT)
    assert archives._plain_members(sound)
    generator, path = random.Random(0), tmp_path / "t.tar"
    for _ in range(300):
        data = bytearray(sound[: generator.choice([None, generator.randrange(3_100)])] or b"\0")
        data[generator.randrange(min(len(data), 2_100))] = generator.choice(b"\0 0157x\xff")
        path.write_bytes(data)
        quick = outcome(path)
        with monkeypatch.context() as slow:
            slow.setattr(archives, "_plain_members", lambda _: None)
            assert quick == outcome(path)


def test_a_folder_is_no_file(tmp_path):
    (tmp_path / "task").mkdir()
    (tmp_path / "task" / "obs.dat").write_bytes(b"(a)")
    with tarfile.open(tmp_path / "t.tar", "w", format=tarfile.GNU_FORMAT) as archive:
        archive.add(tmp_path / "task", "task")
    assert archives._plain_members((tmp_path / "t.tar").read_bytes()) == [("task/obs.dat", b"(a)")]
