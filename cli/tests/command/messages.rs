//! The wording of the errors that a newcomer meets. `INSTA_UPDATE=always` rewrites the snapshots.

use crate::deferent;

const PTOLEMY: &[&str] = &[
    "2**3",
    "2x",
    "2(3 + 4)",
    "true and false",
    "true or false",
    "not true",
    "{1, 2}[0]",
    "sin(1",
    "(1 + 2))",
    "sin 1",
    "Sin(1)",
    "SUM({1, 2})",
    "sum(1, 2, 3)",
    "None",
    "=1 + 2",
    "1 <> 2",
    "1 if true else 2",
    "IF(true, 1, 2)",
    "lambda x: x + 1",
    "let x = 1",
    "x += 1",
    "f(x) = x^2",
    "len({1, 2})",
    "math.sqrt(2)",
    "ln(2)",
    "2^0.5",
    "1.",
    "1,000",
    "50%",
    "[1 2 3]",
    "{1: 2}",
    "\"abc",
    "\"a\" & \"b\"",
    "1 && 0",
    "1 < 2 < 3",
    "1 + 2;",
    "5!",
    "“abc”",
    "\"abc”",
    "3 − 1",
    "1e−3",
    "1\u{a0}+ 2",
    "2 × 3",
    "1 ≤ 2",
    "pi²",
    "ﬂoor(2.5)",
    "1\u{200b} + 2",
    "{1, …, 9}",
    "eval(\"3 − 1\")",
];

const MWORKS: &[&str] = &[
    "2**3",
    "2^3",
    "2x",
    "2(3 + 4)",
    "x = 1",
    "let x = 1",
    "var x",
    "true & false",
    "1 <> 2",
    "1 ? 2 : 3",
    "1 if true else 2",
    "IF(true, 1, 2)",
    "[1, 2][-1]",
    "[1, 2][0:1]",
    "[1 2 3]",
    "{1, 2}",
    "{a: 1}",
    "(1, 2)",
    "sin(1",
    "(1 + 2))",
    "sin 1",
    "len([1, 2])",
    "math.sqrt(2)",
    "max(1, 2, 3)",
    "int(2.5)",
    "str(1)",
    "None",
    "=1 + 2",
    "50%",
    "'abc",
    "'a' + 1",
    "$x",
    "1 + 2;",
    "‘abc’",
    "3 – 1",
    "1\u{2009}+ 2",
    "6 ÷ 3",
    "1 ≠ 2",
    "10⁻³",
    "'$(3 − 1)'",
];

const SPICE: &[&str] = &[
    "2 pi",
    "2(3 + 4)",
    "pi(2)",
    "x + 1",
    "let x",
    "let x 1",
    "var x = 1",
    "x += 1",
    "f(x) = x^2",
    "1 if 1 else 2",
    "IF(1, 2, 3)",
    "[1, 2, 3]",
    "{1 + 2}",
    "vector(3)[0:1]",
    "vector(3)[-1]",
    "vector(3)[1",
    "sin(1",
    "(1 + 2))",
    "sin 1",
    "sin()",
    "sqr(4)",
    "len(vector(3))",
    "math.sqrt(2)",
    "v(out)",
    "v(out",
    "plot v(out)",
    ".print v(out)",
    "=1 + 2",
    "1 +",
    "1 // 2",
    "50%",
    "4k7",
    "1/0",
    "(-8)^(1/3)",
    "'abc'",
    "\"abc",
    "$x",
    "1 ? 2",
    "“abc”",
    "3 − 1",
    "−3",
    "pi−1",
    "let x = 3 − 1",
    "2×3",
    "1 ≥ 2",
    "pi²",
    "1\u{200b} + 2",
    "1µF",
    "1kΩ",
    "1 k",
];

const FTM: &[&str] = &[
    "(1+2)",
    "($x + 1)",
    "($1*2)",
    "(2 $1)",
    "(5 -2)",
    "(- 1)",
    "(-$1)",
    "(! 1)",
    "(+ 1 2)",
    "(1 +)",
    "(1 and 0)",
    "(1 <> 2)",
    "(1 = 1)",
    "(1 ? 2 : 3)",
    "(0.5 || 0)",
    "(sin(1) + 1)",
    "(max 1, 2)",
    "(Sin 1)",
    "(sqr 4)",
    "(sin)",
    "(sin 1 2)",
    "(len {1 2})",
    "(sin 1",
    "(1 + 2))",
    "[1 2 3]",
    "{1, 2}",
    "(x = 1)",
    "($x = 1)",
    "const x = 1 + 2",
    "const $x = 1",
    "const m = Fmat 2 2",
    "((new fmat 2) fil 1)",
    "'abc",
    "$",
    "(3 − 1)",
    "(abs −1)",
    "(1\u{a0}+ 2)",
    "(2 × 3)",
    "(ﬂoor 2.5)",
    "(1 + 2 -3)",
];

/// What is said about each mistake, in a scope of its own.
fn transcript(language: &str, mistakes: &[&str]) -> String {
    let report = |mistake: &&str| {
        let outcome = deferent(&["eval", "--lang", language, "--", mistake]);
        assert!(!outcome.stderr.is_empty(), "nothing is said about {mistake}");
        format!(">> {mistake}\n{}", outcome.stderr)
    };
    mistakes.iter().map(report).collect::<Vec<_>>().join("\n")
}

#[test]
fn ptolemy() {
    insta::assert_snapshot!(transcript("ptolemy", PTOLEMY));
}

#[test]
fn mworks() {
    insta::assert_snapshot!(transcript("mworks", MWORKS));
}

#[test]
fn spice() {
    insta::assert_snapshot!(transcript("spice", SPICE));
}

#[test]
fn ftm() {
    insta::assert_snapshot!(transcript("ftm", FTM));
}
