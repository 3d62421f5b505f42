"""Numerical methods, with arrays in and arrays out.

Bases, the blocks of a generator, eigenmodes, propagation, the steady state and entropies.
"""
