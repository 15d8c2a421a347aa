"""What an embedding does, as text that identifies it and that `where` reads back."""

from collections.abc import Sequence

from .._input.text import digits
from .._lie.embeddings import Restriction, unsplit
from .._lie.linear import identity
from .._lie.products import Reductive, Table, Weight
from .branching import branch, smallest_weights
from .printing import brief, name

_SHOWN_SUMMANDS = 20
_LARGEST_SHOWN = 10**5  # the dimension up to which a branching is found for a message


def word(group: Reductive, table: Table) -> str:
    """A representation by its names, or by its labels where a name would not be read back."""
    terms = []
    for lam, count in sorted(table.items(), key=lambda item: group.dimension(item[0])):
        labels = f"[{','.join(map(digits, group.shown(lam)))}]"
        text = labels if group.has_gl or not group.parts else name(group, lam) or labels
        with_labels = f"{text} {labels}" if text[0].isdigit() else text
        terms.append(text if count == 1 else f"{count}*{with_labels}")
    return " + ".join(terms)


def probes(group: Reductive) -> list[Weight]:
    """The smallest representation of each simple factor, and the unit of each charge."""
    units = zip(identity(group.rank), (x for x in group.factors for _ in range(x.rank)))
    return smallest_weights(group) + [unit for unit, factor in units if not factor.system]


def _fundamental(group: Reductive) -> list[Weight]:
    """The fundamental weights, the smallest first. In gl(n) they are the exterior powers."""
    found = []
    for factor, at in zip(group.factors, group.places):
        for k, unit in enumerate(identity(factor.system.rank) if factor.system else (), 1):
            found.append(
                (
                    *group.zero[: at.start],
                    *unit,
                    *[k] * bool(factor.matrices),
                    *group.zero[at.stop :],
                )
            )
    return sorted(found, key=group.dimension)


def _branched(restriction: Restriction, lam: Weight) -> Table:
    """The branching, with no check that the weights of a gl factor are integers."""
    return branch(restriction._replace(sub=unsplit(restriction.sub).sub), {lam: 1})


def telling_apart(first: Restriction, second: Restriction) -> Weight:
    """A small highest weight on which two embeddings that are not conjugate differ."""
    group = first.group
    for lam in (*probes(group), *_fundamental(group)):
        if group.dimension(lam) > _LARGEST_SHOWN:
            break
        if _branched(first, lam) != _branched(second, lam):
            return lam
    x, y = first.with_compatible_roots(), second.with_compatible_roots()
    return next(
        lam for lam in (*_fundamental(group), *probes(group)) if x.image(lam) != y.image(lam)
    )


def rule_text(restriction: Restriction, lam: Weight) -> str:
    """One entry of `where`, as it is typed in Python."""
    group, sub, _ = restriction
    if group.dimension(lam) > _LARGEST_SHOWN:
        highest = restriction.with_compatible_roots().image(lam)
        return f'"{word(group, {lam: 1})}": "{word(sub, {highest: 1})} + ..."'
    return f'"{word(group, {lam: 1})}": "{word(sub, _branched(restriction, lam))}"'


def where_text(restriction: Restriction) -> str:
    """The argument that states an embedding, up to a symmetry of the algebra."""
    return f"where={{{', '.join(rule_text(restriction, x) for x in probes(restriction.group))}}}"


def effect(restriction: Restriction, latex: bool = False, more: Sequence[Weight] = ()) -> str:
    """The branchings of the smallest representations, and in full those of some more."""
    group, sub, arrow = restriction.group, restriction.sub, r"\to" if latex else "->"
    sides = []
    for lam in dict.fromkeys((*probes(group), *more)):
        table = _branched(restriction, lam)
        parts = brief(sub, table, len(table) if lam in more else _SHOWN_SUMMANDS, latex)
        sides.append(f"{brief(group, {lam: 1}, 1, latex)} {arrow} {parts}")
    return "; ".join(sides)


def menu(found: dict[int, Restriction]) -> list[str]:
    """A line for each embedding, by its index. No two lines say the same."""
    forms = {k: x.with_compatible_roots() for k, x in found.items()}
    first = {form: k for k, form in reversed(forms.items())}
    plain = {k: effect(found[k]) for k in first.values()}
    lines = []
    for k, form in forms.items():
        if first[form] != k:
            lines.append(f"index={k}: a conjugate of index={first[form]}")
            continue
        alike = [j for j in plain if j != k and plain[j] == plain[k]]
        more = [telling_apart(form, forms[j]) for j in alike]
        small = [lam for lam in more if form.group.dimension(lam) <= _LARGEST_SHOWN]
        rest = "".join(f"; {rule_text(form, lam)}" for lam in more if lam not in small)
        lines.append(f"index={k}: {effect(found[k], more=small) if alike else plain[k]}{rest}")
    return lines
