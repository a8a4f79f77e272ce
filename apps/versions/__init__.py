"""Draft, review and approval, shared by every record that goes through them."""
