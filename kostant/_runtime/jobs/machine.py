"""What the kernels run on: the job record, and the primitives that `native` replaces.

A kernel is plain Python over flat integer arrays. The interpreter runs it on lists of unbounded
integers, and Numba compiles the same source for 64-bit arrays.
"""

from collections.abc import Callable
from typing import Any, TypeVar

Ints = Any  # a list in the interpreter, a pointer to 64-bit integers when compiled
Function = TypeVar("Function", bound=Callable[..., Any])

A, B, C, D = range(4)
FAMILY_CODES = {"A": A, "B": B, "C": C, "D": D}

# A job is one array: these fields, then the labels of the question from position LABELS.
FAMILY = 0
RANK = 1
MODULUS = 2  # counts are kept modulo this prime, or exactly if it is 0
BUDGET = 3  # the kernel gives up when WORK passes it; another thread may lower it
CELLS = 4  # the most integers that one table may hold
ENTRIES = 5  # the most weights that a result may hold
STATUS = 6
WORK = 7  # about the number of table look-ups so far
PAUSE = 8  # the WORK at which the next checkpoint is due
DONE = 9  # progress, out of WHOLE
STACK, STACK_LEFT, HEAP = 10, 11, 12  # where compiled code keeps its arrays
RESULT = 13  # where compiled code leaves the entry point's result
ROOTS = 14  # for `root_data`
# How `boundary` reads the labels from a user's lists.
WEIGHTS = 15  # how many weights there are
HIGHEST = 16  # how many of them, from the first, are highest weights and so must be dominant
SMALL = 17  # the labels of some highest weight must sum to at most this
DIFFERENCES = 18  # 1 if the weights are given as partitions, whose differences are the labels
INTEGER_TYPES = 19  # the address of the set of other types than int that may be read
LABELS = 20

WHOLE = 1000
RAGGED = -1  # see `as_dict`
OK, STOPPED, OVERFLOW, FULL, BAD_PRIME, UNREAD = range(6)

# Compiled counts stay within this, so that the sum of two cannot overflow.
COUNT_LIMIT = 1 << 61
# Compiled kernels need the absolute values of all labels to sum to less than this. Doubled
# coordinates and their differences are then below 2^27, and sums of 101 squares below 2^61.
LABEL_LIMIT = 1 << 24
QUICK_LABEL = 1 << 15  # three weights of such labels are within that limit at any rank
CHUNK = 1 << 14  # look-ups between checkpoints

FUNCTIONS: list[tuple[Callable[..., Any], bool]] = []


def kernel(function: Function) -> Function:
    """Mark a function that compiled code may call."""
    FUNCTIONS.append((function, False))
    return function


def leaf(function: Function) -> Function:
    """Mark a kernel that is compiled into its callers."""
    FUNCTIONS.append((function, True))
    return function


class InterpretedJob(list[int]):
    """A job for the interpreter, which reports progress from inside the kernel."""

    report: Callable[[int], object] = int


def zeros(job: Ints, size: int) -> Ints:
    return [0] * size


def blank(job: Ints, size: int) -> Ints:
    """An array whose entries are written before they are read."""
    return [0] * size


def release(job: Ints, array: Ints) -> None:
    """Give up an array now. Otherwise it lasts until the entry point returns."""
    array.clear()


def new_result(size: int) -> Ints:
    """An array for `as_dict`."""
    return [0] * size


def as_dict(result: Ints) -> dict[tuple[int, ...], int]:
    """The dict for an array of the rank, the number of entries, and each one's labels and count.

    With RAGGED for the rank, each entry starts with its own.
    """
    rank = result[0]
    if rank == RAGGED:
        found, end = {}, 1
        for _ in range(result[1]):
            start = end + 2
            end = start + result[start - 1]
            found[tuple(result[start:end])] = result[end]
        return found
    starts = range(2, len(result), rank + 1)
    return {tuple(result[start : start + rank]): result[start + rank] for start in starts}


def root_data(job: Ints) -> Ints:
    """The array that the entry point's `Entry.roots` made for the job's root system."""
    return job[ROOTS]


def mix(seed: int, word: int) -> int:
    """A hash that is not negative and whose low bits depend on all of its arguments."""
    return abs(hash((seed, word)))


def lowest_place(word: int) -> int:
    """The place of the lowest bit that is 1, in a word that is not 0."""
    return (word & -word).bit_length() - 1


def fields_per_word(bits: int, fields: int) -> int:
    return fields


def exceeds(value: int, limit: int) -> bool:
    """Whether a value is past a limit that only 64-bit integers have."""
    return False


def publish(job: Ints) -> None:
    """Let the caller see the job's progress, and the kernel see a lowered budget."""
    job.report(job[DONE])


@leaf
def checkpoint(job: Ints, done: int) -> bool:
    """Report progress, and return whether to go on."""
    job[DONE] = done
    job[PAUSE] = min(job[WORK] + CHUNK, job[BUDGET])
    publish(job)
    if job[STATUS] == OK and job[WORK] > job[BUDGET]:
        job[STATUS] = STOPPED
    return job[STATUS] == OK
