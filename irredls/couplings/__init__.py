"""How each coupling lists and names its states."""
