#!/usr/bin/env python3
"""Runs clang-tidy on C++ files, a top-level folder at a time.

Nearly all of clang-tidy's time goes into library headers, so the sources of a folder are joined
into one file and pay for them once. They are pasted, not included, since some checks look only at
the main file. Findings are given their own file and line again.
"""

import argparse
import bisect
import json
import re
import shlex
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

# Highway includes such a file again by name, and a program has only one main(). R's and Python's
# headers define macros that other files must not see.
STANDS_ALONE = re.compile(
    r"foreach_target\.h|^int main\(|BENCHMARK_MAIN|PYBIND11_MODULE|R_init_", re.MULTILINE
)
# Joined files repeat their includes and declarations.
OFF_WHEN_JOINED = "-readability-redundant-declaration"


def preprocessor_flags(build: Path) -> list[str]:
    """Every include folder and definition of the build, so that any file can be parsed."""
    flags: dict[str, str] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = iter(shlex.split(entry["command"]))
        for word in words:
            flag = word + next(words) if word == "-isystem" else word
            if flag.startswith(("-I", "-isystem", "-idirafter", "-D")):
                flags.setdefault(flag.partition("=")[0], flag)
    return ["-std=c++20", "-fopenmp", *flags.values()]


def units_of(sources: list[Path]) -> list[list[Path]]:
    """The sets of files that are checked together, largest first."""
    units: dict[str, list[Path]] = {}
    for source in sources:
        alone = STANDS_ALONE.search(source.read_text(encoding="utf-8"))
        units.setdefault(str(source) if alone else source.parts[0], []).append(source)
    return sorted(units.values(), key=len, reverse=True)


def run_tidy(path: Path, flags: list[str], checks: str = "") -> tuple[bool, str]:
    command = ["clang-tidy", "--quiet", "--config-file=.clang-tidy", f"--checks={checks}"]
    result = subprocess.run(
        [*command, str(path), "--", *flags], capture_output=True, encoding="utf-8", check=False
    )
    return result.returncode == 0, result.stdout + (result.stderr if result.returncode else "")


def run_joined(unit: list[Path], flags: list[str], build: Path) -> tuple[bool, str]:
    joined = build.resolve() / "tidy" / f"{unit[0].parts[0]}.cpp"
    joined.parent.mkdir(exist_ok=True)
    starts, text = [], ""
    for source in unit:
        starts.append(text.count("\n"))
        text += source.read_text(encoding="utf-8") + "\n"
    joined.write_text(text, encoding="utf-8")

    def original_place(match: re.Match[str]) -> str:
        index = bisect.bisect_left(starts, int(match[1])) - 1
        return f"{unit[index]}:{int(match[1]) - starts[index]}"

    passed, output = run_tidy(joined, flags, OFF_WHEN_JOINED)
    return passed, re.sub(re.escape(str(joined)) + r":(\d+)", original_place, output)


def check(unit: list[Path], flags: list[str], build: Path) -> bool:
    start = time.monotonic()
    passed, output = run_joined(unit, flags, build) if len(unit) > 1 else run_tidy(unit[0], flags)
    name = unit[0] if len(unit) == 1 else f"{unit[0].parts[0]} ({len(unit)} files)"
    verdict = "clean" if passed else "FAILED"
    print(f"{output}{name}: {verdict} in {time.monotonic() - start:.0f} s", flush=True)
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"), help="a configured build")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("files", type=Path, nargs="+", help="relative to the top of the checkout")
    arguments = parser.parse_args()
    flags = preprocessor_flags(arguments.build)
    units = units_of([file for file in arguments.files if file.suffix == ".cpp"])
    with ThreadPoolExecutor(arguments.jobs) as pool:
        passed = list(pool.map(lambda unit: check(unit, flags, arguments.build), units))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
