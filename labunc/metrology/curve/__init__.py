"""Calibration curves by least squares (GUM H.3; ISO/TS 28037; ISO 6143)."""

from labunc.metrology.curve.document import Curve
from labunc.metrology.curve.fit import Estimate, Fit
from labunc.metrology.curve.least_squares import fit_curve
from labunc.metrology.curve.result import CurveResult, calculate, evaluate

__all__ = ["Curve", "CurveResult", "Estimate", "Fit", "calculate", "evaluate", "fit_curve"]
