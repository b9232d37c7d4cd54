//! One sheet of an xlsx, xls or ods workbook, as a grid.

use std::io::{self, Cursor, Read};

use calamine::{Data, Reader, Sheets};

use super::error::{quoted, quoted_list};
use super::grid::Grid;
use super::{DecimalMark, Error, Options};

/// The most that a workbook may unpack to, in mebibytes.
const MAX_UNPACKED_MEBIBYTES: u64 = 256;
const MAX_CELLS: u64 = 20_000_000;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

pub(super) fn read(bytes: &[u8], options: &Options) -> Result<Grid, Error> {
    if bytes.starts_with(b"PK") {
        check_unpacked_size(bytes)?;
    }
    // The library may panic on a damaged file, which must not take the workbench with it.
    let outcome = std::panic::catch_unwind(|| {
        let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
        let names = workbook.sheet_names();
        let mark = options.decimal.unwrap_or(DecimalMark::Point);
        let mut sheet = |name: &String| {
            let mut grid = Grid::new(sheet_text(&mut workbook, name, mark)?, b'\t');
            grid.sheet = Some(name.clone());
            Ok::<_, Error>(grid)
        };
        let choices = || quoted_list(&names);
        if let Some(wanted) = &options.sheet {
            let by_name = names.iter().find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase());
            let name = by_name.or_else(|| names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?));
            return sheet(name.ok_or_else(|| {
                Error::new(format!("there is no sheet {}; the sheets are {}", quoted(wanted), choices()))
            })?);
        }
        let mut filled = names.iter().map(sheet).filter(|grid| !grid.as_ref().is_ok_and(Grid::is_empty));
        match (filled.next(), filled.next()) {
            (Some(only), None) => only,
            (None, _) => Err(Error::new("the workbook is empty")),
            _ => Err(Error::new(format!(
                "this workbook has several sheets ({}); choose one with `sheet = \"NAME\"`",
                choices()
            ))),
        }
    });
    outcome.unwrap_or_else(|_| Err(unreadable("it is damaged")))
}

fn unreadable(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("this is neither text nor a workbook that can be read: {cause}"))
}

fn too_large() -> Error {
    Error::new(format!(
        "this workbook unpacks to more than the limit of {MAX_UNPACKED_MEBIBYTES} MiB or 20,000,000 cells; save the sheet as CSV"
    ))
}

/// The sizes that an archive states may be false, so its parts are also unpacked and counted.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), Error> {
    let mut room = MAX_UNPACKED_MEBIBYTES << 20;
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    if archive.decompressed_size().is_some_and(|size| size > room.into()) {
        return Err(too_large());
    }
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(unreadable)?.take(room + 1);
        room = room.checked_sub(io::copy(&mut part, &mut io::sink()).map_err(unreadable)?).ok_or_else(too_large)?;
    }
    let content = archive.by_name("content.xml").ok().map(io::read_to_string).transpose().map_err(unreadable)?;
    if content.is_some_and(|content| ods_cells(&content) > MAX_CELLS) { Err(too_large()) } else { Ok(()) }
}

/// The cells that an ods workbook's sheets span. A few bytes can repeat a cell millions of times,
/// and the library lays them all out on opening it.
fn ods_cells(content: &str) -> u64 {
    let repeats = |tag: &str, attribute: &str| {
        let value = tag
            .split_once(attribute)
            .map(|(_, rest)| rest.trim_start_matches(|c: char| c.is_whitespace() || "=\"'".contains(c)));
        value.and_then(|value| value.split(['"', '\'']).next()?.trim().parse().ok()).unwrap_or(1u64)
    };
    let (mut earlier_sheets, mut at, mut extent) = (0u64, (0u64, 0u64), (0u64, 0u64));
    for tag in content.split('<') {
        match tag.split(|c: char| c.is_whitespace() || c == '>' || c == '/').next() {
            Some("table:table") => {
                earlier_sheets = earlier_sheets.saturating_add(extent.0.saturating_mul(extent.1));
                (at, extent) = ((0, 0), (0, 0));
            }
            Some("table:table-row") => at = (at.0.saturating_add(repeats(tag, "number-rows-repeated")), 0),
            Some("table:table-cell" | "table:covered-table-cell") => {
                at.1 = at.1.saturating_add(repeats(tag, "number-columns-repeated"));
                // Spreadsheets pad their sheets with a great many empty cells, which cost nothing.
                if tag.contains("value") || tag.contains("formula") {
                    extent = (at.0, extent.1.max(at.1));
                }
            }
            _ => {}
        }
    }
    earlier_sheets.saturating_add(extent.0.saturating_mul(extent.1))
}

/// The sheet as tab-separated text whose lines are its rows.
fn sheet_text(workbook: &mut Workbook, name: &str, mark: DecimalMark) -> Result<String, Error> {
    let mut writer = SheetWriter { text: String::new(), at: (0, 0), mark };
    if let Sheets::Xlsx(xlsx) = workbook {
        // Read cell by cell: two far-apart cells would otherwise make a huge rectangle.
        let mut cells = match xlsx.worksheet_cells_reader(name) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(String::new()),
            other => other.map_err(unreadable)?,
        };
        while let Some(cell) = cells.next_cell().map_err(unreadable)? {
            writer.put(cell.get_position(), &cell.get_value().clone().into())?;
        }
    } else {
        let range = workbook.worksheet_range(name).map_err(unreadable)?;
        let (top, left) = range.start().unwrap_or_default();
        if range.width() as u64 * range.height() as u64 > MAX_CELLS {
            return Err(too_large());
        }
        range
            .used_cells()
            .try_for_each(|(row, column, value)| writer.put((top + row as u32, left + column as u32), value))?;
    }
    Ok(writer.text)
}

struct SheetWriter {
    text: String,
    at: (u32, u32),
    mark: DecimalMark,
}

impl SheetWriter {
    fn put(&mut self, (row, column): (u32, u32), value: &Data) -> Result<(), Error> {
        let text = match value {
            Data::Empty => return Ok(()),
            Data::Float(number) if number.fract() != 0.0 && self.mark == DecimalMark::Comma => {
                number.to_string().replace('.', ",")
            }
            Data::Float(number) if is_like_thousands(*number) => format!("{number}0"),
            Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => "a date or clock time".to_owned(),
            other => other.to_string().replace(['\t', '\n', '\r'], " ").replace('"', "'"),
        };
        if (row, column) < self.at {
            return Err(unreadable("its cells are out of order"));
        }
        let (down, across) = if row > self.at.0 { (row - self.at.0, column) } else { (0, column - self.at.1) };
        if (self.text.len() + text.len()) as u64 + u64::from(down) + u64::from(across) > MAX_UNPACKED_MEBIBYTES << 20 {
            return Err(too_large());
        }
        self.text.extend(std::iter::repeat_n('\n', down as usize).chain(std::iter::repeat_n('\t', across as usize)));
        self.text += &text;
        self.at = (row, column);
        Ok(())
    }
}

/// Whether a number prints like `1.234`; one more zero leaves no doubt that the point is decimal.
fn is_like_thousands(number: f64) -> bool {
    number.to_string().split_once('.').is_some_and(|(_, fraction)| fraction.len() == 3)
}
