#!/usr/bin/env python3
"""Checks that docs/reference/findings.md lists the codes that the source raises, and no others.

    check_findings.py SOURCE_FOLDER
"""

import ast
import re
import sys
from collections.abc import Iterator
from pathlib import Path

PAGE = "docs/reference/findings.md"
FOLDERS = ("core", "io", "drivers", "experiments", "bindings")
CODE = r"[a-z][a-z0-9]*(?:-[a-z0-9]+)*"
QUOTED_CODE = re.compile(f'"({CODE})"')
# A C++ function or lambda that takes a code first, as Refusal, note, warning and doubt do.
TAKES_CODE = re.compile(r"(\w+)(?: = \[[^]]*\])?\(\s*(?:const )?(?:std::string\w*&?|char\*) code\b")
AFTER_LEVEL = re.compile(f'Level::k\\w+,\\s*"({CODE})",')
R_CODE = re.compile(f'\\bcode = "({CODE})"')


def texts(source: Path, *suffixes: str) -> dict[Path, str]:
    return {path.relative_to(source): path.read_text(encoding="utf-8")
            for folder in FOLDERS for path in sorted((source / folder).rglob("*"))
            if path.suffix in suffixes and "tests" not in path.relative_to(source).parts}


def cpp_codes(source: Path) -> Iterator[tuple[str, Path]]:
    """The literals in the first argument of every function that takes a code."""
    files = texts(source, ".cpp", ".hpp")
    shared = {name for path, text in files.items() if path.suffix == ".hpp"
              for name in TAKES_CODE.findall(text)}
    for path, text in files.items():
        names = "|".join({"finding", *shared, *TAKES_CODE.findall(text)})
        yield from ((code, path) for code in AFTER_LEVEL.findall(text))
        for argument in re.findall(rf'\b(?:{names})(?: \w+)?[({{]([^,;()]*"),', text):
            yield from ((code, path) for code in QUOTED_CODE.findall(argument))


def python_codes(source: Path) -> Iterator[tuple[str, Path]]:
    """The second argument of the package's errors and findings."""
    for path, text in texts(source, ".py").items():
        for call in ast.walk(ast.parse(text)):
            if (isinstance(call, ast.Call) and len(call.args) > 1
                    and re.fullmatch(r"Finding|\w+Error", ast.unparse(call.func))
                    and isinstance(code := call.args[1], ast.Constant)):
                yield str(code.value), path


def r_codes(source: Path) -> Iterator[tuple[str, Path]]:
    for path, text in texts(source, ".R").items():
        yield from ((code, path) for code in R_CODE.findall(text))


def listed_codes(source: Path) -> set[str]:
    """Those in the first column of the page's tables."""
    cells = re.findall(r"^\|([^|]*)\|", (source / PAGE).read_text(encoding="utf-8"), re.MULTILINE)
    return set(re.findall(f"`({CODE})`", " ".join(cells)))


def main(source: Path) -> int:
    raised = dict([*r_codes(source), *python_codes(source), *cpp_codes(source)])
    listed = listed_codes(source)
    faults = [f"{raised[code]}: {code} is not listed in {PAGE}"
              for code in sorted(raised.keys() - listed)]
    # A code may reach its finding through a variable, so here any literal will do.
    quoted = {code for text in texts(source, ".cpp", ".hpp", ".py", ".R").values()
              for code in QUOTED_CODE.findall(text)}
    faults += [f"{PAGE}: {code} is not in the source" for code in sorted(listed - quoted)]
    print("\n".join(faults) or f"All {len(listed)} codes are listed.")
    return 1 if faults else 0


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1])))
