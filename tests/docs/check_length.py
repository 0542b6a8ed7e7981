#!/usr/bin/env python3
"""Checks that the guide stays short enough to read through. Words are counted as by `wc -w`.

    check_length.py SOURCE_FOLDER
"""

import sys
from pathlib import Path

LIMIT = 12_000


def main(source: Path) -> int:
    words = {page.name: len(page.read_text(encoding="utf-8").split())
             for page in sorted(source.glob("docs/guide/*.md"))}
    for name, count in words.items():
        print(f"{count:6} {name}")
    total = sum(words.values())
    print(f"{total:6} in all, which must be under {LIMIT}")
    return 0 if 0 < total < LIMIT else 1


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1])))
