"""A budget as it was typed, and the way between that and a calculation document."""
