"""Reading a matrix of integers, and its points: as lists, as typed text, or from a file."""

import json
import re
from typing import Any

from .._errors import TooLargeError, excerpt
from .._lie.linear import Matrix, Vector
from .scalars import read_number
from .sequences import entries, has_length, is_number
from .text import ascii_forms, parse_coordinate

MAX_ENTRIES = 10**6

# A spreadsheet's error, such as #N/A or #REF!, starts no comment. Nor does the sign in 50%.
_COMMENT = re.compile(r"(#(?!N/A|[A-Z_/0]+[!?])|//|(?<![0-9])%).*|^```.*", re.MULTILINE)
_INNERMOST = re.compile(r"[\[({]([^\[\](){}]*)[\])}]")
_AROUND_ROWS = re.compile(
    r"(?:[\w.]+ *=)?(?:[\s,;\[\](){}\0]|(?:np\.|numpy\.)?(?:array|matrix)|ZZ|dtype=\w+)*",
    re.IGNORECASE,
)
_WHOLE = re.compile(r"[-+]?[0-9]{1,15}(\.0*)?|[-+]?[0-9]\.[0-9]{15,18}e\+(0[0-9]|1[0-4])")


def _integer(value: Any, name: str) -> int:
    if type(number := read_number(value, name)) is not int:
        raise ValueError(f"{name} has the fraction {number}: its entries must be integers")
    return number


def check_length(length: int, size: int) -> None:
    if length != size:
        raise ValueError(
            f"b has {length} coordinate{'s' * (length != 1)}, but the matrix has {size} "
            f"row{'s' * (size != 1)}: the vectors are its columns"
        )


def read_point(value: Any, size: int) -> Vector:
    given = [value] if is_number(value) else [*entries(value, "b")]
    check_length(len(given), size)
    return tuple([_integer(x, "b") for x in given])


def read_rows(value: Any) -> Matrix:
    """A matrix from lists, an array or text. A flat list is one row."""
    given: Any = rows_in_text(value) if isinstance(value, str) else value
    given = given.rows() if callable(getattr(given, "rows", None)) else given  # Sage's
    if getattr(given, "is_Matrix", False):  # SymPy's
        given = given.tolist()
    elif hasattr(given, "__array__"):
        from .nesting import as_array

        given = [*as_array(given, "the matrix")]
    rows = [*entries(given, "the matrix")]
    rows = rows if any(has_length(x) and not isinstance(x, str) for x in rows) else [rows]
    rows = [[*entries(row, f"row {k} of the matrix")] for k, row in enumerate(rows, 1)]
    for k, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise ValueError(
                f"the matrix is ragged: row 1 has {len(rows[0])} entries, and row {k} has "
                f"{len(row)}"
            )
    if not rows[0]:
        raise ValueError("the matrix is empty: it needs a column for each vector")
    if len(rows) * len(rows[0]) > MAX_ENTRIES:
        raise TooLargeError(f"the matrix has more than {MAX_ENTRIES:,} entries, the limit")
    return tuple(
        tuple(_integer(x, f"row {k} of the matrix") for x in row) for k, row in enumerate(rows, 1)
    )


def _cells(line: str, number: int) -> list[Any]:
    """The entries of a row. A spreadsheet may pad it, and NumPy writes floats."""
    separator = next((x for x in ";,|&\t" if x in line.strip()), None)
    cells = [x.strip().strip("\"'").strip() for x in line.split(separator)]
    while cells and not cells[-1]:
        cells.pop()
    if separator == "\t" and any(" " in x for x in cells):
        cells = line.split()
    if not all(cells):
        raise ValueError(f"row {number} of the matrix has an empty entry: write 0 for 0")
    name = f"row {number} of the matrix"
    return [
        int(float(x))
        if _WHOLE.fullmatch(x)
        and float(x).is_integer()
        and not re.fullmatch(r"[-+]?0[0-9]+|.*\.000", x)
        else parse_coordinate(x, name)
        for x in cells
    ]


def rows_in_text(text: str) -> list[Any]:
    """The rows in JSON, in brackets, or on lines, perhaps under 4ti2's line of sizes."""
    if len(text) > 40 * MAX_ENTRIES:
        raise TooLargeError(f"the matrix has more than {MAX_ENTRIES:,} entries, the limit")
    text = _COMMENT.sub(
        "", ascii_forms(text).replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ")
    )
    if (text := text.strip(" \t\n\ufeff\x1a\0\u200b")).startswith("{") and re.match(
        r'\{\s*"', text
    ):
        try:
            found = json.loads(text, parse_float=str, parse_int=str)
        except (json.JSONDecodeError, RecursionError) as error:
            raise ValueError(f"the matrix is not valid JSON: {error}") from None
        if not isinstance(rows := found.get("matrix"), list):
            raise ValueError('a JSON object needs the rows of the matrix under the key "matrix"')
        text = json.dumps(rows)
    if lines := _INNERMOST.findall(text):
        if not _AROUND_ROWS.fullmatch(_INNERMOST.sub("\0", text)) or sum(
            map(text.count, "[({")
        ) != sum(map(text.count, "])}")):
            raise ValueError(
                f"the matrix {excerpt(text)} has a stray bracket, or text outside its rows"
            )
        lines = (
            [x.replace("\n", " ") for x in lines]
            if lines[1:] or ("," in text and ";" not in text)
            else re.split("[;\n]", lines[0])
        )
        return [_cells(line, k) for k, line in enumerate(filter(str.strip, lines), 1)]
    lines = [x for x in text.split("\n") if x.strip(" \t,;") and not re.fullmatch("sep=.", x)]
    if (
        all(";" in x for x in lines[:-1])
        and re.search(r"[0-9] *,|[0-9] +[-+0-9]", text)
        and ";" in text
    ):
        lines = [x for line in lines for x in line.split(";") if x.strip()]  # as in 1,0;0,1
    rows = [_cells(line, k) for k, line in enumerate(lines, 1)]
    if rows[1:] and len(rows[0]) == 2:
        (height, width), below = rows[0], [x for row in rows[1:] for x in row]
        if height > 0 < width and height * width == len(below):
            if width == 2 and len(rows) == height + 1:
                raise ValueError(
                    f"the first line, {height} 2, could be a row or the sizes of the matrix: put "
                    "brackets around each row, as in [[1,2],[3,4]]"
                )
            return [below[k : k + width] for k in range(0, len(below), width)]
        if len(rows[1]) != 2:
            raise ValueError(
                f"the matrix is ragged, or its first line gives the sizes {height} x {width}, and "
                f"{len(below)} entries follow"
            )
    return rows
