"""Runs brote-cli as a script would."""
import csv
import io
import os
import shlex
import subprocess


def run(line, status=0, **environment):
    done = subprocess.run([os.environ["BROTE_CLI"], *shlex.split(line)], capture_output=True, text=True,
                          env={**os.environ, "LC_ALL": "C.UTF-8", "LANGUAGE": "en", **environment})
    assert done.returncode == status, (line, done.returncode, done.stderr)
    return done


def rows(line):
    return list(csv.DictReader(io.StringIO(run(line).stdout)))


def close(got, want, tolerance=1e-9):
    assert abs(float(got) - want) <= tolerance * abs(want), (got, want)
