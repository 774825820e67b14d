"""The languages that the commands take: APS, the slides' `.let` and the exam's `.expr`."""
