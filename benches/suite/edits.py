"""Edits that add no work, made to the text of any A0 program.

The new code depends on an input that is never set, so that the compiler cannot prove it dead and drop it.
"""

import re
from collections.abc import Callable
from pathlib import Path

UNSET = "edit_unset"
HEADERS = re.compile(r"(\s*((cap|budget|tools|rules|input|export)\s*\{[^}]*\}|import\s+as\s+\w+))*")
FUNCTION = re.compile(r"\bfn\s+\w+\s*\{\s*(?P<first>\w*)[^}]*\}\s*\{")
IMPORT = re.compile(r'^import\s+"([^"]+)"', re.MULTILINE)
PLAIN = re.compile(r'#.*|\br(#*)"[\s\S]*?"\1|"(\\.|[^"\\])*"')
IN_TEMPLATE = re.compile(r"\\.|\{\{|.", re.DOTALL)


def end_of_text(source: str, start: int) -> int | None:
    """Where the comment or string ends that begins here, if one does."""
    if not source.startswith('$"', start):
        plain = PLAIN.match(source, start)
        return plain.end() if plain else None
    at, depth = start + 2, 0
    while piece := IN_TEMPLATE.match(source, at):
        if depth and (inner := end_of_text(source, at)):
            at = inner
        elif piece[0] == '"':
            return piece.end()
        else:
            depth = max(0, depth + (piece[0] == "{") - (piece[0] == "}"))
            at = piece.end()
    raise ValueError(f"a string does not end: {source[start : start + 40]}")


def code(source: str) -> str:
    """The source with spaces in place of its comments and strings."""
    pieces, at = [], 0
    while at < len(source):
        end = end_of_text(source, at)
        pieces.append(" " * (end - at) if end else source[at])
        at = end or at + 1
    return "".join(pieces)


def split(source: str) -> tuple[str, str]:
    """The headers, and the statements."""
    headers = HEADERS.match(code(source))
    end = headers.end() if headers else 0
    return source[:end], source[end:]


def is_module(source: str) -> bool:
    return re.search(r"\bexport\s*\{", code(split(source)[0])) is not None


def with_unset_input(source: str) -> str:
    """The new input goes last, since `--input` sets the first."""
    headers, statements = split(source)
    found = re.search(r"\binput\s*\{[^}]*\w", code(headers))
    if not found:
        return f"{headers}\ninput {{ {UNSET} }}\n{statements}"
    return f"{source[: found.end()]}, {UNSET}{source[found.end() :]}"


def in_each_function(source: str, statement: Callable[[str], str]) -> str:
    """Starts each function with the statement for a condition that is never true."""
    functions, module = list(FUNCTION.finditer(code(source))), is_module(source)
    for function in reversed(functions):
        # A module sees no input, so its functions test their first argument.
        never = UNSET if not module else f'{function["first"] or "null"} == "{UNSET}"'
        source = f"{source[: function.end()]}\n{statement(never)}\n{source[function.end() :]}"
    return with_unset_input(source) if functions and not module else source


def add_try(source: str) -> str:
    if is_module(source):
        return source
    headers, statements = split(source)
    return f"{headers}\nreturn try {{\n{statements}\n}} catch {{ edit_error }} {{ return edit_error }}\n"


def add_asserts(source: str) -> str:
    return in_each_function(source, lambda never: f'assert {{ that: !({never}), msg: "this holds" }}')


def add_tool_calls(source: str) -> str:
    call = 'call? log.write { message: "this never runs" }'
    return in_each_function(source, lambda never: f"if ({never}) {{ return {call} }} else {{ return null }}")


def add_budget(source: str) -> str:
    if is_module(source):
        return source
    headers, statements = split(source)
    return f"{headers}\nbudget {{ timeMs: 3600000, maxIterations: 1000000000000 }}\n{statements}"


def add_overflow(source: str) -> str:
    """The last line multiplies whole numbers, and its second product does not fit 64 bits."""
    if is_module(source):
        return source
    depth = 0
    for token in re.finditer(r"[{}]|(?<!\.)\breturn\b", code(source)):
        depth += (token[0] == "{") - (token[0] == "}")
        if token[0] == "return" and depth == 0:
            bound = f"{source[: token.start()]}let edit_result ={source[token.end() :]}"
            product = f'len {{ in: {UNSET} ?? "overflow" }} * 3000000000 * 3000000000'
            return with_unset_input(f"{bound}\nreturn {product} > 0 ? edit_result : null\n")
    raise ValueError("the program has no `return`")


EDITS: dict[str, Callable[[str], str]] = {
    "try": add_try,
    "assert": add_asserts,
    "tool": add_tool_calls,
    "budget": add_budget,
    "overflow": add_overflow,
}


def write_edited(source: Path, copy: Path, edit: Callable[[str], str]) -> bool:
    """Writes an edited copy of a program and of the modules that it imports, and says whether any changed."""
    text = source.read_text(encoding="utf-8")
    edited = edit(text)
    copy.parent.mkdir(parents=True, exist_ok=True)
    copy.write_text(edited, encoding="utf-8")
    modules = [write_edited(source.parent / path, copy.parent / path, edit) for path in IMPORT.findall(text)]
    return edited != text or any(modules)
