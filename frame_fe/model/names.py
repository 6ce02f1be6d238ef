"""Choosing nodes and members by name or pattern."""

import re
from collections.abc import Collection, Iterable
from functools import lru_cache

from section_lib.errors import InputError, suggestion

Names = str | Iterable[str]

_RANGE = re.compile(r"\[(\d{1,9})-(\d{1,9})\]")


def as_patterns(names: Names) -> tuple[str, ...]:
    patterns = (names,) if isinstance(names, str) or not isinstance(names, Iterable) else tuple(names)
    if not patterns or not all(isinstance(pattern, str) for pattern in patterns):
        raise InputError(f'{names!r} names nothing. Give a name, a pattern such as "B*", or a list of them.')
    return patterns


def select(names: Names, known: Collection[str], kind: str, what: str = "") -> list[str]:
    """Return each known name that matches, once. `*` is any text and `[a-b]` a range of integers.

    `what` names the argument in an error.
    """
    if what:
        try:
            return select(names, known, kind)
        except InputError as error:
            raise InputError(f"{what}: {error}") from None
    chosen: list[str] = []
    for pattern in as_patterns(names):
        matches = [pattern] if pattern in known else list(filter(_compile(pattern).fullmatch, known))
        if not matches:
            verb = "matches " if "*" in pattern or "[" in pattern else ""
            raise InputError(f'no {kind} {verb}"{pattern}". {suggestion(pattern, known)}')
        chosen = list(dict.fromkeys(chosen + matches)) if chosen else matches
    return chosen


def listing(names: Iterable[str], most: int = 6) -> str:
    """Return "A, B and C", cut short when there are many."""
    items = list(names)
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


@lru_cache(maxsize=512)
def _compile(pattern: str) -> re.Pattern[str]:
    first, *others = (_literal_and_ranges(part) for part in pattern.split("*"))
    # Atomic groups keep a pattern with many stars from backtracking for ever.
    middle = "".join(f"(?>.*?{part})" for part in others[:-1])
    return re.compile(first + middle + (f".*{others[-1]}" if others else ""), re.DOTALL)


def _literal_and_ranges(text: str) -> str:
    parts = _RANGE.split(text)
    expression = re.escape(parts[0])
    for low, high, literal in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        # A star beside a range must not take some of the integer's digits.
        before = "" if expression else r"(?<!\d)"
        after = re.escape(literal) if literal else r"(?!\d)"
        expression += f"{before}0*(?:{_integers(*sorted((int(low), int(high))))}){after}"
    return expression


def _integers(low: int, high: int) -> str:
    """Return an expression for the integers from low to high, in blocks such as 30-39 and 100-199."""
    blocks = []
    while low <= high:
        digits = 0
        while low and low % 10 ** (digits + 1) == 0 and low + 10 ** (digits + 1) - 1 <= high:
            digits += 1
        blocks.append(f"{low // 10**digits}" + r"\d" * digits)
        low += 10**digits
    return "|".join(reversed(blocks))
