import pytest

from solver_core import InputError
from solver_core.tasks.syntax.text import decode, text_format


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "comment"),
    [
        *((name, "café\u00a0…") for name in ("utf-8", "utf-8-sig", "cp1252", "utf-16-be")),
        *((name, "cafe\u0301 目") for name in ("utf-16", "utf-32")),
        ("cp866", "Цена Баланс"),
    ],
)
def test_an_edit_changes_no_other_byte(encoding, comment, end):
    def saved(name):
        return f"; {comment}{end}(define (domain {name})){end}".encode(encoding)

    edited = decode(saved("old"), "d").text.replace("old", "new")
    assert text_format(saved("old")).encode(edited, "d") == saved("new")


def test_a_letter_that_the_encoding_lacks_is_refused_at_its_line():
    with pytest.raises(
        InputError, match="d, line 2: the file's encoding, windows-1252, has no 'Ω'"
    ):
        text_format("é\r\n".encode("cp1252")).encode("é\nΩ", "d")
