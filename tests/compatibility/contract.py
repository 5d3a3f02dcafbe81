"""What a release promises to programs and to stored files, as lists of lines.

A later release may add lines and may lose none. To record a release, install it and run

    python tests/compatibility/contract.py FOLDER

where FOLDER holds a `project/`, a `json-commands.toml` and perhaps a copy of the release's `examples/`.
Only the public commands and names are used, so any release can answer.
"""

import contextlib
import dataclasses
import inspect
import json
import re
import shlex
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

import reportgen

JSON_TYPES = {dict: "object", list: "array", str: "string", bool: "boolean", int: "number", float: "number"}
# Which of these a site has depends on what the planner finds.
ALTERNATIVE_PLANS = re.compile(r"/moves-\d+/")
RESULT_FILES = {
    "result": "*/result.json",
    "farm": "farms/*/result.json",
}


def key_paths(value, path):
    """Yield the path of every key, and again with its type unless it is null."""
    yield path
    if value is not None:
        yield f"{path}: {JSON_TYPES[type(value)]}"
    if isinstance(value, dict):
        for key, item in value.items():
            yield from key_paths(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from key_paths(item, f"{path}[]")


def schema_keys(schema, definitions, path):
    """Yield the path of every key in a JSON Schema, and each word that it offers as a choice."""
    if "$ref" in schema:
        yield from schema_keys(definitions[schema["$ref"].rpartition("/")[2]], definitions, path)
    for choice in schema.get("enum", ()):
        yield f"{path} = {json.dumps(choice)}"
    for option in schema.get("anyOf", ()):
        yield from schema_keys(option, definitions, path)
    if "items" in schema:
        yield from schema_keys(schema["items"], definitions, f"{path}[]")
    for key, part in schema.get("properties", {}).items():
        yield f"{path}.{key}"
        yield from schema_keys(part, definitions, f"{path}.{key}")


def input_keys(output_of):
    for name, flags in (("scenario", ()), ("site", ("--site",))):
        schema = json.loads(output_of("schema", *flags))
        yield from schema_keys(schema, schema["$defs"], name)


def output_keys(output_of, release, site):
    for name, pattern in RESULT_FILES.items():
        for file in site.glob(pattern):
            yield from key_paths(json.loads(file.read_bytes()), name)
    json_commands = tomllib.loads((release / "json-commands.toml").read_text(encoding="utf-8"))
    for name, arguments in json_commands.items():
        with contextlib.chdir(release / "project" / "scenarios"):
            printed = output_of(*shlex.split(arguments), "--json")
        yield from key_paths(json.loads(printed), name)


def site_files(site):
    for file in site.rglob("[!.]*"):
        if file.is_file():
            yield ALTERNATIVE_PLANS.sub("/moves-N/", file.relative_to(site).as_posix())


def example_files(site):
    """Leave out the alternative plans, since a better planner may find none for some example."""
    return (name for name in site_files(site) if "/moves-N/" not in name)


def flags(output_of, *command):
    """Yield each spelling of each flag in a command's help, with VALUE after one that takes a value."""
    for names, value in re.findall(r"(?m)^  (-[\w-]+(?:, -[\w-]+)*)( \S)?", output_of(*command, "--help")):
        for name in names.split(", "):
            yield " ".join(("reportgen", *command, name, "VALUE" if value else "")).strip()


def commands(output_of):
    yield from flags(output_of)
    for name in re.findall(r"(?m)^  (\w+)  ", output_of("--help").partition("Commands:")[2]):
        yield from flags(output_of, name)


def python_api():
    for name in reportgen.__all__:
        yield name
        if inspect.isfunction(function := getattr(reportgen, name)):
            for place, parameter in enumerate(inspect.signature(function).parameters.values()):
                kind = parameter.kind.description
                if parameter.kind != parameter.KEYWORD_ONLY:
                    kind += f" at {place}"
                yield f"{name}({parameter.replace(annotation=parameter.empty)}): {kind}"
    try:
        reportgen.check("no such folder")
    except reportgen.InputError as error:
        yield from (f"InputError.faults[].{field.name}" for field in dataclasses.fields(error.faults[0]))


def record(folder):
    def output_of(*arguments):
        command = [sys.executable, "-m", "reportgen", *map(str, arguments)]
        return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout

    def save(name, lines):
        (folder / f"{name}.txt").write_text("\n".join(sorted(set(lines))) + "\n", encoding="utf-8")

    save("input-keys", input_keys(output_of))
    save("commands", commands(output_of))
    save("python-api", python_api())
    with tempfile.TemporaryDirectory() as site:
        output_of("build", folder / "project", "--out", site)
        save("output-keys", output_keys(output_of, folder, Path(site)))
        save("site-files", site_files(Path(site)))
    if (folder / "examples").exists():
        with tempfile.TemporaryDirectory() as site:
            output_of("build", "--examples", "--out", site)
            save("example-files", example_files(Path(site)))


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve())
