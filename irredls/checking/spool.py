"""Keep the rows of a large table on disk, since they may come in any order."""

import marshal
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from irredls.checking.reading import SavedRow

_IN_MEMORY_BYTES = 1 << 23


class Rows(NamedTuple):
    """Some rows, as their bytes or as the place of these in a file."""

    size: int
    content: bytes | tuple[Path, int]

    def read(self) -> list[SavedRow]:
        data = self.content
        if not isinstance(data, bytes):
            with data[0].open("rb") as file:
                file.seek(data[1])
                data = file.read(self.size)
        rows: list[SavedRow] = marshal.loads(data)
        return rows


class Spool:
    def __init__(self) -> None:
        self.directory: TemporaryDirectory[str] | None = None
        self._held = 0

    def keep(self, rows: list[SavedRow]) -> Rows:
        data = marshal.dumps(rows)
        self._held += len(data)
        if self._held < _IN_MEMORY_BYTES:
            return Rows(len(data), data)
        self.directory = self.directory or TemporaryDirectory(prefix="irredls-")
        path = Path(self.directory.name) / "rows"
        with path.open("ab") as file:
            place = file.tell()
            file.write(data)
        return Rows(len(data), (path, place))


@contextmanager
def spooling() -> Iterator[Spool]:
    spool = Spool()
    try:
        yield spool
    finally:
        if spool.directory:
            spool.directory.cleanup()
