"""The assessor's workspace."""
