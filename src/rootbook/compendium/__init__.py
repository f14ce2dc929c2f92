"""What the notebooks use to judge claims and to show things. It is not a public interface."""

from .display import figure, say, sliders, table
from .ledger import DATA, claim
from .style import BLUE, COLOUR, GREEN, GREY, ORANGE, PURPLE, RED, subplots

__all__ = [
    "BLUE", "COLOUR", "DATA", "GREEN", "GREY", "ORANGE", "PURPLE", "RED",
    "claim", "figure", "say", "sliders", "subplots", "table",
]  # fmt: skip
