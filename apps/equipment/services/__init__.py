"""State changes. Review and revision are in `apps.versions`."""
