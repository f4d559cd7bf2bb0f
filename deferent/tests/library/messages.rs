//! An error names the cause and the place, and helps.

use deferent::Engine;

/// The expression, the text that is marked, the message, and a part of the help.
const ERRORS: &[[&str; 4]] = &[
    ["2 * lenght", "lenght", "unknown name `lenght`", "did you mean `length`?"],
    ["{1}.lenght()", "{1}.lenght()", "arrayType(int,1) has no method `lenght`", "did you mean `length`?"],
    [
        "{speed = 1}.sped",
        "{speed = 1}.sped",
        "{speed = int} has no field or method `sped`",
        "did you mean `speed`?",
    ],
    ["1 + atan2(1)", "atan2(1)", "there is no `atan2(int)`", "atan2(double, double) -> double"],
    ["sqrt(4L)", "sqrt(4L)", "there is no `sqrt(long)`", "toDoubleArray"],
    ["2.0/2L", "2.0/2L", "`/` does not apply to double and long", "`round(x)`"],
    ["2^0.5", "2^0.5", "the exponent of `^` must be an int, but this is double", "pow(x, y)"],
    ["1 < 2 < 3", "<", "`<` cannot follow `<` without parentheses", "&&"],
    ["2 ** 3", "*", "expected a value, found `*`", "x^2"],
    ["sin(1 + (2", "(", "this `(` is never closed", "add `)`"],
    ["[1:5]", "1", "a range has three parts: `start:step:end`", "[1:1:10]"],
    ["1 ? 2 : 3", "1", "a condition must be a boolean, but this is int", ""],
    ["half(0) + 1", "half(0)", "division by zero", "the fault is at `1/n`"],
    ["eval(\"1 +\")", "eval(\"1 +\")", "expected a value, found the end", "the fault is in `1 +`"],
    ["{1, 2}(2)", "{1, 2}(2)", "index 2 is outside an array of length 2", "from 0"],
    ["[1, 2](1, 0)", "[1, 2](1, 0)", "index (1, 0) is outside a 1x2 matrix", "from 0"],
    ["{1, 2} + {1, 2, 3}", "{1, 2} + {1, 2, 3}", "`+` needs arrays of one length, but has 2 and 3", ""],
    [
        "[1, 2] * [3, 4]",
        "[1, 2] * [3, 4]",
        "cannot multiply a 1x2 matrix by a 1x2 matrix",
        "multiplyElements",
    ],
    ["inverse([1, 2])", "inverse([1, 2])", "the matrix must be square, but is 1x2", ""],
    [
        "inverse([1,2,3;4,5,6;7,8,9])",
        "inverse([1,2,3;4,5,6;7,8,9])",
        "this 3x3 matrix is singular, and has no inverse",
        "",
    ],
    [
        "readFile(\"no/such.txt\")",
        "readFile(\"no/such.txt\")",
        "cannot read no/such.txt: no such file or directory",
        "",
    ],
];

#[test]
fn errors_say_what_and_where() {
    let mut engine = Engine::new();
    engine.allow_files(true);
    engine.eval("length = 3").unwrap();
    engine.eval("half = function(n:int) 2 + 1/n").unwrap();
    for &[source, marked, message, help] in ERRORS {
        let error = engine.eval(source).unwrap_err();
        assert_eq!((&source[error.span().unwrap()], error.message()), (marked, message));
        assert!(error.help().join("\n").contains(help), "{error:?}");
    }
}
