import pytest

from pdfunc import InvalidInput
from pdfunc.online.log import Log


@pytest.mark.parametrize("resumed", [0, 5])
def test_every_version_and_its_fork_agree_with_a_list(resumed):
    entries = [(f"label {number}", number or None) for number in range(150)]
    logs = {resumed: Log.of(entries[:resumed])}
    for size in range(resumed, len(entries)):
        logs[size + 1] = logs[size].add(*entries[size])
    for size, log in logs.items():
        assert log.add("fork", 0).history() == (*entries[:size], ("fork", 0))
        assert len(log) == size
        assert len(log.level.tables) <= 3 * size.bit_length() + 1
        for label, entry in entries[:size:7]:
            assert log.entry(label) == entry
            with pytest.raises(InvalidInput, match="has arrived before"):
                log.add(label, 0)


class Counted:
    """A label whose hashes all collide, so that every table that takes it in compares it."""

    comparisons = 0

    def __hash__(self):
        return 0

    def __eq__(self, other):
        Counted.comparisons += 1
        return self is other


def test_forks_do_not_repeat_the_merges_of_old_arrivals():
    log = Log.of(())
    for number in range(300):
        log = log.add(Counted() if number < 100 else number, None)
        if number > 120:
            log.add("first fork", None).add("further", None)
            before = Counted.comparisons
            log.add("second fork", None).add("further", None)
            assert Counted.comparisons == before
