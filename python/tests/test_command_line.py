"""The command line, as a user runs it."""

import json
import os
import pty
import resource
import signal
import subprocess
from xml.etree import ElementTree

import pytest

FORM = "[[44 25 45]\n[25 -78 47]\n[45 47 78]]"


@pytest.mark.parametrize(
    ("given", "reduced"),
    [
        ("[[1 0]\n[7 1]]", "[[1 0]\n[0 1]]"),
        ("[1,0;7,1]", "[1,0;0,1]"),
        ("a,b\n1,0\n7,1", "1,0\n0,1"),
        ("{{1,0},{7,1}}", "{{1, 0},\n {0, 1}}"),
        ("u^2 + 14*u*v + 50*v^2", "u^2 + v^2"),
    ],
)
def test_reduce_prints_only_the_matrix_in_the_format_that_it_read(run, given, reduced):
    assert run("reduce", text=given).stdout == reduced + "\n"


def test_each_result_checks_and_a_tampered_one_does_not(run, tmp_path):
    (tmp_path / "form").write_text(FORM)
    commands = [
        ["reduce"],
        ["reduce", "--gram"],
        ["reduce", "--form", "form"],
        ["solve", "--maximal"],
        ["diagonalize"],
        ["minimize"],
        ["info", "--local"],
        ["equivalent", "form"],
    ]
    for command in commands:
        result = run(*command, "form", "--format", "json").stdout
        assert result.count("\n") == 1 and run("check", "form", "-", text=result).stdout.startswith("ok")
    tampered = json.loads(run("reduce", "--gram", "form", "--format", "json").stdout)
    tampered["transform"][0][0] += "1"
    assert "not unimodular" in run("check", "form", "-", text=json.dumps(tampered), status=1).stdout


def test_results_stored_by_earlier_releases_still_check(run, root, tmp_path):
    stored = [
        json.loads(line) for line in (root / "python/tests/stored-results.jsonl").read_text().splitlines()
    ]
    assert len(stored) >= 10
    for case in stored:
        (tmp_path / "input").write_text(case["input"])
        run("check", "input", "-", text=json.dumps(case["result"]))


def test_bad_input_gets_status_2_and_its_place(run):
    assert "line 2, column 1" in run("reduce", text="[[1 2]\n[3]]", status=2).stderr
    assert "row 1, column 2" in run("reduce", "--gram", text="[[1 2][3 4]]", status=2).stderr
    assert "missing.txt" in run("solve", "missing.txt", status=2).stderr
    assert "limit" in run("reduce", text="[[1e9999999999]]", status=3).stderr


def test_an_indefinite_matrix_without_gram_gets_a_hint(run):
    assert "--gram" in run("reduce", text=FORM).stderr
    assert run("reduce", "--quiet", text=FORM).stderr == run("reduce", text="[[2 1][1 2]]").stderr == ""


def test_batch_keeps_the_order_and_marks_bad_lines(run):
    lines = [f"[[1 0][0 {-n}]]" for n in range(1, 200)]
    lines[50] = "[[1 2]"
    done = run("solve", "--batch", "--format", "json", text="\n".join(lines), status=2)
    answers = [json.loads(line) for line in done.stdout.splitlines()]
    assert "line 51" in answers.pop(50)["error"]
    assert [int(answer["vector"][0]) for answer in answers if answer["solvable"]] == list(range(1, 15))


def test_a_time_limit_leaves_a_basis_to_resume_from(run):
    basis = run("generate", "knapsack", "-n", 10, "--bits", 500).stdout
    stopped = run("reduce", "--time-limit", 0, text=basis, status=3)
    assert "partly reduced" in stopped.stderr
    assert run("reduce", text=stopped.stdout).stdout == run("reduce", text=basis).stdout


def test_an_unfinished_factorisation_prints_the_composite(run):
    p, q = 2**127 - 1, 2**521 - 1
    conic = f"x^2 - 2*y^2 - {p * q}*z^2"
    assert str(p * q) in run("solve", "--time-limit", 0.2, text=conic, status=3).stderr
    assert run("solve", "--factors", p, text=conic).stdout.startswith("[")


def test_a_terminal_shows_progress_and_ctrl_c_writes_what_there_is(run, binary, tmp_path):
    run("generate", "qary", "-n", 200, "--bits", 2000, "-o", "basis")
    ours, theirs = pty.openpty()
    environment = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(
        [binary, "reduce", "basis", "-o", "partial"], stderr=theirs, cwd=tmp_path, env=environment
    ) as process:
        os.close(theirs)
        shown = b""
        while b"reducing" not in shown:
            shown += os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
    assert process.returncode == 130
    assert (tmp_path / "partial").read_text().count("\n") == 200


def test_a_failed_write_leaves_the_old_file(run, binary, tmp_path):
    (tmp_path / "out").write_text("old")

    def limit_file_size():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    done = subprocess.run(
        [binary, "generate", "qary", "-o", "out"],
        cwd=tmp_path,
        preexec_fn=limit_file_size,
        capture_output=True,
    )
    assert done.returncode == 2 and b"cannot write" in done.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
    assert "cannot write" in run("generate", "qary", "-o", "/dev/full", status=2).stderr


def test_a_closed_pipe_is_no_error(binary):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([binary, "generate", "qary"], stdout=writing, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (0, b"")


def test_the_plot_and_the_transform_go_to_their_files(run, tmp_path):
    (tmp_path / "<a>&b").write_text("[[0 1 0][1 0 0][0 0 -5]]")
    run("reduce", "--gram", "<a>&b", "--plot", "plot.svg", "--transform", "u", "--algorithm", "joux")
    assert "<a>&b, reduced by joux" in "".join(ElementTree.parse(tmp_path / "plot.svg").getroot().itertext())
    assert (tmp_path / "u").read_text() == "[[1 0 0]\n[0 1 0]\n[0 0 1]]\n"


def test_completions_and_help(run):
    assert all("eisenstein" in run("completions", shell).stdout for shell in ["bash", "zsh", "fish"])
    assert "Examples:" in run("--help").stdout and "Examples:" in run("reduce", "--help").stdout
