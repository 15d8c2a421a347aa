"""The dominant part of a restricted character, with each weight packed into two words.

A chain of Levi subalgebras takes away one node at each *level*. An orbit of one of them is a union
of orbits of the next, one for each coset of their Weyl groups. A *point* stands for such an orbit:
it has a word with the labels of the orbit's dominant weight, and a word with that weight's image.

Points of one level that have the same labels differ only by a shift of all their images. So at the
level BOTTOM, the images of each orbit are listed once, and a weight then costs one addition. Each
field of an image is raised by half its range, so that one mask tests all the labels' signs.

`kostant/_recursions/restricting.py` lays the job out.
"""

from ..._runtime.jobs.hash_table import *
from ..._runtime.jobs.machine import *
from .sweeps import shifted_listing

# The job's fields. RANK is the number of fields of an image.
TOP = LABELS  # the rank of the algebra. A word of level k holds the first k labels.
BOTTOM = LABELS + 1
LABEL_BITS = LABELS + 2
LARGEST = LABELS + 3  # that a field of an image can hold
ORIGIN = LABELS + 4  # the image of the weight 0
SIGNS = LABELS + 5  # the bits that are all 1 in a dominant image
LONGEST = LABELS + 6  # a bound on the length of an orbit of the level BOTTOM
SPACE = LABELS + 7  # for the lists of those orbits
# Where each section starts.
SHIFT = LABELS + 8  # what each field of an image is raised by
UNITS = LABELS + 9  # for each node, where its label is in a word, and its fundamental image
LEVELS = LABELS + 10  # for each level from 1, where its cosets start; and then where they end
COSETS = LABELS + 11
ORBITS = LABELS + 12  # each the labels of a dominant weight, and a count
END = LABELS + 13

# The fields of a coset u s, in which s reflects at a node and u is an earlier coset of the level.
_EARLIER, _NODE, _ROOT_LABELS, _ROOT_IMAGE, _DESCENTS, COSET_FIELDS = range(6)


@kernel
def _split(job: Ints, stack: Ints, top: int, points: Ints) -> int:
    """Replace the last point of a stack by those of the next level. Return the stack's new top."""
    top -= 3
    word, level, bits = stack[top], stack[top + 2], job[LABEL_BITS]
    mask, fixed = (1 << bits) - 1, 0
    for node in range(level):
        fixed |= (1 if word >> node * bits & mask == 0 else 0) << node
    points[0], points[1] = word & (1 << (level - 1) * bits) - 1, stack[top + 1]
    stack[top], stack[top + 2] = points[0], level - 1
    at, end, k = job[job[LEVELS] + level - 1], job[job[LEVELS] + level], 2
    top += 3
    while at < end:
        label, earlier = word >> job[at + _NODE] * bits & mask, 2 * job[at + _EARLIER]
        stack[top] = points[k] = points[earlier] - label * job[at + _ROOT_LABELS]
        stack[top + 1] = points[k + 1] = points[earlier + 1] - label * job[at + _ROOT_IMAGE]
        stack[top + 2] = level - 1
        # A coset that ends in a reflection which fixes the weight gives an earlier point again.
        top += 3 if job[at + _DESCENTS] & fixed == 0 else 0
        at, k = at + COSET_FIELDS, k + 2
    job[WORK] += k >> 2
    return top


@kernel
def _list_orbit(job: Ints, stack: Ints, base: int, points: Ints, lists: Ints, start: int) -> int:
    """Write the length and the images of the orbit of a stack's last point. Return their end."""
    top, end, shift = base + 3, start + 1, stack[base + 1]
    while top > base:
        if stack[top - 3]:
            top = _split(job, stack, top, points)
        else:
            top -= 3
            lists[end] = stack[top + 1] - shift
            end += 1
    lists[start] = end - start - 1
    return end


@leaf
def _dominant_images(job: Ints, lists: Ints, start: int, image: int, found: Ints) -> int:
    """Write the dominant images of a point at every second place, and return their number."""
    signs, count = job[SIGNS], 0
    for k in range(start + 1, start + 1 + lists[start]):
        found[2 * count] = word = image + lists[k]
        count += 1 if word & signs == signs else 0
    job[WORK] += lists[start] >> 3
    return count


def restrict(job: Ints) -> dict[tuple[int, ...], int]:
    head, known = new_head(job, job[RANK], job[LARGEST]), new_head(job, 1, COUNT_LIMIT)
    rows, slots = new_table(job, head)
    starts, start_slots = new_table(job, known)  # for each word of labels, where its list starts
    room = job[ORBITS] - job[COSETS] + 3 * job[TOP] + 6
    stack, points = blank(job, room), blank(job, room)
    lists, found = blank(job, job[SPACE] + 2), blank(job, 2 * job[LONGEST] + 2)
    used, orbit = 1, job[ORBITS]
    while orbit < job[END] and job[STATUS] == OK:
        done = WHOLE * (orbit - job[ORBITS]) // (job[END] - job[ORBITS])
        stack[0], stack[1], stack[2], top = 0, job[ORIGIN], job[TOP], 3
        for node in range(job[TOP]):
            stack[0] += job[orbit + node] * job[job[UNITS] + 2 * node]
            stack[1] += job[orbit + node] * job[job[UNITS] + 2 * node + 1]
        while top and job[STATUS] == OK:
            if stack[top - 1] > job[BOTTOM]:
                top = _split(job, stack, top, points)
            elif not has_room(job, known, starts, 1):
                starts, start_slots = make_room(job, known, starts, start_slots, done)
            elif used + job[LONGEST] > job[SPACE]:
                next_layer(known)
                used = 1
            else:
                top -= 3
                starts[2 * known[SIZE]], image = stack[top], stack[top + 1]
                place = 2 * locate(known, starts, start_slots) + 1
                if starts[place] == 0:
                    starts[place] = used
                    used = _list_orbit(job, stack, top, points, lists, used)
                count = _dominant_images(job, lists, starts[place], image, found)
                for k in range(count):
                    found[2 * k + 1] = job[orbit + job[TOP]]
                while not has_room(job, head, rows, count) and job[STATUS] == OK:
                    rows, slots = make_room(job, head, rows, slots, done)
                if job[STATUS] == OK:
                    insert_all(job, head, rows, slots, found, count)
        orbit += job[TOP] + 1
    return as_dict(shifted_listing(job, head, rows, job[SHIFT]))
