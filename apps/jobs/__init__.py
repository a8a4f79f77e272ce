"""Background work: state, progress and recovery."""
