"""Notations, views and formats. They know no command."""
