"""One timetable for several fields, each of which follows its own cycle or season."""
