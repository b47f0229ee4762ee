"""The output formats. They know no command."""
