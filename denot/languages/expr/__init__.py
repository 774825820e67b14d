"""The expressions of the exam of 29 April 2009: E_A and E_B, where Err is a result."""
