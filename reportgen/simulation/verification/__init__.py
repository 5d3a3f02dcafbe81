"""Following a printed timetable, which alone gives the figures and verdicts that users see."""
