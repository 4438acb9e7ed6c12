//! Unicode characters.

use crate::fail;
use unicode_general_category::get_general_category;

/// The character with this code point.
#[inline]
pub fn from_code(code: i64) -> char {
    #[cold]
    fn bad_code(code: i64) -> ! {
        fail(format_args!("Prelude.chr: bad argument: {code}"))
    }
    let character = u32::try_from(code).ok().and_then(char::from_u32);
    character.unwrap_or_else(|| bad_code(code))
}

/// One of the first 256 characters.
#[inline(always)]
pub fn from_byte(code: u8) -> char {
    code.into()
}

/// The position of the character's category among the constructors of Haskell's `GeneralCategory`.
pub fn category(character: char) -> i64 {
    use unicode_general_category::GeneralCategory::*;
    match get_general_category(character) {
        UppercaseLetter => 0,
        LowercaseLetter => 1,
        TitlecaseLetter => 2,
        ModifierLetter => 3,
        OtherLetter => 4,
        NonspacingMark => 5,
        SpacingMark => 6,
        EnclosingMark => 7,
        DecimalNumber => 8,
        LetterNumber => 9,
        OtherNumber => 10,
        ConnectorPunctuation => 11,
        DashPunctuation => 12,
        OpenPunctuation => 13,
        ClosePunctuation => 14,
        InitialPunctuation => 15,
        FinalPunctuation => 16,
        OtherPunctuation => 17,
        MathSymbol => 18,
        CurrencySymbol => 19,
        ModifierSymbol => 20,
        OtherSymbol => 21,
        SpaceSeparator => 22,
        LineSeparator => 23,
        ParagraphSeparator => 24,
        Control => 25,
        Format => 26,
        Surrogate => 27,
        PrivateUse => 28,
        _ => 29,
    }
}

/// Leaves a letter such as `ß`, whose capital is two letters, as it is.
#[inline]
pub fn to_upper(character: char) -> char {
    let capital_with_iota = |offset| from_code(i64::from(u32::from(character)) + offset);
    match character {
        '\0'..='\x7f' => character.to_ascii_uppercase(),
        'ᾀ'..='ᾇ' | 'ᾐ'..='ᾗ' | 'ᾠ'..='ᾧ' => capital_with_iota(8),
        'ᾳ' | 'ῃ' | 'ῳ' => capital_with_iota(9),
        _ => {
            let mut capitals = character.to_uppercase();
            let first = capitals.next().filter(|_| capitals.len() == 0);
            first.unwrap_or(character)
        }
    }
}

/// The small letter, without any mark that it would gain.
#[inline]
pub fn to_lower(character: char) -> char {
    character.to_lowercase().next().unwrap_or(character)
}
