"""Tables of conventions and observed facts, each with its source."""
