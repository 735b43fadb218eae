"""The drop-in commands against the real fplll, and PARI output in the real gp."""

import os
import shutil
import subprocess

import isotrope
import pytest
import sympy


def tool(name, *arguments, text):
    # CI installs both tools, and must not pass without them.
    if not shutil.which(name) and not os.environ.get("CI"):
        pytest.skip(f"{name} is not installed")
    return subprocess.run([name, *arguments], input=text, capture_output=True, text=True, check=True).stdout


def matrices(output):
    return [sympy.Matrix(isotrope.parse(part + "]")) for part in output.split("\n]\n")[:-1]]


@pytest.mark.parametrize(
    "flags", [[], ["-of", "buv"], ["-a", "lll", "-d", "0.75", "-e", "0.55", "-of", "ub"]]
)
@pytest.mark.parametrize("basis", ["[[1 0 0][7 2 0][-20 8 5]]", "[[0 0][1 0][9 3]]", "[]"])
def test_the_output_is_fplll_s_to_the_byte_where_the_answer_is_unique(run, flags, basis):
    assert run("fplll", *flags, text=basis).stdout == tool("fplll", *flags, text=basis)


def test_a_generating_set_has_zero_rows_first_and_fplll_finds_nothing_to_do(run):
    basis = run("generate", "generators", "-n", 8, "--bits", 10).stdout
    reduced, transform, inverse = matrices(run("fplll", "-of", "buv", text=basis).stdout)
    assert transform * sympy.Matrix(isotrope.parse(basis)) == reduced and transform * inverse == sympy.eye(12)
    assert reduced[:4, :].is_zero_matrix and matrices(tool("fplll", text=basis))[0][:4, :].is_zero_matrix
    ours = run("fplll", text=run("generate", "qary", "-n", 40).stdout).stdout
    assert tool("fplll", text=ours) == ours


def test_links_act_as_the_tools_that_they_are_named_after(binary, tmp_path):
    (tmp_path / "in").write_text("[[1 0][7 2]]")
    for name in ["fplll", "flatter"]:
        (tmp_path / name).symlink_to(binary)
    assert subprocess.check_output(["./fplll", "in"], cwd=tmp_path) == b"[[1 0 ]\n[0 2 ]\n]\n"
    subprocess.run(["./flatter", "-rhf", "1.02", "in", "out"], cwd=tmp_path, check=True)
    assert (tmp_path / "out").read_text() == "[[1 0]\n[0 2]\n]\n"


def test_flatter_prints_profiles_to_standard_error(run):
    done = run("flatter", "-q", "-p", "-alpha", "0.1", text="[[1 0][7 2]]")
    assert done.stdout == "" and done.stderr.endswith("Output profile:\n0 1\n")


@pytest.mark.parametrize(
    "command",
    [
        "fplll -a bkz",
        "fplll -of s",
        "fplll -y",
        "fplll -e 0.4",
        "flatter -rhf 1.01",
        "flatter -alpha 0.01",
        "flatter -logcond",
    ],
)
def test_what_cannot_be_done_is_refused_by_name(run, command):
    assert command.split(" ", 1)[1] in run(*command.split(), text="[[1]]", status=2).stderr


@pytest.mark.parametrize("basis", ["[[1/2 3 0][4 -5 10^30]]", "[[3 4]]", "[[3][6]]", "[[7]]"])
def test_gp_reads_the_pari_format(run, basis):
    reduced = isotrope.reduce(basis).basis
    written = run("reduce", "--format", "pari", text=basis).stdout.strip()
    echoed = tool("gp", "-q", "-f", text=f"M = {written}; print(type(M), matsize(M)); print(M)").splitlines()
    assert echoed[0] == f"t_MAT[{len(reduced)}, {len(reduced[0])}]" and isotrope.parse(echoed[1]) == reduced
