"""Figures as Markdown tables and a plot, written between the markers of docs/performance.md."""

import os
import platform
import re
from importlib.metadata import version
from pathlib import Path
from statistics import geometric_mean, median

from .timing import Line, shown

_DOCS = Path(__file__).parents[1] / "docs"
_PLOT = "images/time-against-labels.png"
_COLOURS = {"Kostant": "#b2182b", "lie": "#2166ac", "lrcalc": "#1b7837", "barvinok": "#666666"}


def published(name: str) -> str:
    page = (_DOCS / "performance.md").read_text(encoding="utf-8")
    return page.partition(f"<!-- {name} -->\n")[2].partition("<!-- end -->")[0]


def publish(name: str, text: str) -> None:
    page = _DOCS / "performance.md"
    before, start, rest = page.read_text(encoding="utf-8").partition(f"<!-- {name} -->\n")
    _, end, after = rest.partition("<!-- end -->")
    if not end:
        raise RuntimeError(f"{page} has no place for {name}")
    page.write_text(f"{before}{start}{text}\n{end}{after}", encoding="utf-8")


def machine() -> str:
    from numba.core.codegen import get_host_cpu_features

    cpus = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpus.read_text()) if cpus.exists() else None
    wide = " with AVX-512" if "+avx512f" in get_host_cpu_features() else ""
    packages = ("numba", "numpy", "lrcalc", "symfn", "islpy-barvinok")
    return (
        f"{model[1] if model else platform.machine()}{wide}, {os.cpu_count()} cores, "
        f"{platform.system()}, Python {platform.python_version()};\n"
        + ", ".join(f"{name} {version(name)}" for name in packages)
        + "."
    )


def ratio_of(line: Line) -> float:
    return line["theirs"] / line["ours"]


def three_digits(ratio: float) -> str:
    return f"{float(f'{ratio:.3g}'):,.10g}"


def _groups(lines: list[Line]) -> dict[str, list[Line]]:
    groups: dict[str, list[Line]] = {}
    for line in lines:
        groups.setdefault(line["group"], []).append(line)
    return groups


def table(header: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


def tables(lines: list[Line]) -> str:
    """One table for each group."""
    found = []
    for group, members in _groups(lines).items():
        ours = ["ours", "worst"] if all("worst" in line for line in members) else ["ours"]
        rows = [[line["case"], *(shown(line[key]) for key in ours)] for line in members]
        if all(line.get("peer") for line in members):
            for row, line in zip(rows, members):
                over = "over " * line.get("stopped", False)
                row += [
                    line["peer"],
                    over + shown(line["theirs"]),
                    over + three_digits(ratio_of(line)),
                ]
            titles = ["our median", "our worst"] if ours[1:] else ["Kostant"]
            header = [group, *titles, "against", "its time", "ratio"]
            mean = three_digits(geometric_mean(map(ratio_of, members)))
            rows.append(["geometric mean", *[""] * (len(header) - 2), mean])
        else:
            rows = [[*row, line.get("figure", "")] for row, line in zip(rows, members)]
            header = [group, *(["median", "worst"] if ours[1:] else ["time"]), "and"]
        found.append(table(header, rows))
    return "\n\n".join(found)


def named_and_random(lines: list[Line]) -> str:
    """Tables of the named questions, and a row for each group of random ones beside a peer."""
    drawn = [line for line in lines if ", random" in line["group"]]
    named = tables([line for line in lines if line not in drawn])
    if not drawn:
        return named
    rows = []
    for group, members in _groups(drawn).items():
        times, ratios = [line["ours"] for line in members], [*map(ratio_of, members)]
        over = "over " * any(line.get("stopped", False) for line in members)
        ours = [shown(median(times)), shown(max(times))]
        rows.append(
            [
                group,
                str(len(times)),
                *ours,
                *(over + three_digits(x(ratios)) for x in (median, min)),
            ]
        )
    header = ["random questions", "drawn", "our median", "our worst", "median ratio", "least ratio"]
    compared = [ratio_of(line) for line in lines if "theirs" in line]
    mean = three_digits(geometric_mean(compared))
    mean = f"The geometric mean of all {len(compared)} ratios is {mean}."
    return "\n\n".join(filter(None, (named, table(header, rows), mean)))


def summary(lines: list[Line]) -> str:
    """A row for each group and peer, then the lines where the peer is faster, bar the briefest."""
    rows, kinds = [], []
    for line in lines:
        brief = line["peer"] == "lrcalc" and line["theirs"] < 1e-5
        group = f"{line['group']}, {line['peer']}{' under 10 µs' * brief}"
        kinds.append(line | {"group": group, "brief": brief})
    for group, members in sorted(_groups(kinds).items(), key=lambda item: item[0].lower()):
        ratios = [*map(ratio_of, members)]
        figures = (three_digits(figure(ratios)) for figure in (geometric_mean, median, min))
        rows.append([group, str(len(ratios)), *figures])
    text = table(["question and peer", "lines", "mean ratio", "median", "least"], rows)
    slower = [
        [f"{x['group']} {x['case']}", shown(x["ours"]), x["peer"], shown(x["theirs"])]
        for x, kind in zip(lines, kinds)
        if ratio_of(x) < 1 and not kind["brief"]
    ]
    header = ["where a peer is faster", "Kostant", "peer", "its time"]
    return f"{text}\n\n{table(header, slower)}" if slower else text


def moves(lines: list[Line]) -> str:
    header = ["tensor, four digits", "jumps", "gain from choosing the weight", "and then the root"]
    rows = [
        [line["case"], three_digits(line["jumps"])]
        + [f"{median(x):.2f} ({min(x):.2f} to {max(x):.2f})" for x in line["gains"]]
        for line in lines
    ]
    return table(header, rows)


def plot(lines: list[Line]) -> str:
    from matplotlib.figure import Figure

    cases = list(dict.fromkeys(line["case"] for line in lines))
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    for axes, case in zip(figure.subplots(1, len(cases), sharey=True), cases):
        for name, colour in _COLOURS.items():
            mine = [x for x in lines if x["case"] == case and name in x["times"]]
            if mine:
                sizes, seconds = [x["size"] for x in mine], [x["times"][name] for x in mine]
                label = "LiE" if name == "lie" else name
                axes.loglog(sizes, seconds, "o-", color=colour, markersize=3, label=label)
        axes.set(title=f"{case} coefficient", xlabel="largest label")
        axes.grid(alpha=0.25)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside right center", frameon=False)
    figure.axes[0].set_ylabel("seconds")
    figure.savefig(_DOCS / _PLOT, dpi=110)
    return f"![Time against the largest label, for Kostant and each peer]({_PLOT})"
