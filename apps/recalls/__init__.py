"""What a standard out of tolerance, or a recalled CRM, means for the reports that used it."""
