"""The command line: options, files, processes and exit codes. It does no physics."""
