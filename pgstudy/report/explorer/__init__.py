"""`explorer.html`: a sweep or a design chart as one page, which opens offline. Its own files are in `assets/`."""

from pgstudy.report.explorer.page import FILE_NAME, explorer_html

__all__ = ["FILE_NAME", "explorer_html"]
