"""What a user may do."""

from typing import Literal, get_args

Role = Literal["viewer", "engineer", "administrator"]
ROLES: tuple[Role, ...] = get_args(Role)
"""Each may do all that the one before it may."""


def covers(held: Role, needed: Role) -> bool:
    return ROLES.index(held) >= ROLES.index(needed)
