//! Hints find the traps and leave ordinary text alone, and pasted characters are named.

use deferent::Engine;
use deferent::Language::{self, *};

/// Each text must have one hint, which says both things.
fn assert_hints(language: Language, traps: &[[&str; 3]]) {
    let engine = Engine::with_language(language);
    let is_wrong = |[source, reading, meant]: &&[&str; 3]| !matches!(&engine.hints(source)[..], [hint] if hint.contains(reading) && hint.contains(&format!("write `{meant}`")));
    let wrong: Vec<_> =
        traps.iter().filter(is_wrong).map(|[source, ..]| (source, engine.hints(source))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// The texts are parted by two spaces.
fn assert_quiet(language: Language, ordinary: &[&str]) {
    let engine = Engine::with_language(language);
    let hints: Vec<_> =
        ordinary.iter().flat_map(|line| line.split("  ")).flat_map(|source| engine.hints(source)).collect();
    assert!(hints.is_empty(), "{hints:#?}");
}

#[test]
fn ptolemy() {
    assert_hints(
        Ptolemy,
        &[
            ["-x^2", "`(-x)^2`", "-(x^2)"],
            ["y = exp(-2 ^ n)", "`(-2) ^ n`", "-(2 ^ n)"],
            ["(-(a + b)^2)", "`(-(a + b))^2`", "-((a + b)^2)"],
            ["1/2", "is 0", "1.0/2"],
            ["x*(1/3)", "`1/3` is 0", "1.0/3"],
            ["4/3*pi", "`4/3` is 1", "4.0/3"],
            ["(1 + 2)/2", "is 1", "3.0/2"],
            ["7L/2", "is 3", "7.0/2.0"],
            ["function(x) x^(1/2)", "is 0", "pow(x, 1.0/2)"],
            ["2^-1", "is 0", "2.0^-1"],
            ["10^(-n)", "is 0", "10.0^(-n)"],
            ["10^10", "wraps", "10.0^10"],
            ["2^3^2", "`(2^3)^2`", "2^(3^2)"],
            ["{010}", "is 8", "10"],
        ],
    );
    assert_quiet(
        Ptolemy,
        &[
            "4/2  1.0/2  x/2  x*1/2  1/0  -x^3  (-x)^2  -(x^2)  1 - x^2  x^-1  2.0^-1  1^-1  2^30  2L^40",
            "0  007  0x10  010.5  100  \"1/2\"  1 // 1/2  1/2 +  area_m² * 2  \"−\"",
        ],
    );
}

#[test]
fn mworks() {
    assert_hints(
        MWorks,
        &[
            ["0.5 || 0", "false", "0.5 != 0"],
            ["x || 0.5", "false", "0.5 != 0"],
            ["var y = x > 1 and (-.25)", "`&&`", "-.25 != 0"],
            ["1/(2) && x", "false", "1/(2) != 0"],
            ["1 < x <= 3", "truth", "1 < x && x <= 3"],
            ["3 > 2 > 1", "truth", "3 > 2 && 2 > 1"],
            ["n && true", "as it is", "(bool)n"],
        ],
    );
    assert_quiet(
        MWorks,
        &[
            "x > 0.5 || y < 0.5  1.5 || x < 1  0.5 * x || y  0.5s && x > 1  (bool)0.5 || x  sin(0.5) || x",
            "x && y  x > 1 && true  1/2  010  (1 < x) < 3  a < b == c  '0.5 || 0'  0.5 ||",
        ],
    );
}

#[test]
fn spice() {
    assert_hints(
        Spice,
        &[
            ["1MHz", "is 0.001", "1MegHz"],
            ["let r[0] = 2 * (10Mohm)", "is 0.01", "10Megohm"],
            ["i = 3A", "is 3e-18", "3#A"],
            ["print line 1 1F", "is 1e-15", "1#F"],
            ["compose f start=1 stop=1.5M lin=3", "is 0.0015", "1.5Meg"],
            ["2pi", "is 2e-12", "2*pi"],
            ["define f(x) -x**2", "`(-x)**2`", "-(x**2)"],
            ["let y = 0 < v(out) < 1", "truth", "0 < v(out) && v(out) < 1"],
            ["1,000", "complex", "1000"],
        ],
    );
    assert_quiet(
        Spice,
        &[
            "1Meg  1MEGHz  1mA  1mHz  10mohm  1m  1mil  3#A  3a  1f  1fF  1FF  1uF  1e3  0A  -x^3  1 - x^2",
            "v(1M)  \"3A\"  x[100,200]  3,4  setplot 1M  1MHz +  1\u{a0}+ 2",
        ],
    );
}

#[test]
fn ftm() {
    assert_hints(
        Ftm,
        &[
            ["(5 -2)", "two values", "(5 - 2)"],
            ["const b = ($a -1)", "two values", "($a - 1)"],
            ["(($1 + 1) *2)", "two values", "(($1 + 1) * 2)"],
            ["($1*2)", "one name", "$1 * 2"],
            ["(1+2)", "one name", "1 + 2"],
            ["pitch $1 + 2 * 3", "list", "($1 + 2 * 3)"],
            ["x = 1", "message", "var x = 1"],
            ["(x + 1)", "symbol", "$x"],
            ["(gain * 2)", "symbol", "$gain"],
            ["\"a b\"", "quotes nothing", "'two words'"],
            ["(0 < $x < 1)", "truth", "0 < $x && $x < 1"],
            ["(2 ** 3 ** 2)", "`(2 ** 3) ** 2`", "2 ** (3 ** 2)"],
        ],
    );
    assert_quiet(
        Ftm,
        &[
            "(max 5 -2)  5 -2  {5 -2}  (5 - 2)  (5 - -2)  ($m fill -1)  $m[0 -1]  $voice-1  $*  $*1  (1e-3)",
            "(voice + 1)  ($1 == a)  (cat $a / $b)  '1 + 2'  'a − b'  (5 -2",
        ],
    );
}

#[test]
fn hints_are_few_and_change_nothing() {
    let engine = Engine::new();
    let terms: Vec<String> = (2..50_000).map(|n| format!("1/{n}")).collect();
    assert_eq!(engine.hints(&format!("x = {}", terms.join(" +\n"))).len(), 3);
    assert_eq!(engine.hints("1/2 + 1/2").len(), 1);
    assert!(!engine.hints("1/\n2")[0].contains('\n'));
    assert!(engine.get("x").is_none());
}

#[test]
fn a_pasted_character_is_named() {
    let characters = [
        ("−", "minus sign; type `-`"),
        ("—", "em dash; type `-`"),
        ("×", "type `*`"),
        ("≥", "type `>=`"),
        ("“", "curly quote"),
        ("\u{200b}", "zero-width space"),
        ("…", "ellipsis"),
    ];
    for language in [Ptolemy, MWorks, Spice, Ftm] {
        let mut engine = Engine::with_language(language);
        for (character, advice) in characters {
            let source = format!("(3 {character} 1)");
            let error = engine.eval(&source).unwrap_err();
            assert!(error.message().contains(advice), "{language}: {error:?}");
            assert_eq!(&source[error.span().unwrap()], character);
            // FTM takes any word as a symbol, so only running it fails.
            let faults = [engine.compile(&source).err(), engine.checker().check(&source).err()];
            for fault in faults {
                let said = fault.map_or_else(|| engine.hints(&source).concat(), |fault| fault.to_string());
                assert!(said.contains(advice), "{language}: {said}");
            }
        }
    }
}

#[test]
fn pasted_characters_are_legal_in_strings_and_comments() {
    assert_eq!(crate::text("\"“3 − 1”\" // ×"), "\"“3 − 1”\"");
    let error = deferent::eval("\"−\" /* × */ +").unwrap_err();
    assert_eq!(error.message(), "expected a value, found the end");
}
