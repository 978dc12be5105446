"""`explorer.html`: a sweep or a design chart as one page, which opens offline. Its own files are in `assets/`."""

from pgstudy.report.explorer.page import explorer_html

__all__ = ["explorer_html"]
