"""Write a TeX formula as plain text, so that a search can find it and a snippet can show it."""

import re
import unicodedata
from collections import deque

from docutils.utils.math import tex2unichar

TOKEN = re.compile(r"\\(?:begin|end|tag)\{.*?\}|\\[A-Za-z]+|\\.|.", re.DOTALL)
KINDS = "mathalpha", "mathbin", "mathclose", "mathfence", "mathop", "mathopen", "mathord", "mathrel"
FUNCTIONS = "ln", "log", "exp", "sin", "cos", "tan", "tanh", "coth", "min", "max", "det"
FONT = re.compile(r"\\(math[a-z]+|text|boldsymbol|operatorname)")
SYMBOLS = {
    # The table has the italic forms of some letters, which few fonts can show.
    rf"\{name}": unicodedata.normalize("NFKC", sign) if kind == "mathalpha" else sign
    for kind in KINDS
    for name, sign in getattr(tex2unichar, kind).items()
}
SYMBOLS |= {rf"\{name}": f" {name} " for name in FUNCTIONS}
SYMBOLS |= dict.fromkeys([r"\,", r"\;", r"\ ", r"\\", r"\quad", r"\qquad", "&", "~"], " ")
SYMBOLS |= {r"\lvert": "|", r"\rvert": "|", r"\dots": "…", r"\hbar": "ħ", "-": "−", "'": "′"}
SCRIPTS = {
    "_": dict(zip("0123456789+−aehijklmnoprstx", "₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜₓ", strict=True)),
    "^": dict(zip("0123456789+−nxyz†*", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿˣʸᶻ†*", strict=True)),
}


def bracketed(text: str) -> str:
    return text if text.isalnum() or len(text) == 1 else f"({text})"


def argument(tokens: deque[str]) -> str:
    while tokens and tokens[0].isspace():
        tokens.popleft()
    return take(tokens).strip() if tokens else ""


def take(tokens: deque[str]) -> str:
    """Take one symbol, group or command with its arguments from the front, and return its text."""
    token = tokens.popleft()
    if token == "{":
        text = ""
        while tokens and tokens[0] != "}":
            text += take(tokens)
        if tokens:
            tokens.popleft()
        return text
    if token in SCRIPTS:
        text, small = argument(tokens), SCRIPTS[token]
        return "".join(map(small.get, text)) if set(text) <= set(small) else token + bracketed(text)
    if token in (r"\frac", r"\tfrac", r"\dfrac"):
        return f"{bracketed(argument(tokens))}/{bracketed(argument(tokens))}"
    if FONT.fullmatch(token):
        return argument(tokens)
    if token == r"\sqrt":
        return f"√{bracketed(argument(tokens))}"
    if token.startswith("\\") and token[1:] in tex2unichar.mathaccent:
        return argument(tokens) + tex2unichar.mathaccent[token[1:]]
    # Any other command chooses a size or a layout.
    return SYMBOLS.get(token, "" if token.startswith("\\") else token)


def plain(tex: str) -> str:
    """Return a formula in Unicode: "λ₂/2" for ``\\frac{\\lambda_2}{2}``."""
    tokens = deque(TOKEN.findall(re.sub(r"(\\lvert|\\langle) +", r"\1{}", tex)))
    text = ""
    while tokens:
        text += take(tokens)
    return " ".join(text.split())
