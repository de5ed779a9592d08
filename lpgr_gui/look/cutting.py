"""Cutting a text that is too long, so that it keeps what sets it apart from others."""

import bisect
import os
from collections.abc import Callable, Sequence


def cut_apart(text: str, sorted_texts: Sequence[str], cut_end: Callable[[str], str]) -> str:
    """`cut_end` makes a text fit by cutting its end, and marks that with an ellipsis."""
    if (cut := cut_end(text)) == text:
        return text
    at = bisect.bisect_left(sorted_texts, text)
    after = bisect.bisect_right(sorted_texts, text)
    neighbours = (*sorted_texts[max(0, at - 1) : at], *sorted_texts[after : after + 1])
    prefixes = (os.path.commonprefix([text, other]) for other in neighbours)  # noqa: RUF071
    shared = max(map(len, prefixes), default=0)
    telling_end = shared + len(text[shared:].partition(" ")[0])
    if telling_end < len(cut):
        return cut
    # As many words are kept before the telling one as fit.
    for start in (i + 1 for i, letter in enumerate(text[:shared]) if letter in " -_"):
        if (cut := cut_end(f"…{text[start:]}")).startswith(f"…{text[start:telling_end]}"):
            return cut
    return cut_end(f"…{text[max(0, shared - 3) :]}")
