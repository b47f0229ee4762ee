"""What a job covers, whether it is affordable, and its blocks."""
