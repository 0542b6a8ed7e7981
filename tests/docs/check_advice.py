#!/usr/bin/env python3
"""Checks that a test follows each remedy about data, and each setting that the remedy names.

    check_advice.py SOURCE_FOLDER
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

from check_findings import CODE, QUOTED_CODE, TAKES_CODE, texts

TESTS = "tests/drivers/input"
# The way from a table to a graph. Findings elsewhere are about jobs, studies and stored results.
FOLDERS = ("core/", "io/table/", "drivers/input/")
BESIDE_THE_WAY = ("core/api/", "core/assess/", "core/base/", "core/compare/", "core/posterior/",
                  "core/request/assessment.", "core/request/options.", "core/simulation/",
                  "drivers/input/data_folder.", "drivers/input/study_data.")
# Codes, or a code and one of its settings, whose advice has no graph to lead to.
EXEMPT = {
    "the request is malformed, whatever the data": {
        "bad-setting", "bad-usage", "bad-type", "unknown-option", "wrong-sampler", "needs-rows",
        "empty-table"},
    "the posterior stays the same": {"unused-setting", "no-draws", "target-missed"},
    "it is about data frames, and the packages' tests follow it": {"not-numeric transpose"},
    "no graph fits singular data": {"singular-data"},
    "it is about the machine or the build": {"bad-file", "too-large"},
}
LITERAL = re.compile(r'"(?:[^"\\\n]|\\.)*"|\'(?:[^\'\\\n]|\\.)\'')
COMMENT = re.compile(rf"({LITERAL.pattern})|//.*")
SETTING = re.compile(f"`({CODE})[`=]")


def arguments(text: str, start: int) -> tuple[list[str], int]:
    """Those of the call that opens just before `start`, and where it ends."""
    found, depth = [""], 0
    for token in re.compile(f"{LITERAL.pattern}|.", re.DOTALL).finditer(text, start):
        depth += (token[0] in "([{") - (token[0] in ")]}")
        if depth < 0:
            return [part.strip() for part in found], token.end()
        if token[0] == "," and depth == 0:
            found.append("")
        else:
            found[-1] += token[0]
    return found, len(text)


def settings_in(text: str) -> set[str]:
    return set(SETTING.findall(re.sub(r'"\s+"', "", text)))


def remedies(text: str) -> Iterator[tuple[set[str], str]]:
    """Each setting that a file advises, or "" for any remedy, with the codes it may go with."""
    text = COMMENT.sub(lambda match: match[1] or "", text)
    own = set(TAKES_CODE.findall(text)) - {"Refusal"}
    names = "|".join({"note", "warning", "doubt", "finding", "Refusal", *own})
    codes: set[str] = set()
    rest, end = "", 0
    for call in re.finditer(rf'\b({names})(?: \w+)?\(\s*(?="{CODE}",)', text):
        parts, stop = arguments(text, call.end())
        code = parts[0].strip('"')
        codes.add(code)
        rest, end = rest + text[end:call.start()], stop
        remedy = parts[3:4] if call[1] in own else parts[2:3]
        if remedy and remedy[0] not in ('""', "{}"):
            yield {code}, ""
        yield from (({code}, setting) for setting in settings_in(",".join(parts)))
    # These reach their finding through a variable.
    yield from ((codes, setting) for setting in settings_in(rest + text[end:]))


def followed(source: Path) -> set[tuple[str, str]]:
    """The code of each call of follow(), with "" and with the options that it adds or withdraws."""
    pairs = set()
    for path in (source / TESTS).glob("*.cpp"):
        text = path.read_text(encoding="utf-8")
        for call in re.finditer(r'\bfollow\(\s*(?=")', text):
            parts, _ = arguments(text, call.end())
            options = re.findall(f"--({CODE})", " ".join(parts[2:]))
            pairs |= {(QUOTED_CODE.findall(parts[0])[0], name) for name in ["", *options]}
    return pairs


def main(source: Path) -> int:
    tested = followed(source)
    exempt = set().union(*EXEMPT.values())
    faults = set()
    for path, text in texts(source, ".cpp", ".hpp").items():
        if not path.as_posix().startswith(FOLDERS) or path.as_posix().startswith(BESIDE_THE_WAY):
            continue
        for codes, setting in remedies(text):
            if any(code in exempt or f"{code} {setting}" in exempt or (code, setting) in tested
                   for code in codes or {code for code, _ in tested}):
                continue
            advice = f"`{setting}`" if setting else "the remedy"
            faults.add(f"{path}: no test in {TESTS} follows {advice} of {', '.join(sorted(codes))}")
    print("\n".join(sorted(faults)) or f"Tests follow the advice of {len(dict(tested))} findings.")
    return 1 if faults else 0


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1])))
