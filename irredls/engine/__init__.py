"""Term counts and highest-weight states, in integers. It knows no format."""
