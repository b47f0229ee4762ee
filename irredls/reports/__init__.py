"""What each command prints, described once for all formats."""
