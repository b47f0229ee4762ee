"""`verify`: an exact check of saved tables.

It shares with the solver the parser, the counts, the list of genealogies and the conventions'
tables. Its operators and its linear algebra are its own.
"""
