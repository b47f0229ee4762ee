"""A cache that costs one dictionary look-up, for the innermost loops."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")

_CAPACITY = 1 << 18


class Memo(dict[Key, Value]):
    """`memo[key]` is `compute(key)`. It starts afresh when full, which bounds its memory."""

    def __init__(self, compute: Callable[[Key], Value]) -> None:
        self._compute = compute

    def __missing__(self, key: Key) -> Value:
        if len(self) >= _CAPACITY:
            self.clear()
        value = self[key] = self._compute(key)
        return value
