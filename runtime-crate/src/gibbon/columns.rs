//! Array text files: one element a line, as Gibbon writes them or as a spreadsheet saves them.
//!
//! Blank lines, `#` comments and headings above the first row are skipped, and so is whatever
//! follows an element on its line. What could be read in two ways is refused.

use std::borrow::Cow;

/// The type of one scalar in an element.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub enum Column {
    Int = b'i',
    Float = b'f',
    Char = b'c',
}

/// The scalars of the first `rows` elements, or of all if it is negative. `kinds` has a letter
/// for each [`Column`].
pub fn read(path: &str, kinds: &str, rows: i64) -> Result<Vec<i64>, String> {
    let bytes = std::fs::read(path).map_err(|error| format!("cannot read {path}: {error}"))?;
    let column = |letter| {
        [Column::Int, Column::Float, Column::Char]
            .into_iter()
            .find(|&column| column as u8 == letter)
    };
    let columns: Vec<Column> = kinds.bytes().filter_map(column).collect();
    parse(&bytes, &columns, usize::try_from(rows).ok())
        .map_err(|(line, cause)| format!("{path}:{line}: {cause}"))
}

/// A line number and what is wrong there.
type Fault = (usize, String);

fn parse(bytes: &[u8], columns: &[Column], wanted: Option<usize>) -> Result<Vec<i64>, Fault> {
    let text = as_utf8(bytes);
    let mut table = Table {
        columns,
        scalars: Vec::new(),
        rows: 0,
        doubtful_comma: None,
        commas_separate: false,
    };
    let mut first_heading = None;
    let mut last_line = 1;
    for (line, number) in lines(&text).zip(1..) {
        if Some(table.rows) == wanted {
            break;
        }
        last_line = number;
        match table.add(line, number) {
            Err(cause) if table.rows == 0 && is_heading(line, columns, first_heading.is_none()) => {
                first_heading.get_or_insert((number, cause));
            }
            outcome => outcome.map_err(|cause| (number, cause))?,
        }
    }
    match (first_heading, table.doubtful_comma, wanted) {
        (Some(fault), ..) if table.rows == 0 => Err(fault),
        (_, Some(line), _) if !table.commas_separate => {
            Err((line, "a comma here may part two numbers or be part of one: write numbers as 1234.5, and part them with spaces".into()))
        }
        (.., Some(wanted)) if table.rows < wanted => {
            Err((last_line, format!("the file ends after {} of the {wanted} rows asked for", table.rows)))
        }
        (.., None) if table.rows == 0 => Err((last_line, "the file has no rows".into())),
        _ => Ok(table.scalars),
    }
}

/// Drops a byte-order mark, and decodes UTF-16, which shows by its mark or its zero bytes.
fn as_utf8(bytes: &[u8]) -> Cow<'_, [u8]> {
    let (units, decode): (_, fn([u8; 2]) -> u16) = match bytes {
        [0xff, 0xfe, rest @ ..] => (rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => (rest, u16::from_be_bytes),
        [1..=255, 0, ..] => (bytes, u16::from_le_bytes),
        [0, 1..=255, ..] => (bytes, u16::from_be_bytes),
        _ => {
            return bytes
                .strip_prefix("\u{feff}".as_bytes())
                .unwrap_or(bytes)
                .into();
        }
    };
    let units: Vec<u16> = units.as_chunks().0.iter().copied().map(decode).collect();
    String::from_utf16_lossy(&units).into_bytes().into()
}

/// Lines end in LF, CRLF or CR. An old editor's end-of-file mark ends the last.
fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let text = text.strip_suffix(b"\x1a").unwrap_or(text);
    let ending = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    text.split_inclusive(move |&byte| byte == ending)
        .map(|mut line| {
            while let [rest @ .., b'\r' | b'\n'] = line {
                line = rest;
            }
            line
        })
}

/// Whether no field starts like a number where the element has one, or stands for a missing one.
/// Only the first heading, which may be a title, can have a number as a later word.
fn is_heading(line: &[u8], columns: &[Column], is_first: bool) -> bool {
    let line = String::from_utf8_lossy(line);
    let starts_like_number = |word: &str| {
        word.trim_start_matches(|c: char| !c.is_alphanumeric())
            .starts_with(char::is_numeric)
    };
    let is_name = |field: &str| !starts_like_number(field) && !is_missing_value(field);
    let mut fields = fields(&line, columns).0.into_iter().zip(columns);
    fields.all(|(field, &column)| column == Column::Char || is_name(field))
        && (is_first || !line.split_whitespace().any(starts_like_number))
}

/// What spreadsheets and statistics programs write in place of a number.
fn is_missing_value(field: &str) -> bool {
    let is_error = field.starts_with('#')
        && field.ends_with(['!', '?'])
        && !field.contains(char::is_lowercase);
    is_error
        || field.parse::<f32>().is_ok_and(|number| !number.is_finite())
        || ["n/a", "#n/a", "na", "null", "none", "?"]
            .iter()
            .any(|mark| field.eq_ignore_ascii_case(mark))
}

struct Table<'c> {
    columns: &'c [Column],
    scalars: Vec<i64>,
    rows: usize,
    /// The first line whose surplus fields may be the tails of numbers, as in `1,5` or `1,000`.
    doubtful_comma: Option<usize>,
    /// Some line has a surplus field that cannot be.
    commas_separate: bool,
}

impl Table<'_> {
    fn add(&mut self, line: &[u8], number: usize) -> Result<(), String> {
        if self.columns == [Column::Char] {
            self.scalars
                .extend(line.first().map(|&byte| i64::from(byte)));
            self.rows = self.scalars.len();
            return Ok(());
        }
        let line = String::from_utf8_lossy(line);
        let (fields, by_commas) = fields(&line, self.columns);
        let is_comment = self.columns.first() != Some(&Column::Char)
            && line.trim_start().starts_with('#')
            && !is_missing_value(fields[0]);
        if is_comment || fields.iter().all(|field| field.is_empty()) {
            return Ok(());
        }
        self.scalars.truncate(self.rows * self.columns.len());
        for (index, &column) in self.columns.iter().enumerate() {
            let missing = || format!("field {} of {} is missing", index + 1, self.columns.len());
            let field = fields
                .get(index)
                .filter(|field| !field.is_empty())
                .ok_or_else(missing)?;
            self.scalars.push(scalar(field, column)?);
        }
        self.rows += 1;
        if by_commas && fields.len() > self.columns.len() {
            let pairs = fields.windows(2).zip(self.columns);
            match pairs
                .into_iter()
                .any(|(pair, &column)| may_be_one_number(pair[0], pair[1], column))
            {
                true => self.doubtful_comma = self.doubtful_comma.or(Some(number)),
                false => self.commas_separate = true,
            }
        }
        Ok(())
    }
}

/// The fields of a line, and whether bare commas are all that parts them.
fn fields<'l>(line: &'l str, columns: &[Column]) -> (Vec<&'l str>, bool) {
    let line = line.trim();
    // Brackets around one number may mean that it is negative.
    let inside = |[open, close]: [char; 2]| {
        line.strip_prefix(open)?
            .strip_suffix(close)
            .filter(|_| columns.len() > 1)
    };
    let line = inside(['(', ')']).or(inside(['[', ']'])).unwrap_or(line);
    let has_spaces = line.contains([' ', '\t']);
    let first_word = line.split([' ', '\t']).next().unwrap_or(line);
    let separator = [';', '|']
        .into_iter()
        .find(|&mark| line.contains(mark))
        .or_else(|| {
            let parts_fields = !has_spaces || first_word.ends_with(',') || line.contains(" ,");
            (line.contains(',') && parts_fields).then_some(',')
        });
    let fields = match separator {
        Some(',') if line.starts_with('"') => line.split("\",").map(unquoted).collect(),
        Some(mark) => line.split(mark).map(unquoted).collect(),
        None => line.split_ascii_whitespace().map(unquoted).collect(),
    };
    (
        fields,
        separator == Some(',') && !has_spaces && !line.starts_with('"'),
    )
}

fn unquoted(field: &str) -> &str {
    field.trim().trim_matches('"')
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `before,after` could be a number with a decimal comma or with its thousands marked.
fn may_be_one_number(before: &str, after: &str, column: Column) -> bool {
    let before = before.trim_start_matches(['-', '+']);
    let whole = after.split(['.', 'e', 'E']).next().unwrap_or(after);
    let is_thousands = whole.len() == 3 && before.len() <= 3;
    let is_fraction = column == Column::Float && !after.contains('.');
    is_digits(before) && is_digits(whole) && (is_thousands || is_fraction)
}

fn scalar(field: &str, column: Column) -> Result<i64, String> {
    let parse = |text: &str| match column {
        Column::Int => text.parse().ok(),
        Column::Float => text.parse().ok().map(|number: f32| number.to_bits().into()),
        Column::Char => text.bytes().next().map(i64::from),
    };
    let name = if column == Column::Int {
        "an Int"
    } else {
        "a Float"
    };
    (parse(field).or_else(|| parse(&respelt(field, column)?))).ok_or_else(|| {
        format!(
            "`{}` is not {name}: write numbers as -1234 or 1234.5",
            field.escape_debug()
        )
    })
}

/// Reads a typographic minus, a decimal comma, and an `Int` with an exponent or a fraction of zeros,
/// unless the mark may stand before thousands.
fn respelt(field: &str, column: Column) -> Option<String> {
    let field = field.replace('\u{2212}', "-");
    if column == Column::Int && field.contains(['e', 'E']) {
        let is_exact = |number: &f64| number.abs() < 2_f64.powi(f64::MANTISSA_DIGITS as i32);
        return field
            .parse()
            .ok()
            .filter(is_exact)
            .map(|number| number.to_string());
    }
    let Some((whole, fraction)) = field.split_once([',', '.']) else {
        return Some(field);
    };
    let may_be_thousands = fraction.len() == 3 && !matches!(whole, "0" | "-0");
    match column {
        Column::Float if !field.contains(',') => Some(field),
        _ if may_be_thousands => None,
        Column::Float => Some(format!("{whole}.{fraction}")),
        _ => fraction
            .bytes()
            .all(|digit| digit == b'0')
            .then(|| whole.to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::Column::{Char, Float, Int};
    use super::*;

    #[test]
    fn saved_files_give_the_same_rows_as_a_clean_one() {
        let expected = vec![2, 1.25_f32.to_bits().into(), -3, 0.5_f32.to_bits().into()];
        let utf16: Vec<u8> = "\u{feff}2\t1.25\r\n-3\t0.5\r\n"
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        let texts = [
            "2 1.25\n-3 5.0e-01 extra\n",
            "\u{feff}2\t1.25\r\n\r\n-3\t.5",
            "2.000000e+00 1.250000e+00\n-3E0 5E-1\n",
            "2 1.25\r-3 0.5\r",
            "Weights\ncount,weight\n2,1.25\n,\n-3,0.5\n",
            "# two rows\n(2, 1.25)\n(-3, 0.5)\n",
            "\"count\";\"weight\"\n2,00;1,25\n\u{2212}3;0,5\n",
            "\"2\",\"1,25\"\n\"-3\",\"0.5\"\n",
            "2,1.25,7\n-3,0.5,100\n",
        ];
        for bytes in texts
            .map(str::as_bytes)
            .into_iter()
            .chain([utf16.as_slice()])
        {
            assert_eq!(
                parse(bytes, &[Int, Float], None).as_ref(),
                Ok(&expected),
                "{}",
                bytes.escape_ascii()
            );
        }
    }

    #[test]
    fn a_character_is_the_first_byte_of_its_line() {
        assert_eq!(
            parse(b"ab\r\n \r\n\r\n#\r\nz", &[Char], Some(3)),
            Ok(vec![97, 32, 35])
        );
    }

    #[test]
    fn faults_name_their_line() {
        for (text, column, wanted, line, word) in [
            ("1\n\nx\n", Int, None, 3, "`x` is not an Int"),
            ("1O\n2\n", Int, None, 1, "`1O` is not an Int"),
            ("one\ntwo\n", Int, None, 1, "`one` is not an Int"),
            ("1\n2.5\n", Int, None, 2, "`2.5` is not an Int"),
            ("999\n1,000\n", Int, None, 2, "comma"),
            ("1,5\n2,25\n", Float, None, 1, "comma"),
            ("1,250;x\n", Float, None, 1, "`1,250` is not a Float"),
            ("x\nn/a\n2\n", Int, None, 2, "`n/a` is not an Int"),
            ("x\n-inf\n2\n", Int, None, 2, "`-inf` is not an Int"),
            ("1\n25e-1\n", Int, None, 2, "`25e-1` is not an Int"),
            ("1\n1e17\n", Int, None, 2, "`1e17` is not an Int"),
            ("x\nabout 1\n2\n", Int, None, 2, "`about` is not an Int"),
            ("1\n#DIV/0!\n", Int, None, 2, "`#DIV/0!` is not an Int"),
            ("(1.5)\n2\n", Float, None, 1, "`(1.5)` is not a Float"),
            ("\n", Int, None, 1, "no rows"),
            ("1\n2\n", Int, Some(3), 2, "2 of the 3 rows"),
        ] {
            let (at, cause) = parse(text.as_bytes(), &[column], wanted).unwrap_err();
            assert!(
                at == line && cause.contains(word),
                "{text:?}: {at}: {cause}"
            );
        }
    }
}
