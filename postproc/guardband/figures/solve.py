"""The figure of a job that has a [solve], in any study."""

from collections.abc import Iterator

from guardband.figures.canvas import Plot, legible, new_axes, use_log_x
from guardband.figures.overlay import Overlay


def plots(overlay: Overlay) -> Iterator[Plot]:
    solution = overlay.table("solution")
    if solution.empty:
        return
    trials = overlay.table("solve_trials")
    axes = new_axes(legible(solution["key"].iloc[0]), "Margin (dB)")
    curves = overlay.curves(trials)
    curves.draw(axes, "value", "margin_db")
    for style, rows in curves:
        axes.vlines(rows["value"], rows["margin_low_db"], rows["margin_high_db"], style["color"])
    axes.axhline(0, color="0.35", linewidth=0.8)
    for value in solution["value"].dropna().head(12):
        axes.plot(value, 0, "k*", markersize=12, label="just met", zorder=5)
    if 0 < 20 * trials["value"].min() <= trials["value"].max():
        use_log_x(axes)
    caption = "The margin at each value tried, with its interval. Below zero a limit is exceeded."
    yield Plot("solve", caption + curves.note, axes)
