"""What `plot` draws. Only this package imports matplotlib."""
