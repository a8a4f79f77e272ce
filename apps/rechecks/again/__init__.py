"""Each kind of frozen record, computed again from what was typed into it.

Like is compared with like: the records and settings are those that it was approved with.
"""
