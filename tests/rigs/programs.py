"""Finds a program that a test needs, or skips the test."""

import os
import shutil

import pytest


def program(name, package):
    found = shutil.which(name, path=os.pathsep.join([os.environ["PATH"], "/usr/sbin", "/usr/local/sbin"]))
    return found or pytest.skip(f"{name} is not installed; Debian has it in {package}.")
