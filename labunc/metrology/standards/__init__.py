"""What a measurement standard's certificates and its maker's specification give at a point."""

from labunc.metrology.standards.bands import Band, Bands
from labunc.metrology.standards.calibration import Calibration, Meaning
from labunc.metrology.standards.drift import Observation, Trend, drift_limit
from labunc.metrology.standards.figures import Figure, Point
from labunc.metrology.standards.points import CertifiedPoint, PointTable
from labunc.metrology.standards.sets import Member, MemberSet

__all__ = [
    "Band",
    "Bands",
    "Calibration",
    "CertifiedPoint",
    "Figure",
    "Meaning",
    "Member",
    "MemberSet",
    "Observation",
    "Point",
    "PointTable",
    "Trend",
    "drift_limit",
]
