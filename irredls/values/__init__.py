"""From typed text and files to the values of parameters."""
