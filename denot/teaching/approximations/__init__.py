"""The table of ⊥, F(⊥), F²(⊥), … for a recursive function."""
