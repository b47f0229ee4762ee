"""Many integers in one, so that one product serves them all: Kronecker substitution."""

import struct
from collections.abc import Iterable
from operator import add

from irredls.engine.rows import Rows


class Packing:
    """A column of integers as one integer, with a slot for each row.

    Sums and multiples of packed columns are packed too, as long as row i stays below 2^bits[i].
    """

    def __init__(self, bits: Iterable[int]) -> None:
        self._widths = [bit // 8 + 1 for bit in bits]
        # Half a slot is added to each entry, so that none is negative and borrows from the next.
        self._halves = [1 << 8 * width - 1 for width in self._widths]
        self._offset = self._joined(self._halves)

    def _joined(self, slots: Iterable[int]) -> int:
        return int.from_bytes(b"".join(map(int.to_bytes, slots, self._widths)))

    def pack(self, column: Iterable[int]) -> int:
        return self._joined(map(add, column, self._halves)) - self._offset

    def rows(self, columns: Iterable[int]) -> Rows:
        """
        >>> packing = Packing([7, 20])
        >>> a, b = packing.pack([1, -500]), packing.pack([-40, 3])
        >>> packing.rows([a, 3 * b - a])
        [[1, -121], [-500, 509]]
        """
        slots = struct.Struct("".join(f"{width}s" for width in self._widths))
        split = [slots.unpack((column + self._offset).to_bytes(slots.size)) for column in columns]
        return [
            [entry - half for entry in map(int.from_bytes, row)]
            for row, half in zip(zip(*split, strict=True), self._halves, strict=True)
        ]
