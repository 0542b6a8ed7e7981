OF_FILES = {"table-read", "numeric-header", "left-out", "row-names", "transposed"}


def findings_of(fit):
    """All but the program's notes on the files that it read."""
    found = [one for one in fit.findings if one.code not in OF_FILES]
    return sorted((one.level, one.code, list(one.variables)) for one in found)
