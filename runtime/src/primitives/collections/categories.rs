//! The general categories of Unicode, which only the standard character sets need.

use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

/// The first letter of the general category, or `T` for a title-case letter.
pub fn char_category(c: char) -> char {
    match c.general_category_group() {
        _ if c.general_category() == GeneralCategory::TitlecaseLetter => 'T',
        GeneralCategoryGroup::Letter => 'L',
        GeneralCategoryGroup::Mark => 'M',
        GeneralCategoryGroup::Number => 'N',
        GeneralCategoryGroup::Punctuation => 'P',
        GeneralCategoryGroup::Symbol => 'S',
        GeneralCategoryGroup::Separator => 'Z',
        GeneralCategoryGroup::Other => 'C',
    }
}
