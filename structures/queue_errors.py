"""How every built-in queue refuses a call that breaks a precondition of the protocol."""

from reprlib import repr as brief

from structures.order import Incomparable, incomparable


def already_queued(key: object) -> ValueError:
    """Explain that `insert` was given a present key."""
    return ValueError(f"cannot insert the key {brief(key)}: it is in the queue already")


def not_a_decrease(key: object, old: object, new: object) -> ValueError:
    """Explain that `decrease_key` was given a greater priority."""
    return ValueError(
        f"cannot decrease the key {brief(key)} from {brief(old)} to the greater {brief(new)}"
    )


def unordered_entry(key: object, priority: object, error: Exception) -> Incomparable:
    """Explain that a new entry could not be compared with those in the queue."""
    return incomparable(f"the key {brief(key)} with the priority {brief(priority)}", error)
