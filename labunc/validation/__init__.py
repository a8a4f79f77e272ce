"""Worked examples, and their comparison with this installation (ISO/IEC 17025 7.11.2)."""
