"""The value of a sum of stored terms: by FLINT, or modulo primes once compiling that pays."""

from collections.abc import Sequence
from pathlib import Path
from statistics import fmean

from .._chambers import terms
from .._chambers.models import Model
from .._chambers.modules import Module
from .._errors import TooLargeError, duration
from .._questions import MULTIPLICITY, PARTITION, TENSOR, Question
from .._runtime.switch import Kernel
from .count_routes import largest

MAX_SECONDS = 3600  # of estimated work, for one formula's value or one quasi-polynomial
MAX_TERMS = 3_000_000  # typically; each takes some 150 bytes

# The order of the Weyl group to this power is the number of terms, within a factor of ten.
_TERMS_EXPONENT = {PARTITION: 0.4, MULTIPLICITY: 1.0, TENSOR: 1.4}
_FEW_MONOMIALS = 10**4  # FLINT is done with these before the compiled code is set up
_TERM_SECONDS, _MONOMIAL_SECONDS = 1e-5, 1e-7  # in FLINT, with short labels
_LONG_WORDS = 100  # numbers of so many primes' length take FLINT twice as long
_RESIDUE_SECONDS = 2e-10  # of a monomial modulo one prime
_COORDINATE_SECONDS, _BIT_SECONDS = 1e-8, 2.5e-10  # of reducing a coordinate modulo one prime
_PRIME_BITS = 22

_MODULAR = Kernel(
    terms.compile_modular, Path(terms.__file__), lambda: "_sum_", "the kernel for formulas", 1.5
)


def _seconds(question: Question, count: float, monomials: float) -> tuple[float, float]:
    """The estimated seconds to evaluate `count` terms: in compiled code, and in FLINT."""
    system, bits = question.system, largest(question.coordinates()).bit_length()
    words = 1 + bits * system.degree / _PRIME_BITS
    reducing = count * system.rank * (_COORDINATE_SECONDS + bits * _BIT_SECONDS)
    long_numbers = 1 + (words / _LONG_WORDS) ** 1.3
    return (
        words * (monomials * _RESIDUE_SECONDS + reducing),
        count * _TERM_SECONDS + monomials * _MONOMIAL_SECONDS * long_numbers,
    )


def check_cost(models: Sequence[Model], question: Question, calls: int = 1) -> None:
    """Refuse before the terms are found, from their usual number."""
    count = int(question.system.weyl_order ** _TERMS_EXPONENT[question.operation])
    monomials = count * fmean(len(model.terms) for model in models)
    total = calls * min(_seconds(question, count, monomials))
    if total > MAX_SECONDS or count > MAX_TERMS:
        raise TooLargeError(
            f"this question in {question.system} is out of reach: it has some {count:,} terms, and "
            f"would take {duration(total)}; the limits are {MAX_TERMS:,} terms and an hour"
        )


def value(module: Module, blocks: Sequence[terms.Block], question: Question) -> int:
    """The sum of the terms, at a question on the root lattice and in their region."""
    monomials = terms.work(module.models, blocks)
    if monomials <= _FEW_MONOMIALS or question.depth() is None:
        return terms.exact_value(module.models, blocks, question)
    compiled, exact = _seconds(question, sum(len(block.signs) for block in blocks), monomials)
    if exact > compiled and _MODULAR.code_if_it_pays(exact - compiled):
        return terms.modular_value(module.models, blocks, question)
    with _MODULAR.going_without(compiled):
        return terms.exact_value(module.models, blocks, question)
