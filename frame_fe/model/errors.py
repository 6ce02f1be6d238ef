"""Errors that carry more than a message."""

from collections.abc import Sequence

from section_lib.errors import InputError as InputError


class UnstableFrame(InputError):
    """A frame that moves without deforming. `members` are those that rise or fall."""

    def __init__(self, movement: str, members: Sequence[str] = (), cure: str = "") -> None:
        super().__init__(movement, members, cure)
        self.movement, self.members, self.cure = movement, members, cure

    def __str__(self) -> str:
        return f"The frame is a mechanism before loading: {self.movement}. {self.cure}".strip()
