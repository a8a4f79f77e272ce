"""Where a budget's inputs come from, and what a report thereby rests on."""
