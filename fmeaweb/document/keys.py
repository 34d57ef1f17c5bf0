"""Keys for new rows."""

from collections.abc import Container, Iterator
from itertools import count


def free_keys(prefix: str, taken: Container[str], first: int = 1) -> Iterator[str]:
    return (key for number in count(first) if (key := f"{prefix}{number}") not in taken)
