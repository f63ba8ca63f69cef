"""The tools of the course. notes/notes.mk runs them from the top of the checkout."""
