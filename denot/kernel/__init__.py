"""What any language is made of: fixpoints, maps, variants, forms and rules."""
