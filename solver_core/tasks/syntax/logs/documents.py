"""Splitting JSON, JSON Lines or ROS's YAML into values, so that a broken one costs only itself."""

import bisect
import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from solver_core.tasks.syntax.text import without_comment

_JSON_START = re.compile(r'\s*(?:\{\s*["}]|\[\s*["{\[\]])')
_GROUP = re.compile(r"[{\[][\s{\[]*(?:[(~|]|[\w-]+[ (])")
_OBJECT_LINE = re.compile(rf'(?m)^[ \t]*(?!{_GROUP.pattern})(?:\{{|\[\s*")')
_LIST_START = re.compile(
    r'(?:\{[^\[]*"(?!arg|param|obj)\w+"\s*:\s*)?\[(?=\s*(?:[\n{\[]|"[^"]*[ (]))'
)
_YAML_START = re.compile(
    r"\A(?:---\n|[^\n]*topic echo[^\n]*\n|\n)*"
    r"(?:(?:plan|items|nodes|steps|actions|observations): *\n\s*-(?:\s*\w+:\s|\s*\Z)"
    r"|(?:- )?(?:action_id|action|data): )"
)
_YAML_BREAK = re.compile(r"(?m)^---.*$|^.*topic echo.*$")


class Value(NamedTuple):
    """What starts at `line`: `data`, a line of plain `text`, or a `fault`."""

    line: int
    data: Any = None
    text: str = ""
    fault: str = ""


def values(text: str, growing: bool) -> list[Value] | None:
    """None if the text is neither JSON nor YAML. A list in a `growing` text may still be open."""
    if _YAML_START.match(text):
        return list(_yaml_values(text))
    code = re.sub(r"(?m)^[ \t]*(?://|#).*", "", text)
    if not re.search("[\"']", code):
        return None  # Any brackets are those of groups.
    lines = [line for line in code.split("\n") if line.strip()]
    quoted = sum('"' in line or not re.search(r"\w", line) for line in lines)
    objects = len(_OBJECT_LINE.findall(code))
    # One stray line of JSON doesn't make a table JSON, nor one of text the other way about.
    is_json = 2 * objects > len(lines) or (0 < 2 * objects == len(lines) and "," not in lines[0])
    if is_json or (_JSON_START.match(code) and (2 * quoted > len(lines) or _is_whole(code))):
        return list(_json_values(code, growing))
    return None


def without_open_message(text: str) -> str:
    """`rostopic echo` closes each message with `---`. Until then, its fields may still come."""
    is_stream = _YAML_START.match(text) and re.search(r"(?m)^(?:action_id|---)", text)
    return "".join(text.rpartition("---\n")[:2]) if is_stream else text


def _is_whole(code: str) -> bool:
    try:
        json.loads(code)
    except (RecursionError, ValueError):
        return False
    return True


def _json_values(code: str, growing: bool) -> Iterator[Value]:
    line_ends = [end.start() for end in re.finditer(r"\n|\Z", code)]
    decoder, at = json.JSONDecoder(), 0
    open_list: Value | None = None
    while start := re.compile(r"[^\s,\]}]" if open_list else r"[^\s,]").search(code, at):
        at = start.start()
        line = bisect.bisect_left(line_ends, at) + 1
        if start[0] not in '{["' or _GROUP.match(code, at, line_ends[line - 1]):
            yield Value(line, text=without_comment(code[at : (at := line_ends[line - 1])]))
            continue
        try:
            data, at = decoder.raw_decode(code, at)
            yield Value(line, data)
        except json.JSONDecodeError as error:
            cause = f"this JSON is broken at column {error.colno}."
            if opening := _LIST_START.match(code, at):
                place = bisect.bisect_left(line_ends, min(error.pos, len(code.rstrip()))) + 1
                open_list, at = open_list or Value(place, fault=cause), opening.end()
                continue
            at = _next_sibling(code, at, any_indent=error.lineno == line)
            if error.pos >= (end := len(code[:at].rstrip())):
                cause = "this JSON is cut short."
            yield Value(bisect.bisect_left(line_ends, min(error.pos, end)) + 1, fault=cause)
        except (RecursionError, ValueError):
            yield Value(line, fault="this JSON is too deep or too large.")
            at = _next_sibling(code, at)
    if open_list and not growing:
        yield open_list


def _next_sibling(code: str, at: int, any_indent: bool = False) -> int:
    """Where the next line starts that is indented no further, and closes nothing."""
    before = code[code.rfind("\n", 0, at) + 1 : at]
    indent = "" if any_indent else len(before) - len(before.lstrip())
    sibling = re.compile(rf'\n[ \t]{{0,{indent}}}(?!"[^"\n]*"\s*:)[^\s\]}}]').search(code, at)
    return sibling.start() if sibling else len(code)


def _yaml_values(text: str) -> Iterator[Value]:
    import yaml  # Few traces need it.

    line = 1
    for document in _YAML_BREAK.split(text):
        first = line + document.count("\n", 0, len(document) - len(document.lstrip()))
        try:
            # An alias lets a small file stand for a huge one.
            if re.search(r"(?:^|[\s\[{,])\*[\w-]", document):
                yield Value(first, fault="aliases in YAML are not supported.")
            # The base loader makes nothing but strings, lists and mappings.
            elif data := yaml.load(document, getattr(yaml, "CBaseLoader", yaml.BaseLoader)):
                yield Value(first, data)
        except (yaml.YAMLError, RecursionError) as error:
            mark = getattr(error, "problem_mark", None)
            last = line + document.rstrip().count("\n")
            yield Value(
                min(line + mark.line, last) if mark else first, fault="this YAML is broken."
            )
        line += document.count("\n")
