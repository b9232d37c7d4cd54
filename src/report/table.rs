use super::number;

/// A value as people read it, with the number behind it for spreadsheets.
#[derive(Debug, Clone, PartialEq)]
pub struct Cell {
    pub text: String,
    pub value: Option<f64>,
}

impl Cell {
    pub fn number(value: f64, text: String) -> Self {
        Self { text, value: Some(value) }
    }

    /// A number that the user gave.
    pub fn exact(value: f64) -> Self {
        Self::number(value, number::exact(value))
    }

    /// A number that is itself an error or a rough share, so three digits are plenty.
    pub fn rough(value: f64) -> Self {
        Self::number(value, number::rounded(value, 3))
    }

    pub fn percent(level: f64) -> Self {
        Self::number(level, number::percent(level))
    }

    pub fn probability(value: f64, complement: f64) -> Self {
        Self::number(value, number::probability(value, complement))
    }

    pub fn probability_from_ln(ln: f64) -> Self {
        // Where the value underflows, the text is all that can be given.
        Self {
            text: number::probability_from_ln(ln),
            value: Some(ln.exp()).filter(|value| value.is_normal() || ln.is_infinite()),
        }
    }
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        Self::number(value, number::figure(value))
    }
}

impl From<u64> for Cell {
    fn from(count: u64) -> Self {
        Self::number(count as f64, number::count(count))
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self { text, value: None }
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or_else(|| "".into(), Into::into)
    }
}

/// Rows under a title. The first column says what each row is about.
#[derive(Debug, Clone, PartialEq)]
pub struct Table {
    pub title: String,
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
    /// The most rows that a reader is shown; CSV has them all.
    shown: usize,
}

impl Table {
    pub fn new(title: impl Into<String>, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            title: title.into(),
            columns: columns.into_iter().map(Into::into).collect(),
            rows: Vec::new(),
            shown: usize::MAX,
        }
    }

    #[must_use]
    pub fn showing_at_most(self, shown: usize) -> Self {
        Self { shown, ..self }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let mut row: Vec<Cell> = cells.into_iter().collect();
        row.resize(self.columns.len(), "".into());
        self.rows.push(row);
    }

    pub(super) fn without_empty_columns(mut self) -> Self {
        for column in (1..self.columns.len()).rev() {
            if self.rows.iter().all(|row| row[column].text.is_empty()) {
                self.columns.remove(column);
                self.rows.iter_mut().for_each(|row| _ = row.remove(column));
            }
        }
        self
    }

    /// A copy that shows only its first rows, and holds no cells of the others.
    pub(super) fn cut_to(&self, shown: usize) -> Self {
        let rows = self
            .rows
            .iter()
            .enumerate()
            .map(|(index, row)| if index < shown { row.clone() } else { Vec::new() })
            .collect();
        Self { title: self.title.clone(), columns: self.columns.clone(), rows, shown }
    }

    pub(super) fn shown_rows(&self) -> &[Vec<Cell>] {
        &self.rows[..self.shown.min(self.rows.len())]
    }

    /// Says so when rows are left out.
    pub(super) fn omission(&self) -> Option<String> {
        let hidden = self.rows.len().checked_sub(self.shown).filter(|&hidden| hidden > 0)?;
        Some(format!("… and {} more; CSV and JSON have them all.", number::count(hidden)))
    }

    pub(super) fn is_numeric(&self, column: usize) -> bool {
        self.shown_rows().iter().any(|row| row[column].value.is_some())
    }
}
