"""The Python interface. Each function makes the report of its command, and returns plain values."""
