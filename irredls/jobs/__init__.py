"""One function for each command, from text to a report. The command line and Python both call them.

Each imports its own report, so that none pays for the others at start-up.
"""
