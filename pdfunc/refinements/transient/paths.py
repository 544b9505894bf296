"""Shortest augmenting paths on lists: the single-root search, with mutation."""

from heapq import heappop, heappush

from pdfunc.core.exact import Exact
from pdfunc.offline.optimum import Optimum
from pdfunc.refinements.assignment import invert
from pdfunc.refinements.pricing import Core


class Paths:
    """A tight matching and feasible potentials, which `settle` improves in place."""

    def __init__(self, core: Core, start: Optimum, cap: Exact | None) -> None:
        self.core, self.cap = core, cap
        self.bands = list(core.first)
        self.depths = [0] * len(self.bands)
        self.mates, self.owners = list(start.mates), invert(start.mates, len(start.right))
        self.left, self.right = list(start.left), list(start.right)

    def optimum(self) -> Optimum:
        """Return the current matching and potentials."""
        return Optimum(self.mates, self.left, self.right)

    def settle(self, root: int) -> list[int] | None:
        """Match a row, or take some row to the cap. Failing both, return a Hall violator."""
        bands, owners, left, right, cap = self.bands, self.owners, self.left, self.right, self.cap
        width = len(right)
        keys: dict[int, Exact] = {}
        best_row: dict[int, int] = {}
        missed: dict[int, Exact] = {root: 0}
        # An entry past the columns stands for the next band of a row, and so loses ties.
        queue: list[tuple[Exact, int]] = []
        # The best ending so far: its key, its row, and its free column unless the row gives up.
        bound: Exact | float = float("inf")
        ending: tuple[Exact, int, int | None] | None = None
        row = root
        while True:
            columns, values, floor = bands[row]
            base = missed[row] - left[row]
            if cap is not None and base + cap < bound:
                bound = base + cap
                ending = bound, row, None
            for column, weight in zip(columns, values, strict=True):
                key = base + weight - right[column]
                if key < bound and (column not in keys or key < keys[column]):
                    keys[column], best_row[column] = key, row
                    if owners[column] is None:
                        bound, ending = key, (key, row, column)
                    else:
                        heappush(queue, (key, column))
            if floor is not None and base + floor < bound:
                heappush(queue, (base + floor, width + row))
            while queue and queue[0][0] < bound:
                key, entry = heappop(queue)
                if entry < width:
                    if key == keys[entry] and (partner := owners[entry]) is not None:
                        row, missed[partner] = partner, key
                        break
                elif len(missed) <= width:
                    row = entry - width
                    self._widen(row)
                    break
            else:
                break
        if ending is None:
            return sorted(missed)
        self._augment(missed, best_row, *ending)
        return None

    def _widen(self, row: int) -> None:
        self.depths[row] += 1
        self.bands[row] = self.core.band(row, self.depths[row])

    def _augment(
        self,
        missed: dict[int, Exact],
        best_row: dict[int, int],
        acc: Exact,
        row: int,
        column: int | None,
    ) -> None:
        mates = self.mates
        for even, joined in missed.items():
            self.left[even] += acc - joined
            if (odd := mates[even]) is not None:
                self.right[odd] -= acc - joined
        while True:
            if column is not None:
                self.owners[column] = row
            mates[row], column = column, mates[row]
            if column is None:
                return
            row = best_row[column]
