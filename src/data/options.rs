/// What the user has said about how to read a file.
///
/// A column is given by its heading, its number or its spreadsheet letter.
#[derive(Debug, Clone, Default)]
pub struct Options {
    pub layout: Option<Layout>,
    pub sheet: Option<String>,
    /// The line that holds the headings.
    pub header: Option<usize>,
    pub decimal: Option<DecimalMark>,
    /// More than one column means samples side by side.
    pub time: Vec<String>,
    pub status: Option<String>,
    /// Whether 1, rather than 0, marks a failure.
    pub one_is_failed: Option<bool>,
    pub count: Option<String>,
    pub group: Option<String>,
    pub lower: Option<String>,
    pub upper: Option<String>,
    pub entry: Option<String>,
    pub total_time: Option<String>,
    pub ignore: Vec<String>,
    /// The file must hold several samples, so a column such as `supplier` is taken to tell them apart.
    pub expects_groups: bool,
    /// The number of units comes from elsewhere, so an unlabelled first number is a time.
    pub size_given_apart: bool,
}

impl Options {
    pub(super) fn names_a_column(&self) -> bool {
        let single = [&self.status, &self.count, &self.group, &self.lower, &self.upper, &self.entry, &self.total_time];
        single.iter().any(|column| column.is_some()) || !self.time.is_empty() || self.header.is_some()
    }
}

/// How to read a list of numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// The number of units on test, then the failure times.
    Sae,
    /// Failure times alone.
    Times,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}
