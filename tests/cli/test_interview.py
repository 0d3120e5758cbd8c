"""The questions of `init`, answered on a real pseudo-terminal. The exports are simulated."""

import os

import pytest
from terminal import Terminal
from test_init import DECIDE, RULE, export, one_more, reports, settings
from trackers import day

pytestmark = pytest.mark.usefixtures("cli")
ALL_BUT_THE_READING = *RULE, "--end", day(179), "--history", "test"


def bugs(rows):
    return [row | {"Type": "Bug"} for row in rows]


def test_a_newcomer_is_led_to_a_rule_and_may_slip_on_the_way(cli):
    export(bugs(one_more(Priority="High")))
    with Terminal("init", "bugs.csv", "-m", "nhpp") as terminal:
        assert "'Created': the date found" in terminal.answer("When did testing begin?", day(0))
        terminal.answer("the last day that was tested", "next week")
        terminal.answer("no clear date", day(179))
        terminal.answer("What are these failures from?", "7")
        terminal.answer("Type a number from 1 to 3", "2")
        assert "80% sure" in terminal.answer("Over how much use", "1y")
        terminal.answer("Today you could promise under", "lots")
        terminal.answer("cannot be 'lots'", "20")
        terminal.choose("Which open faults must stop", r"Highest/High \(1 now\)")
        code, shown = terminal.ended()
    assert (code, f"srecli decide --end {day(179)}" in shown) == (0, True)
    wanted = {"start": day(0), "history": "release", "life": "1y", "rc": 20, "max_open": "High=0"}
    assert (settings().items() >= wanted.items(), "end" in settings()) == (True, False)
    assert cli(*DECIDE).code == 1


def test_enter_alone_writes_no_rule_that_could_open_the_gate(cli):
    export(bugs(reports()))
    with Terminal("init", "bugs.csv", "-m", "nhpp") as terminal:
        while terminal.read().endswith("> "):
            terminal.type("\n")
        assert terminal.process.wait() == 0
    assert cli(*DECIDE).code == 3


def test_the_end_of_the_input_stops_it_and_nothing_is_written():
    export(bugs(reports()))
    with Terminal("init", "bugs.csv") as terminal:
        terminal.read()
        terminal.type("\x04")
        code, shown = terminal.ended()
    assert (code, "no settings were written" in shown, os.listdir()) == (130, True, ["bugs.csv"])


@pytest.mark.parametrize("words", [ALL_BUT_THE_READING, ["--no-input"]])
def test_what_the_options_answer_is_not_asked(words):
    export(bugs(reports()))
    with Terminal("init", "bugs.csv", *words) as terminal:
        assert terminal.ended()[0] == 0


@pytest.mark.parametrize(("answer", "code"), [("open", 1), ("closed", 0), (None, 3)])
def test_a_guess_is_asked_about_and_only_an_answer_opens_the_gate(cli, answer, code):
    export(bugs(one_more(Status="QA Rejected", Resolved=day(50))))
    with Terminal("init", "bugs.csv", *ALL_BUT_THE_READING) as terminal:
        if answer:
            assert "1 report" in terminal.choose("'QA Rejected' open or closed?", answer)
        else:
            terminal.answer("'QA Rejected' open or closed?", "")
        assert terminal.ended()[0] == 0
    assert cli(*DECIDE).code == code


def test_the_types_are_shown_and_the_choice_is_kept():
    export(reports())
    with Terminal("init", "bugs.csv", *ALL_BUT_THE_READING) as terminal:
        assert "- Task" in terminal.choose("Which values of 'Type' are failures?", "only Bug")
        assert terminal.ended()[0] == 0
    assert settings()["where"] == ["Type=Bug"]


def test_a_refusal_that_an_option_settles_is_a_question_without_a_default(cli, write):
    write(
        "Key,Created\n" + "".join(f"A-{n},0{n}/0{n % 3 + 1}/2025\n" for n in range(1, 10)),
        "bugs.csv",
    )
    assert cli("init", "bugs.csv").code == 2
    with Terminal(
        "init",
        "bugs.csv",
        "--rc",
        5,
        "--history",
        "test",
        "--end",
        "2025-12-01",
        "--start",
        "2025-01-01",
    ) as terminal:
        terminal.answer("--month-first", "")
        terminal.answer("Type a number", "1")
        assert terminal.ended()[0] == 0
    assert (settings()["day_first"], cli("ingest").code) == (True, 0)
