"""From the files of a day to the readings of each item."""
