"""Hostile inputs at the default limits, and how the cost of honest ones grows.

Usage: limits.py DEFERENT [hostile | growth], where DEFERENT is the built command. It fails if a promise is not kept.
"""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from process import Run, run

SECONDS, KILOBYTES = 10, 2 << 20
# Ten times the job may cost this many times as much, since a larger one fits the caches less well.
MOST_GROWTH = 20


def nested(before: str, after: str) -> str:
    return before * 10**5 + "1" + after * 10**5


def ones(between: str, count: int) -> str:
    return between.join(["1"] * count)


def lines(line: str, count: int) -> str:
    """`K` counts the lines from 1, and `J` is one less."""
    return "".join(line.replace("K", str(k + 1)).replace("J", str(k)) + "\n" for k in range(count))


def fold(step: str, start: str, count: int) -> str:
    return f"fold(function(a, k) {step}, {start}, [1:1:{count}].toArray())"


MUST_WORK = {
    "ptolemy": [ones("+", 10**5), "{" + ones(",", 10**6) + "}"],
    "mworks": [ones("+", 10**5), "[" + ones(",", 10**6) + "]"],
    "spice": [ones("+", 10**5), "compose q values " + ones(" ", 10**6)],
    "ftm": ["(" + ones(" + ", 10**5) + ")", "{" + ones(" ", 10**6) + "}"],
}
MAY_BE_REFUSED = {
    "ptolemy": [
        nested("(", ")"),
        nested("{", "}"),
        "f = function(g) g(g)\nf(f)",
        's = "eval(s)"\neval(s)',
        "f = function(n:int, g) n < 1 ? 1 : g(n - 1, g) + g(n - 1, g)\nf(80, f)",
        "repeat(2000000000, 1.0)",
        "repeat(20000000, 0.1)",
        "[1:1:2000000000]",
        's = "ab"\n' + lines("s = s + s", 60),
        "s = {1}\n" + lines("s = {s, s}", 60),
        *(f"{base}^{power}" for base in ("2", "2.0", "[1.0]", "(1 + i)") for power in (9 * 10**8, 2 * 10**9)),
        "fix(1.0, 1000000000, 4)",
        "fix(1.5, 100000000, 4) * fix(1.5, 100000000, 4)",
        "fix(1.5, 10000000, 4)",
        'format("%1000000000s", {1})',
        '"' + "a" * 48 + r'!".matches("(a+)+\\1b")',
        '"a".matches("((a{1000}){1000}){1000}")',
        *(
            fold(f'"ab".repeat({size}).replaceAll("{pattern}", "").length()', "0", 10**6)
            for pattern in (
                ".*z|a",
                "(?=.*z)a",
                "((?=.*$).)*",
                r"(.+)\\1z",
                "[ab]*a[ab]{900}c",
                r"\\pL{20}",
                "a",
            )
            for size in (1, 10**3, 10**6)
        ),
        "x = " + fold("{a}", "0", 10**5) + "\nx == x",
        *(
            f"r = {fold('{a = a, b = a}', '1', depth)}\n" + fold("(k > 0 ? r : r).length()", "0", 10**6)
            for depth in (13, 18, 22)
        ),
        r'"a".matches("(?i)[" + "\\p{Any}".repeat(400) + "]")',
        "inverse(random(5000, 5000))(0, 0)",
        "sort(random(50000000))(0)",
        fold(fold('sin(a) + "x".length()', "a", 10**5), "0.0", 10**5),
        fold(fold('eval("1")', "a", 10**5), "0", 10**5),
    ],
    "mworks": [
        nested("(", ")"),
        nested("[", "]"),
        "%define f(x) f(x)\nvar x = f(1)",
        "%define a0 = 1\n" + lines("%define aK = aJ + aJ", 60) + "var x = a60",
        "[1:2000000000]",
        "var s = 'ab'\n" + lines("s = s + s", 60),
        "var s = [1]\n" + lines("s = [s, s]", 60),
        "var s = [1]\n" + lines("s = [s]", 10**5) + "s == s",
        "%define huge = [1:1000000]\nvar d = {huge: 1}\n" + lines("d[1] = K", 10**5),
        "%define huge = [1:1000000]\nvar k = huge\nvar d = {}\n" + lines("d[k] = K", 10**5),
        "%define huge = [1:1000000]\nvar a = huge\n" + lines("a[J] = K", 10**5),
        "%define empty = {}\nvar d = empty\n" + lines("d[K] = K", 10**5),
        "pow(2, 2000000000)",
        "format('%1000000000d', 1)",
        "format('%.1000000000f', 1.0)",
    ],
    "spice": [
        nested("(", ")"),
        "define f(x) f(x) + 1\nf(1)",
        "define f0(x) x\n" + lines("define fK(x) fJ(x) + fJ(x)", 60) + "f60(1)",
        "vector(1e10)",
        "vector(2e7)",
        "unitvec(1e9)",
        "print col " + ones(" ", 2000) + " vector(100000)",
        "mean(sin(vector(1e8)))",
        "2^2000000000",
        "compose q start=0 stop=1e12 step=1",
        "let " + "a = mean(sin(vector(2e7))) " * 1000,
        "set numdgt=1000000000\n1/3",
    ],
    "ftm": [
        nested("(", ")"),
        nested("{", "}"),
        "(new fmat 2000000000 2000000000)",
        "(new fmat 100000 100000)",
        ones(" ", 3 * 10**7),
        "(print (new fmat 15000 15000))",
        "(new fmat 15000 15000)",
        "(pow 2 2000000000)",
        "var s = ab\n" + lines("($s = (cat $s $s))", 60),
        "var s = {1}\n" + lines("($s = {$s $s})", 60),
        "var s = {1}\n" + lines("($s = {$s})", 10**5) + "($s == $s)",
    ],
}

# A job's name, its language, its usual size, and its script for a size.
JOBS: list[tuple[str, str, int, Callable[[int], str]]] = [
    ("an array by fold and append", "ptolemy", 10**5, lambda n: fold("a.append({k})", "{}", n)),
    ("an array of strings by fold", "ptolemy", 10**5, lambda n: fold('a.append({"x" + k})', "{}", n)),
    ("an array by fold and concatenate", "ptolemy", 10**5, lambda n: fold("concatenate(a, {k})", "{0}", n)),
    ("a string by fold", "ptolemy", 10**5, lambda n: fold('a + "x"', '""', n)),
    ("a flat sum", "ptolemy", 10**5, lambda n: ones("+", n)),
    ("a literal", "ptolemy", 10**5, lambda n: "{" + ones(",", n) + "}"),
    ("a record", "ptolemy", 10**5, lambda n: "{" + lines("fK = K,", n) + "last = 0}"),
    (
        "parameters",
        "ptolemy",
        10**4,
        lambda n: "(function(" + lines("pK,", n) + "p) p)(" + ones(",", n + 1) + ")",
    ),
    ("variables", "ptolemy", 10**5, lambda n: "v0 = 0\n" + lines("vK = vJ + 1", n)),
    ("a flat sum", "mworks", 10**5, lambda n: ones("+", n)),
    ("a dictionary", "mworks", 10**5, lambda n: "{" + lines("K: K,", n) + "0: 0}"),
    ("variables", "mworks", 10**5, lambda n: "var v0 = 0\n" + lines("var vK = vJ + 1", n)),
    ("macros", "mworks", 10**4, lambda n: lines("%define mK = K", n) + "var x = m1"),
    ("a flat sum", "spice", 10**5, lambda n: ones("+", n)),
    ("variables", "spice", 10**4, lambda n: "let v0 = 0\n" + lines("let vK = vJ + 1", n)),
    ("macros", "spice", 10**4, lambda n: lines("define fK(x) x + K", n)),
    ("a vector by elements", "spice", 10**4, lambda n: f"let a = vector({n})\n" + lines("let a[J] = 1", n)),
    ("a flat sum", "ftm", 10**5, lambda n: "(" + ones(" + ", n) + ")"),
    ("variables", "ftm", 10**4, lambda n: lines("var vK = K", n)),
    ("a dict by elements", "ftm", 10**4, lambda n: "const d = dict\n" + lines("($d[kK] = K)", n)),
    ("an fmat by elements", "ftm", 10**4, lambda n: f"const m = fmat {n} 1\n" + lines("($m[J] = 1)", n)),
]


def capped(language: str, script: str) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        # MWorks has macros only in an experiment.
        is_experiment = script.startswith("%define")
        file = Path(folder, "script.mwel" if is_experiment else "script")
        command = ["eval", "x", "--load"] if is_experiment else ["run"]
        file.write_text(script)
        shell = f'ulimit -v {KILOBYTES}; exec timeout {SECONDS} "$@" >/dev/null'
        return run(["sh", "-c", shell, "sh", sys.argv[1], "--lang", language, *command, str(file)])


def report(is_kept: bool, line: str) -> bool:
    print("      " if is_kept else "FAILS ", line, flush=True)
    return is_kept


def survives(language: str, script: str, statuses: tuple[int, ...]) -> bool:
    seconds, megabytes, status, _, errors = capped(language, script)
    outcome = errors.partition("\n")[0][:70] if status else "a value"
    return report(
        status in statuses, f"{seconds:4.1f} s {megabytes:5.0f} MB  {language} {script[-40:]!r}: {outcome}"
    )


def hostile() -> list[bool]:
    return [
        survives(language, script, statuses)
        for scripts, statuses in ((MUST_WORK, (0,)), (MAY_BE_REFUSED, (0, 1)))
        for language in scripts
        for script in scripts[language]
    ]


def grows_in_proportion(name: str, language: str, size: int, script: Callable[[int], str]) -> bool:
    usual, large = (min(capped(language, script(n)) for _ in range(3)) for n in (size, 10 * size))
    time, memory = large.seconds / usual.seconds, large.megabytes / usual.megabytes
    is_kept = usual.status == large.status == 0 and max(time, memory) <= MOST_GROWTH
    figures = f"{time:4.1f} times the time ({large.seconds:.2f} s), {memory:4.1f} times the memory"
    return report(is_kept, f"{figures}  {language}: {name} {large.errors[:70]}".rstrip())


def growth() -> list[bool]:
    return [grows_in_proportion(*job) for job in JOBS]


if __name__ == "__main__":
    parts = {"hostile": hostile, "growth": growth}
    outcomes = [outcome for part in sys.argv[2:] or parts for outcome in parts[part]()]
    sys.exit(not all(outcomes))
