"""The nouns that every other package uses."""
