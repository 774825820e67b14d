"""Two small languages beside APS: `.let` from the slides, and `.expr` from the 2009 exam."""
