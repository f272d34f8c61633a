"""Event trees and fuzzy probabilities, solved on top of `railrel.systems`.

`solving.solve_risk` is the way in.
"""
