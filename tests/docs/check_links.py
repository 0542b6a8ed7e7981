#!/usr/bin/env python3
"""Checks that the relative links and anchors of README.md and the pages of docs/ resolve.

    check_links.py SOURCE_FOLDER
"""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote, urlsplit

FENCED_CODE = re.compile(r"^```.*?^```", re.MULTILINE | re.DOTALL)
INLINE_CODE = re.compile(r"`[^`\n]*`")
HEADING = re.compile(r"^#{1,6} +(.+)$", re.MULTILINE)
# The text of a link may run over lines, so only its end is matched.
LINK_TARGET = re.compile(r"\]\(([^)\s]+)[^)]*\)")


def prose(page: Path) -> str:
    """The page with its fenced code blanked, so that lines keep their numbers."""
    text = page.read_text(encoding="utf-8")
    return FENCED_CODE.sub(lambda code: "\n" * code[0].count("\n"), text)


def anchors(page: Path) -> set[str]:
    """The anchors that GitHub gives the page's headings. A repeated one gains -1, -2, ..."""
    names = Counter(
        re.sub(r"[^\w\- ]", "", LINK_TARGET.sub("", heading).strip().lower()).replace(" ", "-")
        for heading in HEADING.findall(prose(page)))
    return {f"{name}-{k}" if k else name for name, uses in names.items() for k in range(uses)}


def broken_links(page: Path) -> Iterator[tuple[int, str]]:
    """Yields the line of each broken link, and what is wrong with it."""
    text = INLINE_CODE.sub("", prose(page))
    for link in LINK_TARGET.finditer(text):
        url = urlsplit(link[1])
        if url.scheme or url.netloc:
            continue
        line = text.count("\n", 0, link.start()) + 1
        target = page.parent / unquote(url.path) if url.path else page
        if not target.exists():
            yield line, f"{link[1]}: no such file"
        elif url.fragment and target.suffix == ".md":
            if unquote(url.fragment) not in anchors(target):
                yield line, f"{link[1]}: no such heading"


def main(source: Path) -> int:
    pages = [source / "README.md", *sorted(source.glob("docs/**/*.md"))]
    faults = [f"{page.relative_to(source)}:{line}: {fault}"
              for page in pages for line, fault in broken_links(page)]
    print("\n".join(faults) or f"The links of all {len(pages)} pages resolve.")
    return 1 if faults else 0


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1])))
