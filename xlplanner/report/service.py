"""The service level: the share of the demand that is delivered on time."""

from xlplanner.report.summary import Figure


def service_figure(level: float) -> Figure:
    """With enough decimals that a small shortage does not show as 100%."""
    decimals = next((count for count in range(1, 7) if round(100 * level, count) < 100), 1)
    return Figure("Service level", level, f"0.{'0' * decimals}%", "of the demand is delivered on time")


def service_words(level: float) -> str:
    """They complete "The plan ..."."""
    share = "all" if level == 1 else f"{min(round(level * 100, 1), 99.9):g}% of the"
    return f"meets {share} demand on time"
