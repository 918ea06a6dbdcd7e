#!/usr/bin/env python3
"""Fills corpus/TARGET from the project's tests, examples and docs."""

import hashlib
import re
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
LONGEST = 1200
ENDINGS = {"abnf": "abnf", "ebnf": "ebnf", "gbnf": "ebnf", "y": "yacc", "bnf": "bnf", "fa": "machine", "jff": "jff"}
# What comes before an item or a macro's braces, and whether the seed includes it.
OPENINGS = {
    "lexer": (r"#\[derive\([^)]*Lexer[^)]*\)\](?s:.*?)enum [^{]*\{", True),
    "recognizer": (r"recognizer! \{", False),
    "grammar": (r"grammar! \{", False),
}
# One for each lexer and grammar of `backends`, in its order.
TEXTS = [
    'int é語 = 1.5e3;|if (x<<=2) SeLect "a\\"→" /* * */ y... // z\n|/* "',
    "text {a|{b c} d}é {|}}",
    "ab|ababab 12. 1..xxyyz\n#if\n|abd",
    'using größe; transaction_safe_dynamic reinterpret_cast|static const int do_it(void) { /* if\n, */ return L"new, \\"" 1.5; }\n'
    "// for é\nwhile (defined(x)) restrict unsigned constexpr 語 😀 volatile;\n|typedef",
    "ab.,é,c",
    "a+(-a+())",
    "aabbac",
]


def add(target, seed):
    if len(seed) <= LONGEST:
        folder = HERE / "corpus" / target
        folder.mkdir(parents=True, exist_ok=True)
        (folder / hashlib.sha1(seed).hexdigest()).write_bytes(seed)


def closing_brace(text, start):
    depth = 1
    for piece in re.compile(r'r(#*)".*?"\1|"(?:[^"\\]|\\.)*"|[{}]', re.S).finditer(text, start):
        depth += {"{": 1, "}": -1}.get(piece[0], 0)
        if depth == 0:
            return piece.start()
    return len(text)


def add_macros(text):
    for target, (opening, is_kept) in OPENINGS.items():
        for found in re.finditer(opening, text):
            end = closing_brace(text, found.end())
            seed = text[found.start() : end + 1] if is_kept else text[found.end() : end]
            seed = re.sub(r"(?m)^ +(//.*\n)?", "", seed)
            for item in [seed] if is_kept else [seed, *seed.split("\n\n")]:
                add(target, item.encode())


names = subprocess.check_output(["git", "ls-files"], cwd=HERE.parent, text=True)
for path in (HERE.parent / name for name in names.splitlines()):
    if path.suffix[1:] in ENDINGS:
        add(ENDINGS[path.suffix[1:]], re.sub(rb">\s+<", b"><", path.read_bytes()))
    elif path.suffix in (".rs", ".md"):
        text = path.read_text()
        add_macros(text)
        for block in re.findall(r"(?s)```(?:abnf|bnf|ebnf|fa|text|yacc)\n(.*?)```", text):
            for target in ("abnf", "bnf", "ebnf", "machine", "yacc"):
                add(target, block.encode())
for subject, text in enumerate(TEXTS):
    for copies, chunk in ((20, 4), (120, 90), (255, 255)):
        add("backends", bytes([subject, copies, chunk, 200]) + text.encode())
add("jff", b"<structure><type>re</type><expression>(a+!)*b</expression></structure>")
