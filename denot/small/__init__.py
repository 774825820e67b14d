"""The two small languages of the course: the slides' `.let` and the exam's `.expr`."""
