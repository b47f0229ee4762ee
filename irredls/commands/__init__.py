"""One module for each command, from text to a report. The command line and Python call them."""
