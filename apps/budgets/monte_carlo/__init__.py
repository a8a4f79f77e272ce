"""Monte Carlo runs on a budget, and what their check means for its approval."""
