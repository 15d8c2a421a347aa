"""Formulas in place of numbers. See docs/formulas.md and docs/chambers.md."""
