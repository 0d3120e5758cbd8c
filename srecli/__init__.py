"""Software reliability: can we ship, and if not, how much more testing?"""

__version__ = "0.1.0"
