"""The host that works on a file, with no spreadsheet program."""

from xlcalc.hosts.headless.host import HeadlessHost

__all__ = ["HeadlessHost"]
