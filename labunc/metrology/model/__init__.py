"""Measurement models: parsing, typesetting, evaluation and exact derivatives."""

from labunc.metrology.model.mathml import mathml, name_html, name_mathml
from labunc.metrology.model.names import Names, names

__all__ = ["Names", "mathml", "name_html", "name_mathml", "names"]
