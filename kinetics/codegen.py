"""Prints the source of `kinetics/formulas.py`, made from the SymPy equations.

To write the file: python -m kinetics.codegen > kinetics/formulas.py
"""

import sympy as sp
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.pycode import PythonCodePrinter

from kinetics.equations import CONSTANTS, FORMULAS, Formula, argument

_HEADER = '''"""Generated from equations.py by `python -m kinetics.codegen`. Do not edit."""

# ruff: noqa: E501
# fmt: off
import math

from kinetics.jit import compiled, power
'''


class _Printer(PythonCodePrinter):
    """Prints powers in the forms that compile to the cheapest code."""

    def _print_Pow(self, expr: sp.Pow, rational: bool = False) -> str:
        base = self.parenthesize(expr.base, PRECEDENCE["Pow"], strict=False)
        if expr.exp.is_Integer:
            return f"{base}**{expr.exp}" if expr.exp > 0 else f"(1/{base}**{-expr.exp})"
        if expr.exp == sp.Rational(3, 2):
            return f"({base}*math.sqrt({base}))"
        return f"power({self._print(expr.base)}, {self._print(sp.N(expr.exp, 17))})"

    def _print_Symbol(self, expr: sp.Symbol) -> str:
        return repr(CONSTANTS[expr]) if expr in CONSTANTS else argument(expr)


def _function(formula: Formula) -> str:
    arguments = ", ".join(f"{argument(symbol)}: float" for symbol in formula.arguments)
    printer = _Printer()
    body = [f"{argument(symbol)} = {printer.doprint(value)}" for symbol, value in formula.where]
    lines = [f'"""{formula.summary}"""', *body, f"return {printer.doprint(formula.expression)}"]
    head = f"\n\n@compiled\ndef {formula.name}({arguments}) -> float:\n"
    return head + "".join(f"    {line}\n" for line in lines)


def source() -> str:
    return _HEADER + "".join(map(_function, FORMULAS))


if __name__ == "__main__":
    print(source(), end="")
