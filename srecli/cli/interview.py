"""The questions that `init` asks at a terminal. They go to standard error, as progress does."""

import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import typer

from srecli import wording
from srecli.api.setting_up import Draft
from srecli.cli import streams
from srecli.cli.progress_bar import progress_bar
from srecli.data.guesses import Guess
from srecli.errors import InputError
from srecli.formats.advice import Unsettled
from srecli.render.document import Block, Bullets, Paragraph
from srecli.render.settings_text import RULE_KEYS
from srecli.render.terminal import Screen, to_text
from srecli.render.views.init import reading_blocks
from srecli.render.views.promise import choice_table

_HISTORIES = {
    "test": "A system under test",
    "release": "The reports against one version, before and after it shipped",
    "ongoing": "A live service, or continuing development",
}
_MOST_LEVELS = 3


def interviewed(draft: Draft) -> Draft:
    """Nothing is asked that an option has answered."""
    draft = _readable(draft)
    _show(reading_blocks(draft.data, draft.pulled))
    draft = _without_guesses(draft)
    if draft.data.origin.reports is not None:
        draft = _with_period(draft)
    if "history" not in draft.given:
        place = _choose("What are these failures from?", (), list(_HISTORIES.values()), "1")
        draft = draft.with_options(history=list(_HISTORIES)[place or 0])
    if not draft.given.keys() & RULE_KEYS:
        draft = _with_rc(draft)
        # By itself, a limit on the open faults would pass a test that has hardly begun.
        if "rc" in draft.given:
            draft = _with_open_limit(draft)
    return draft


def _readable(draft: Draft) -> Draft:
    """With an answer to each refusal that options can settle."""
    while True:
        try:
            with progress_bar():
                _ = draft.data
            return draft
        except Unsettled as refusal:
            draft = _answered(draft, refusal.guess, None)


def _without_guesses(draft: Draft) -> Draft:
    """Enter leaves a guess a guess: only an answer that was chosen may open the gate."""
    asked: set[tuple[str, tuple[str, ...]]] = set()
    while guesses := [g for g in draft.data.origin.guesses if (g.question, g.values) not in asked]:
        asked.add((guesses[0].question, guesses[0].values))
        # Like questions have their answers in one order, so that a habit picks no wrong one.
        answers = tuple(sorted(guesses[0].answers, key=lambda answer: answer.label))
        draft = _readable(_answered(draft, replace(guesses[0], answers=answers), "not sure"))
    return draft


def _answered(draft: Draft, guess: Guess, default: str | None) -> Draft:
    labels = [answer.label for answer in guess.answers]
    place = _choose(guess.question, guess.values, labels, default)
    return draft if place is None else draft.answered(guess.answers[place].options)


def _with_period(draft: Draft) -> Draft:
    calendar = draft.data.origin.calendar
    if calendar and "start" not in draft.given:
        default = f"with the first report, on {calendar.first}"
        draft = _asked_for(draft, "start", "When did testing begin?", default, _is_readable)
    if calendar and not draft.given.keys() & {"end", "until"}:
        question = "What is the last day that was tested and exported? Quiet days count too."
        draft = _asked_for(draft, "end", question, str(calendar.last), _is_readable)
    return draft


def _with_rc(draft: Draft) -> Draft:
    with progress_bar():
        promise = draft.decision.promise
        doubts = [Paragraph(f"Doubt: {doubt.message}") for doubt in promise.doubts]
        table = choice_table(promise)
    opening = Paragraph("The rule limits the failures still to come. These would pass today:")
    _show([opening, table, *doubts])
    ruled = draft
    if "life" not in draft.given:
        question = "Over how much use should failures count? Give it as 3mo or 1y."
        ruled = _asked_for(draft, "life", question, "for ever", _is_decidable)
    with progress_bar():
        promised = ruled.decision.promise.rc
    today = (
        "No limit would pass today."
        if promised is None
        else f"Today you could promise under {wording.number(promised)}."
    )
    question = (
        f"What is your limit? {today} Choose what your users can "
        "bear: the gate holds until testing has shown it."
    )
    return _asked_for(ruled, "rc", question, "decide later", _is_decidable)


def _with_open_limit(draft: Draft) -> Draft:
    faults, scale = draft.data.faults, draft.data.origin.severity_scale
    if faults is None:
        return draft
    limits: dict[str, str] = {}
    if scale:
        for count, level in enumerate(scale.levels[:-1][:_MOST_LEVELS], 1):
            levels, word = scale.levels[:count], scale.names.get(level, "")
            now = faults.open_count(levels, with_accepted=True)
            limit = f"{word if word.isalpha() else level}=0"
            limits[limit] = f"Those rated {scale.name(levels)} ({now:,g} now)"
    limits["0"] = f"Any open fault ({faults.open_count():,g} now)"
    question = "Which open faults must stop a release by themselves?"
    place = _choose(question, (), list(limits.values()), "none")
    return draft if place is None else draft.with_options(max_open=list(limits)[place])


def _is_readable(draft: Draft) -> object:
    return draft.data


def _is_decidable(draft: Draft) -> object:
    draft.require_valid_options()
    return draft.decision


def _asked_for(
    draft: Draft, option: str, question: str, default: str, trial: Callable[[Draft], object]
) -> Draft:
    """The value of an option, asked for again until `trial` raises no error with it."""
    _show([Paragraph(question)])
    while reply := _reply(default):
        answered = draft.with_options(**{option: reply})
        try:
            with progress_bar():
                trial(answered)
            return answered
        except InputError as error:
            streams.tell(str(error))
    return draft


def _choose(
    question: str, values: Sequence[str], labels: Sequence[str], default: str | None
) -> int | None:
    """The place of the answer; None for the default. Without one, an answer must be chosen."""
    _show([Bullets(values, question)])
    for number, label in enumerate(labels, 1):
        streams.tell(f"  {number}) {label}")
    numbers = [str(number) for number in range(1, len(labels) + 1)]
    while (reply := _reply(default)) not in numbers:
        if default and not reply:
            return None
        streams.tell(f"Type a number from 1 to {len(labels)}, or Ctrl-C to stop.")
    return numbers.index(reply)


def _reply(default: str | None) -> str:
    sys.stderr.write(f"[Enter: {default}] > " if default else "> ")
    sys.stderr.flush()
    line = sys.stdin.buffer.readline().decode(sys.stdin.encoding, "replace")
    if not line:
        streams.tell("Stopped: no settings were written.")
        raise typer.Abort
    return line.strip()


def _show(blocks: Iterable[Block]) -> None:
    screen = Screen(streams.width(sys.stderr), encoding=sys.stderr.encoding)
    sys.stderr.write(f"\n{to_text(blocks, screen)}")
    sys.stderr.flush()
