"""A refusal names an option only if reading with it succeeds, and says what that gives."""

import pytest
from advice_audit import audit

from srecli import InputError
from srecli.formats import reader
from srecli.options import DataOptions

EITHER_KIND = "1 6\n2 1\n3 4\n"


def test_each_choice_says_what_it_gives(read):
    with pytest.raises(InputError) as raised:
        read(EITHER_KIND)
    assert raised.value.remedy == (
        "With --kind counts: 11 failures in 3 time units. "
        "With --kind times: 3 failures in 11 time units"
    )


def test_a_choice_that_fails_is_not_named(read):
    with pytest.raises(InputError) as raised:
        read(EITHER_KIND, until=2, after=1, as_times=True, interval=0.5)
    assert "--kind counts" not in raised.value.remedy
    assert "--kind times" in raised.value.remedy


def test_one_answer_may_need_a_second(read):
    with pytest.raises(
        InputError, match=r"--date-column Updated --day-first, though .*: 2 failures in 2"
    ):
        read("id,Updated\n1,01/03/2025\n2,02/03/2025\n")


def test_a_fault_that_stops_every_choice_is_named_instead(read):
    with pytest.raises(InputError, match="line 3: the date in column 'Created' is empty"):
        read("id,Created\n1,01/03/2025\n2,\n3,02/03/2025\n")


def test_standard_input_is_read_only_once(cli):
    ran = cli("ingest", "-", stdin="n\ttbf\n1\t1,234\n2\t2,500\n")
    assert (ran.code, "--decimal point: 2 failures in 3,734" in " ".join(ran.err.split())) == (
        2,
        True,
    )


@pytest.mark.parametrize(
    ("remedy", "fault"),
    [
        ("With --kind counts: 12 failures in 3 time units", "the advice gives 11"),
        ("With --columns gap: 3 failures in 11 time units", "the advice fails"),
        ("Name the roles with --columns", "not tried"),
    ],
)
def test_the_audit_of_every_refusal_finds_bad_advice(write, remedy, fault):
    path = str(write(EITHER_KIND))
    with pytest.raises(AssertionError, match=fault):
        audit(
            InputError("unclear", remedy),
            lambda own: reader.read_groups(path, own, None),
            DataOptions(),
        )
