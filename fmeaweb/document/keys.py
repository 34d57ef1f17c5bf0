"""Keys for new rows."""

from collections.abc import Iterator
from itertools import count


def free_keys(prefix: str, taken: set[str]) -> Iterator[str]:
    return (key for n in count(1) if (key := f"{prefix}{n}") not in taken)
