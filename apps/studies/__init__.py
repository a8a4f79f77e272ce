"""Method studies and calibration curves, and the figures that budgets take from them."""
