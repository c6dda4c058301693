"""Installs the wheel on Windows and uses it as a user would: python try_windows.py WHEEL. Needs `node` on PATH."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

LIBRARY = """from typing_extensions import deprecated
def new(): ...
@deprecated("Use `new` instead.")
def old():
    return new()
"""
APP = b"import lib\r\nlib.old()\r\n"


def expect(what: str, actual: object, expected: object) -> None:
    if actual != expected:
        sys.exit(f"FAILED: {what}: expected {expected!r}, not {actual!r}")
    print(f"ok: {what}", flush=True)


def first_diagnostics(command: str, folder: Path, file: Path) -> list[str]:
    """Opens a file in the language server, with its drive written as VS Code writes it."""

    def uri(path: Path) -> str:
        return path.as_uri().replace(path.drive, f"{path.drive[0].lower()}%3A", 1)

    document = {"uri": uri(file), "languageId": "python", "version": 1, "text": APP.decode()}
    messages: list[dict[str, object]] = [
        {"id": 1, "method": "initialize", "params": {"processId": None, "rootUri": uri(folder), "capabilities": {}}},
        {"method": "textDocument/didOpen", "params": {"textDocument": document}},
    ]
    with subprocess.Popen([command, "server"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        assert server.stdin and server.stdout
        for message in messages:
            body = json.dumps({"jsonrpc": "2.0", **message}).encode()
            server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
            server.stdin.flush()
        while True:
            length = int(server.stdout.readline().split()[1])
            server.stdout.readline()
            reply = json.loads(server.stdout.read(length))
            if reply.get("method") == "textDocument/publishDiagnostics":
                server.stdin.close()
                server.wait()
                return [each["code"] for each in reply["params"]["diagnostics"]]


def try_in(scratch: Path, wheel: str) -> None:
    host, project = scratch / "Host", scratch / "My Café"
    subprocess.run([sys.executable, "-m", "venv", host], check=True)
    subprocess.run([host / "Scripts/python.exe", "-m", "pip", "install", "-q", "--no-index", wheel], check=True)
    command, app = str(host / "Scripts/sundown.exe"), project / "Shop/app.py"
    (project / ".git").mkdir(parents=True)
    app.parent.mkdir()
    app.write_bytes(APP)

    def check(*flags: str, cwd: Path | str = project) -> subprocess.CompletedProcess[str]:
        return subprocess.run([command, "check", *flags], cwd=cwd, capture_output=True, encoding="utf-8")

    def found(*flags: str, cwd: Path | str = project) -> list[str]:
        return [each["path"] for each in json.loads(check("--format", "json", *flags, cwd=cwd).stdout)["findings"]]

    (host / "Lib/site-packages/lib.py").write_text(LIBRARY)
    expect("the launcher's own environment and exit status", check().returncode, 1)
    (host / "Lib/site-packages/lib.py").unlink()
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", project / "venv"], check=True)
    (project / "venv/Lib/site-packages/lib.py").write_text(LIBRARY)
    one = ["Shop/app.py"]
    expect("venv\\Lib\\site-packages", found(), one)
    expect("--python with Scripts\\python.exe", found("--python", "venv\\Scripts\\python.exe"), one)
    expect("--python with an installed Python", found("--python", sys.executable), [])
    expect("a path in another letter case", found(str(app).upper()), one)
    expect("a working folder in another letter case", found(cwd=str(project).lower()), one)
    expect("--exclude with a backslash", check("--exclude", "Shop\\app.py").returncode, 2)
    expect("--force-exclude", found("--force-exclude", "Shop/app.py"), one)
    issues = json.loads(check("--format", "gitlab", cwd=app.parent).stdout)
    expect("paths from the repository's root", [each["location"]["path"] for each in issues], one)
    expect("the language server", first_diagnostics(command, project, app), ["deprecated"])
    check("--baseline", "known.json", "--update-baseline")
    app.rename(app.with_name("App.py"))
    expect("a baseline after a change of letter case", found("--baseline", "known.json"), [])
    check("--fix")
    expect("--fix with CRLF", app.read_bytes(), APP.replace(b"old", b"new"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CACHE_HOME"] = folder
        try_in(Path(folder).resolve(), sys.argv[1])
