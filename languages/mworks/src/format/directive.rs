//! Reads a format: `%[N$][flags][width][.precision][length]letter`, `%N%`, `%|spec|` and `%%`.

use deferent_core::{Error, Result, excerpt};

pub(super) enum Piece<'t> {
    Text(&'t str),
    /// Pads the output so far.
    Tab {
        column: usize,
        fill: char,
    },
    Value(Directive),
}

#[derive(Default)]
pub(super) struct Directive {
    /// Which argument, counted from 1; `None` for the next.
    pub position: Option<usize>,
    pub alignment: Alignment,
    pub has_plus: bool,
    pub has_blank: bool,
    pub is_alternate: bool,
    pub width: usize,
    pub precision: Option<usize>,
    pub letter: char,
}

#[derive(Clone, Copy, Default)]
pub(super) enum Alignment {
    #[default]
    Right,
    Left,
    Centre,
    /// This fill goes after a number's sign or base.
    Inside(&'static str),
}

pub(super) fn parse(template: &str) -> Result<Vec<Piece<'_>>> {
    let (mut pieces, mut rest) = (Vec::new(), template);
    while let Some((text, after)) = rest.split_once('%') {
        let mut reader = Reader(after);
        let malformed = || {
            Error::bad_value(format!("cannot follow the format at `%{}`", excerpt(after)))
                .with_help("a plain percent sign is `%%`")
        };
        pieces.extend([Piece::Text(text), reader.piece().ok_or_else(malformed)?]);
        rest = reader.0;
    }
    pieces.push(Piece::Text(rest));
    Ok(pieces)
}

#[derive(Clone, Copy)]
struct Reader<'t>(&'t str);

impl<'t> Reader<'t> {
    fn accept(&mut self, mark: char) -> bool {
        self.0.strip_prefix(mark).map(|rest| self.0 = rest).is_some()
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> &'t str {
        let taken;
        (taken, self.0) = self.0.split_at(self.0.find(|c| !wanted(c)).unwrap_or(self.0.len()));
        taken
    }

    fn character(&mut self) -> Option<char> {
        self.0.chars().next().filter(|&c| self.accept(c))
    }

    /// A `*` takes no argument, and is passed over.
    fn number(&mut self) -> Option<usize> {
        self.accept('*');
        Some(self.take(|c| c.is_ascii_digit()))
            .filter(|digits| !digits.is_empty())
            .map(|digits| digits.parse().unwrap_or(usize::MAX))
    }

    fn piece(&mut self) -> Option<Piece<'t>> {
        if self.accept('%') {
            return Some(Piece::Text("%"));
        }
        let is_bracketed = self.accept('|');
        let (mut directive, mut ahead) = (Directive::default(), *self);
        if !self.0.starts_with('0')
            && let Some(position) = ahead.number()
            && let Some(mark @ ('%' | '$')) = ahead.character()
        {
            (*self, directive.position) = (ahead, Some(position).filter(|&position| position > 0));
            if mark == '%' {
                return (!is_bracketed).then_some(Piece::Value(directive));
            }
        }
        self.options(&mut directive);
        directive.letter = if is_bracketed && self.0.starts_with('|') { 'd' } else { self.character()? };
        let piece = match directive.letter {
            't' => Piece::Tab { column: directive.width, fill: ' ' },
            'T' => Piece::Tab { column: directive.width, fill: self.character()? },
            letter if "diubxXpofFeEaAgGsScC".contains(letter) => Piece::Value(directive),
            _ => return None,
        };
        (!is_bracketed || self.accept('|')).then_some(piece)
    }

    fn options(&mut self, directive: &mut Directive) {
        let flags = self.take(|c| "-=_ +0#'".contains(c));
        let alignments = [
            ('-', Alignment::Left),
            ('0', Alignment::Inside("0")),
            ('=', Alignment::Centre),
            ('_', Alignment::Inside(" ")),
        ];
        directive.alignment = alignments
            .into_iter()
            .find(|&(flag, _)| flags.contains(flag))
            .map(|(_, alignment)| alignment)
            .unwrap_or_default();
        (directive.has_plus, directive.is_alternate) = (flags.contains('+'), flags.contains('#'));
        directive.has_blank = flags.contains(' ') && !directive.has_plus;
        directive.width = self.number().unwrap_or(0);
        if self.accept('.') {
            let is_ignored = self.0.starts_with('*');
            directive.precision = self.number().or((!is_ignored).then_some(0));
        }
        self.take(|c| "hlLjz".contains(c));
    }
}
