"""The controls of a form. `templates/controls.html` draws each with the macro that it names."""

from app.forms.controls.base import OMITTED, Control, Reading, State, join
from app.forms.controls.groups import Block, Choice, Rows, Switch
from app.forms.controls.values import Constant, Document, Hidden, Number, Text, Tick, Words

__all__ = [
    "OMITTED",
    "Block",
    "Choice",
    "Constant",
    "Control",
    "Document",
    "Hidden",
    "Number",
    "Reading",
    "Rows",
    "State",
    "Switch",
    "Text",
    "Tick",
    "Words",
    "join",
]
