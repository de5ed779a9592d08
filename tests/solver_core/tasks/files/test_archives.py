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


def test_a_damaged_archive_is_read_or_refused(tmp_path):
    sound = tar({"domain.pddl": b"d" * 600, "obs.dat": b"(a)"}, tarfile.USTAR_FORMAT)
    generator, path, outcomes = random.Random(0), tmp_path / "t.tar", []
    for _ in range(300):
        data = bytearray(sound[: generator.choice([None, generator.randrange(3_100)])] or b"\0")
        data[generator.randrange(min(len(data), 2_100))] = generator.choice(b"\0 0157x\xff")
        path.write_bytes(data)
        outcomes.append(outcome(path))
    read = [files for files in outcomes if files != "refused"]
    assert 0 < len(read) < len(outcomes)
    assert all(len(files.get("domain.pddl", b"d" * 600)) == 600 for files in read)


def test_a_folder_is_no_file(tmp_path):
    (tmp_path / "task").mkdir()
    (tmp_path / "task" / "obs.dat").write_bytes(b"(a)")
    with tarfile.open(tmp_path / "t.tar", "w", format=tarfile.GNU_FORMAT) as archive:
        archive.add(tmp_path / "task", "task")
    assert archives.read_archive(tmp_path / "t.tar") == {"task/obs.dat": b"(a)"}
