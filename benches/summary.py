"""Turns the costs that `compare` measures into its table, and what it says beneath."""

import statistics
from dataclasses import dataclass
from typing import Callable, Optional

from measuring import Cost

# Less than these is noise, so a figure is raised to them.
LEAST_SECONDS = 0.001
LEAST_MEGABYTES = 1.0

STATISTICS: dict[str, Callable[[list[float]], float]] = {
    "Geometric mean": statistics.geometric_mean,
    "Median": statistics.median,
    "Worst": max,
}
NO_RATIO = "none"


def over_best(values: list[float]) -> float:
    """The first system's figure over the best of the others'."""
    return values[0] / min(values[1:])


@dataclass(frozen=True)
class Row:
    name: str
    # For each system, above its own empty program.
    seconds: list[float]
    megabytes: list[float]
    # For each system, with nothing subtracted.
    peaks: list[float]

    @staticmethod
    def above(start_up: list[Cost], name: str, costs: list[Cost]) -> "Row":
        pairs = list(zip(costs, start_up))
        return Row(
            name,
            [max(cost.seconds - empty.seconds, LEAST_SECONDS) for cost, empty in pairs],
            [max(cost.megabytes - empty.megabytes, LEAST_MEGABYTES) for cost, empty in pairs],
            [cost.megabytes for cost in costs],
        )

    def time_ratio(self) -> float:
        return over_best(self.seconds)

    def loses(self) -> bool:
        """Goes by the figure in the table, so that the two cannot disagree."""
        return round(self.time_ratio(), 2) > 1

    def memory_ratio(self) -> Optional[float]:
        """A ratio to noise, or of it, would only measure `LEAST_MEGABYTES`."""
        return None if min(self.megabytes) == LEAST_MEGABYTES else over_best(self.megabytes)

    def extra_megabytes(self) -> float:
        return self.megabytes[0] - min(self.megabytes[1:])

    def cells(self) -> list[str]:
        times = [f"{seconds:.3f}" for seconds in self.seconds]
        sizes = [size_cell(megabytes) for megabytes in self.megabytes]
        if len(self.seconds) > 1:
            ratio = self.memory_ratio()
            times.append(f"{self.time_ratio():.2f}")
            sizes.append(NO_RATIO if ratio is None else f"{ratio:.2f}")
        return [self.name, *times, *sizes]


def size_cell(megabytes: float) -> str:
    return f"≤{megabytes:g}" if round(megabytes, 6) == LEAST_MEGABYTES else f"{megabytes:.1f}"


def memory_ratios(rows: list[Row]) -> list[float]:
    return [ratio for row in rows if (ratio := row.memory_ratio()) is not None]


def summary_rows(rows: list[Row]) -> list[list[str]]:
    """Each statistic is of one column, so a ratio here is not that of the figures beside it."""
    lines = []
    for title, statistic in STATISTICS.items():
        times = [f"{statistic(list(column)):.3f}" for column in zip(*(row.seconds for row in rows))]
        sizes = [size_cell(statistic(list(column))) for column in zip(*(row.megabytes for row in rows))]
        if len(times) > 1:
            ratios = memory_ratios(rows)
            times.append(f"{statistic([row.time_ratio() for row in rows]):.2f}")
            sizes.append(f"{statistic(ratios):.2f}" if ratios else NO_RATIO)
        lines.append([f"**{title} of {len(rows)}**", *times, *sizes])
    return lines


def described(ratios: list[float]) -> str:
    return ", ".join(f"{title.lower()} {statistic(ratios):.2f}" for title, statistic in STATISTICS.items())


def findings(rows: list[Row]) -> list[str]:
    losses = sorted(filter(Row.loses, rows), key=Row.time_ratio, reverse=True)
    listed = ", ".join(f"`{row.name}` {row.time_ratio():.2f}" for row in losses) or "none"
    extras = [row.extra_megabytes() for row in rows]
    more, less = sum(extra > LEAST_MEGABYTES for extra in extras), sum(extra < -LEAST_MEGABYTES for extra in extras)
    return [
        f"Time ratios above 1, {len(losses)} of {len(rows)}: {listed}.",
        f"{len(memory_ratios(rows))} of {len(rows)} rows have a memory ratio: in the others, "
        f"some system is within {LEAST_MEGABYTES:g} MB of its empty program.",
        f"Above the empty programs, Leveret takes more memory in {more} rows, less in {less}, and about the same in "
        f"{len(rows) - more - less}. The difference: median {statistics.median(extras):+.1f} MB, worst {max(extras):+.1f} MB.",
        f"The ratio of peak memory with nothing subtracted: {described([over_best(row.peaks) for row in rows])}.",
    ]
