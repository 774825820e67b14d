"""`denot grade`: testing a whole class, and what its teacher and each student read of it."""
