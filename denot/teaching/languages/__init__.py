"""How each language is derived and calculated: APS, `.let` and `.expr`."""
