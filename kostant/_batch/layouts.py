"""Telling from its first lines what form a file has."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from .delimited import Delimited
from .header import SEARCHED, header_delimiter, why_no_header
from .json_lines import JsonLines
from .rows import Layout
from .source import BLANK

WORKBOOK = ".xlsx"

_OBJECT = re.compile(r"""\{\s*(["']|\w+\s*:)""")
_DOCUMENT = re.compile(r"\[\s*\{|[\[{]$")
_JSON_SUFFIXES = (".jsonl", ".ndjson", ".json")


def read_layout(lines: Iterator[str], suffix: str) -> Layout:
    """The layout of some lines, whose answers go to a file with this suffix."""
    if suffix in (".xls", ".xlsm", ".xlsb", ".ods"):
        raise ValueError(f"the output cannot be a {suffix} file: name it .xlsx or .csv")
    first = next((line for line in lines if line.strip(BLANK)), None)
    if first is None:
        raise ValueError("the input is empty")
    if _DOCUMENT.match(first.strip(BLANK)):
        advice = "write one object a line, as `jq -c '.[]'` does with a list"
        raise ValueError(f"the input is a JSON document, not JSON Lines: {advice}")
    start = [first, *islice(lines, SEARCHED - 1)]
    for k, line in enumerate(start):
        if _OBJECT.match(line.lstrip(BLANK)):
            if suffix in (".csv", ".tsv", WORKBOOK):
                raise ValueError(f"JSON Lines are answered in JSON Lines, not in a {suffix} file")
            return JsonLines(chain(start, lines))
        if delimiter := header_delimiter(start[k:]):
            if suffix in _JSON_SUFFIXES:
                raise ValueError(f"a table is answered in a table, not in a {suffix} file")
            if suffix == WORKBOOK:
                return Delimited(chain(start[k:], lines), delimiter, ",", guarded=False)
            chosen = {".tsv": "\t", ".csv": ";" if delimiter == ";" else ","}.get(suffix, delimiter)
            return Delimited(chain(start[k:], lines), delimiter, chosen)
    raise ValueError(why_no_header(start))
