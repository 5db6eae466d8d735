"""One module for each command, each with a click command named `command`.

They import the server and the client inside their functions, so that a command's `--help` appears quickly.
"""
