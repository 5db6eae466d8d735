"""Class lists: the names and teams in whatever file a teacher has.

The readers take over a megabyte, so the server imports `reading` and `pasted` only when it is given a list.
"""
