"""Measurement uncertainty, decision rules and certificates for ISO/IEC 17025 laboratories."""

__version__ = "0.1.0"
