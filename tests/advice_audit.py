"""The audit that every refusal in every test goes through: its advice must work as it says.

It knows only the message, as the user does, and reads the file again with the options in it.
"""

import re
from dataclasses import fields

from srecli import InputError
from srecli.formats.reader import WHOLE
from srecli.options import DataOptions

VALUE = r"""'[^']*'|"[^"]*"|[^-\s][^\s:]*?(?=,? |:)"""
OPTION = re.compile(rf"--([a-z-]+)(?: (?!and without)({VALUE}))?")
ADVICE = re.compile(
    rf"(?:^|(?<=\. ))With(?P<given>(?: --[a-z-]+(?: (?!and without)(?:{VALUE}))?)*)"
    r"(?:(?: and with)?out(?P<dropped>(?: (?:and )?--[a-z-]+)+))?(?:, .*?)??"
    r": (?P<failures>[\d,.e+-]+) failures? in ",
    re.DOTALL,
)
# These take what only the user has, so nothing can be tried: more files, or a fact about the test.
UNTRIABLE = {"--pool", "--start", "--end", "--quiet-time", "--unit", "--ksloc"}


def options_in(advice):
    changes = {}
    for name, value in OPTION.findall(advice["given"] + ":"):
        value = value[1:-1] if value[:1] in ("'", '"') else value or True
        changes[name.replace("-", "_")] = int(value) if name == "table" else value
    dropped = re.findall(r"--([a-z-]+)", advice["dropped"] or "")
    return changes | {name.replace("-", "_"): None for name in dropped}


def audit(error, read_again, options):
    for advice in ADVICE.finditer(error.remedy):
        try:
            changes = options_in(advice)
            grouping = [changes.pop("group_by")] if "group_by" in changes else []
            groups = read_again(options.changed(changes), *grouping).values()
        except InputError as second:
            raise AssertionError(f"the advice fails: {error} Then: {second}") from None
        failures = sum(data.failures for data in groups if not isinstance(data, InputError))
        assert f"{failures:,.10g}" == advice["failures"], f"the advice gives {failures}: {error}"
    own = {
        field.name for field in fields(DataOptions) if getattr(options, field.name) != field.default
    }
    allowed = UNTRIABLE | {f"--{name.replace('_', '-')}" for name in own}
    # How coarse a history past the limits may be made is the user's choice too.
    allowed |= {"--interval"} if "limit" in error.cause else set()
    reading = {f"--{field.name.replace('_', '-')}" for field in fields(DataOptions)}
    named = set(re.findall(r"--[a-z][a-z-]+", ADVICE.sub("", error.remedy)))
    assert not named & reading - allowed, f"advice that was not tried: {error}"


def audited(read_groups):
    def read(sources, options, group_by, **more):
        def check(error):
            if "-" not in ([sources] if isinstance(sources, str) else sources):
                audit(error, lambda other, by=group_by: read_groups(sources, other, by), options)

        try:
            groups = read_groups(sources, options, group_by, **more)
        except InputError as error:
            check(error)
            raise
        if group_by is None and isinstance(groups[WHOLE], InputError):
            check(groups[WHOLE])
        return groups

    return read
