"""Sums that are walked together, a lane for each, must not disturb each other."""

import random

import numpy as np
import pytest

from kostant._chambers.models import exact_share
from kostant._chambers.modules import load
from kostant._input.names import parse_name
from kostant._questions import best_form

from ..support import count_of, entry_of, one


def mixed_questions(name, weights, count):
    """Labels of 1 to 12 digits. Some answers are plainly 0, and some are 0 by an inequality."""
    system, chance = parse_name(name), random.Random(f"{name} {weights}")
    for _ in range(count):
        top, kind = 10 ** chance.choice((1, 1, 2, 4, 11)), chance.random()
        step = system.determinant if kind < 0.85 else 1
        question = [[step * chance.randrange(top) for _ in system.marks] for _ in range(weights)]
        if weights == 2 and kind < 0.7:
            question[1] = [x // (4 * step) * step for x in question[1]]
        if kind < 0.15:
            question[0] = [0] * system.rank if weights > 1 else [*question[0][1:], -1]
        yield question


@pytest.mark.parametrize(
    ("name", "weights"),
    [("G2", 2), ("G2", 3), ("A4", 2), ("A4", 3), ("D4", 2), ("A5", 2), ("A6", 1), ("F4", 1)],
)
def test_a_pack_of_every_size_against_python_integers(name, weights):
    module, questions = load(parse_name(name)), [*mixed_questions(name, weights, 24)]
    expected = [exact_share(module.models, best_form(count_of(name, x))) for x in questions]
    assert 0 in expected and sum(map(bool, expected)) > 8
    rows = np.reshape(np.array(questions, np.int64), (len(questions), -1))
    for size in range(1, len(rows) + 1):
        for part in slice(size), slice(-size, None):
            digits = entry_of(module, weights).digits(rows[part].tobytes()).tolist()
            assert [*map(module.code._from_digits, digits)] == expected[part], (size, part)


@pytest.mark.parametrize("name", ["B4", "A5", "D5", "A7"])
def test_a_sum_does_not_depend_on_what_was_walked_before(name):
    """One call keeps its frames from question to question. A7 has a wall with two equal parts."""
    module, questions = load(parse_name(name)), [*mixed_questions(name, 2 + (name != "A7"), 20)]
    rows = np.reshape(np.array(questions, np.int64), (len(questions), -1))
    singly = [one(module, row) for row in rows.tolist()]
    digits = entry_of(module, rows[0]).digits(rows.tobytes()).tolist()
    assert [*map(module.code._from_digits, digits)] == singly and sum(map(bool, singly)) > 5
