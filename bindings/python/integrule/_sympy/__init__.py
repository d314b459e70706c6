"""The stand-in for `sympy.integrate`. Only this package imports SymPy.

integral -> solver -> write, (the engine), read -> cases
"""
