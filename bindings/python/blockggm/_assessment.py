"""Whether the model fits."""

from ._answer import Answer


class Assessment(Answer):
    """Priors ranked by held-out rows, as `assess` gives them.

    `scores` has a row for each setting, by falling score.
    `edges` and `blocks` mark what survives.

    Attributes
    ----------
    best, best_command : str
        The setting to report, and the call that fits it. Of those within two standard errors of
        the highest score, it keeps the groups if any does, and then has the fewest edges.
    score, score_se, mcse : Series
        Each setting's held-out log density over that under independence, in nats a row, with its
        standard error over the rows and its Monte Carlo error.
    good : Series
        1 for the settings within three standard errors of the highest score.
    edge_survives, block_survives : DataFrame
        1 for the edges and links that every good setting selects. Only those count that have
        hidden factors if the best has, and otherwise lack them.
    findings : list of Finding
        Such as that the chains were too short to rank the best settings.
    """

    best: str | None = None
    best_command: str | None = None
