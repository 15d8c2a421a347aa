"""The size of a character that is too large to list."""

from ..._lie.bases import scaled_canonical
from ..._lie.linear import Vector
from ..._lie.systems import RootSystem


def dominant_weight_estimate(system: RootSystem, lam: Vector) -> int:
    """About how many dominant weights V(lam) has.

    This counts partitions below lam a part at a time. Prefixes whose last parts and sums are close
    are merged at their mean, and long ranges of parts are sampled.
    """
    scaled = scaled_canonical(system, lam)
    origin = scaled[-1] if system.family == "A" else 0
    doubled = [2 * (x - origin) // system.determinant for x in scaled]
    # The count of a large weight is a volume, which scales with the power `rank`.
    scale = max(doubled[0].bit_length() - 16, 0)
    shape = [abs(x) >> scale + 1 for x in doubled]
    boxes, allowed = sum(shape), 0
    grain = boxes // (100 if len(shape) * shape[0].bit_length() ** 2 < 5000 else 5) + 1
    prefixes = [(1, shape[0], 0)]
    for i, length in enumerate(shape):
        allowed += length
        merged: dict[tuple[int, int], Vector] = {}
        for count, last, used in prefixes:
            low = -((used - boxes) // (len(shape) - i)) if system.family == "A" else 0
            stop = min(last, allowed - used) + 1
            for start in range(low, stop, step := max((stop - low) // 12, 1)):
                width = min(step, stop - start)
                part, ways = start + width // 2, count * width
                coarse = max(part.bit_length() - 3, 0)
                key = part >> coarse << coarse, (used + part) // grain
                n, parts, sums = merged.get(key, (0, 0, 0))
                merged[key] = n + ways, parts + ways * part, sums + ways * (used + part)
        prefixes = [
            (n, (parts + n // 2) // n, (sums + n // 2) // n) for n, parts, sums in merged.values()
        ]
    # Type C keeps one parity of the sum. So does D, but its last part has two signs.
    count = sum(n for n, _, _ in prefixes) >> (system.family == "C")
    return max(count, 1) << scale * system.rank
