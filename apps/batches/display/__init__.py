"""What the pages of a batch show."""
