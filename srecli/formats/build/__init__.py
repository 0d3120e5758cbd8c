"""Stage 4, from columns with roles, and the calendar, to failure data and its account."""
