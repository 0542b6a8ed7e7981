from typing import Any

version: str

# An argument is None, a bool, float, str or bytes, a list as (items, names), or a matrix as
# (array, row names, column names). A table is (rows, columns, column names, row names).
def run(
    command: str, arguments: tuple[Any, ...], table: tuple[Any, ...], image: bytes, listener: Any
) -> dict[str, Any]: ...
