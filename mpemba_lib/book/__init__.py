"""What the chapters share: tables, claims, figures and the slider.

It ships with the package so that a downloaded notebook runs.
"""

from .figures import as_inset, show, use_style
from .fits import log_slope
from .report import Check, Claim, always, claims, conventions, edited, fact, near, vanishes
from .sketches import arrow, jump, level_scheme, mark_crossing, note, state_box
from .slider import qubit_explorer
from .tables import number, small, table

__all__ = [
    "Check",
    "Claim",
    "always",
    "arrow",
    "as_inset",
    "claims",
    "conventions",
    "edited",
    "fact",
    "jump",
    "level_scheme",
    "log_slope",
    "mark_crossing",
    "near",
    "note",
    "number",
    "qubit_explorer",
    "show",
    "small",
    "state_box",
    "table",
    "use_style",
    "vanishes",
]
