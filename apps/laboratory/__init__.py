"""The laboratory's profile, report numbering and accredited scope."""
