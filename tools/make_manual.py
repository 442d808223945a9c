#!/usr/bin/env python3
"""Writes docs/commands.md and the man page docs/lcse.1 from the program's --help."""
import argparse
import re
import subprocess
import sys
from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent / "docs"
NOTICE = "Made from --help by tools/make_manual.py; edit the help and run that."
STREAMS = "Results go to standard output, progress and warnings to standard error."
FILE_RULE = "Where FILE is left out, the one results file in the current directory is used."
STATUSES = {"0": "done", "1": "failure", "2": "bad usage or input", "3": "stopped early, and can be resumed"}
# An option, its value unless it is a flag, and its meaning with the lines that continue it.
OPTION = re.compile(r"^  ((?:-\w \[ \S+ \]|--\S+)(?: (?:arg|[^a-z\s]\S*))?)\s+(.*(?:\n {3,}.*)*)", re.MULTILINE)


def help_of(program: Path, *command: str) -> str:
    result = subprocess.run([program, *command, "--help"], check=True, stdout=subprocess.PIPE, encoding="utf-8")
    return "\n".join(line.rstrip() for line in result.stdout.strip().splitlines())


def command_helps(program: Path, overview: str) -> dict[str, str]:
    """The help of each command in the overview, and of the subcommands that those refer to."""
    helps = {}
    for line in overview.split("Usage:")[1].split("\n\n")[1].splitlines():
        name = line.split()[0]
        helps[name] = help_of(program, name)
        for word in re.findall(rf"'lcse\s+{name}\s+(\w+)\s+--help'", helps[name]):
            helps[f"{name} {word}"] = help_of(program, name, word)
    return helps


def markdown(overview: str, helps: dict[str, str]) -> str:
    parts = [f"# Commands\n\n<!-- {NOTICE} -->", f"```text\n{overview}\n```", f"{FILE_RULE}\n{STREAMS}"]
    parts.append("| exit status | meaning |\n|---|---|\n"
                 + "\n".join(f"| {status} | {meaning} |" for status, meaning in STATUSES.items()))
    parts += [f"## lcse {name}\n\n```text\n{text}\n```" for name, text in helps.items()]
    return "\n\n".join(parts) + "\n"


def roff(text: str) -> str:
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq").replace("^", r"\(ha")
    text = re.sub(r"[^\x00-\x7f]", lambda match: rf"\[u{ord(match[0]):04X}]", text)
    return re.sub(r"^\.", r"\\&.", text, flags=re.MULTILINE)


def roff_paragraph(paragraph: str) -> str:
    """Prose is filled, options become a list, and usage and examples keep their lines."""
    title, _, body = paragraph.partition("\n")
    if re.match(r" +-", body):
        options = OPTION.findall(body)
        items = [f".TP\n.B {roff(names)}\n{roff(' '.join(meaning.split()))}" for names, meaning in options]
        return "\n".join([f".PP\n{roff(title)}", *items])
    if title.startswith(("Usage:", "Example", " ")) or body.startswith(" "):
        return f".PP\n.nf\n{roff(paragraph)}\n.fi"
    return f".PP\n{roff(paragraph)}"


def roff_help(text: str) -> list[str]:
    return [roff_paragraph(paragraph.strip("\n")) for paragraph in text.split("\n\n")]


def man_page(overview: str, helps: dict[str, str]) -> str:
    title, _, rest = overview.split("\n\n", 2)
    lines = [f'.\\" {NOTICE}', '.TH LCSE 1 "" lcse "User Commands"', ".SH NAME", roff(title.replace(":", " -", 1)),
             ".SH SYNOPSIS", ".B lcse", ".I COMMAND", ".RI [ OPTIONS ]",
             ".SH DESCRIPTION", *roff_help(rest), ".PP", FILE_RULE, STREAMS, ".SH COMMANDS"]
    for name, text in helps.items():
        lines += [f".SS lcse {name}", *roff_help(text)]
    lines += [".SH EXIT STATUS", *(f".TP\n.B {status}\n{meaning}" for status, meaning in STATUSES.items())]
    lines += [".SH FILES", "Under the prefix of the installation, such as /usr:",
              ".TP\n.I share/lcse/jobs\nexample jobs", ".TP\n.I share/doc/lcse\nthe manual"]
    return "\n".join(lines) + "\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the lcse to ask, such as build/lcse")
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if a page is out of date")
    arguments = parser.parse_args()
    program = arguments.program.resolve()
    overview = help_of(program)
    helps = command_helps(program, overview)
    for path, text in {DOCS / "commands.md": markdown(overview, helps),
                       DOCS / "lcse.1": man_page(overview, helps)}.items():
        if not arguments.check:
            path.write_text(text, encoding="utf-8")
        elif not path.exists() or path.read_text(encoding="utf-8") != text:
            print(f"{path} is out of date; run tools/make_manual.py {program}", file=sys.stderr)
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
