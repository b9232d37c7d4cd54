//! A program's failure history, as the times between its failures.

use super::grid::head_lines;
use super::number::is_number;
use super::{Error, Options, Reading, Shape, Source, list, shape_of, table};

/// Fewer gaps than this may well rise all the way by chance, when growth is strong.
const FEWEST_SUSPECT: usize = 8;

/// What the numbers in a failure history are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Times {
    Between,
    Cumulative,
}

/// The numbers as they stand in the file.
pub(super) struct Series {
    /// Each with its line.
    pub values: Vec<(f64, usize)>,
    /// What the file's own words call them.
    pub labelled: Option<Times>,
}

/// The times between failures. `times` is what the user says that the file holds.
pub fn read_gaps(source: &Source, options: &Options, times: Option<Times>) -> Result<Reading<Vec<f64>>, Error> {
    let read = || {
        let reading = match shape_of(source, options)? {
            Shape::List(text) => listed(&text, options)?,
            Shape::Table(grid) => table::read_series(&grid, options)?,
        };
        into_gaps(reading, times)
    };
    let mut reading = read().map_err(|error| error.in_file(source.name()))?;
    reading.warnings.iter_mut().for_each(|warning| *warning = format!("{}: {warning}", source.name()));
    Ok(reading)
}

fn listed(text: &str, options: &Options) -> Result<Reading<Series>, Error> {
    let (values, warnings) = list::all_times(text, options)?;
    let titles = head_lines(text).take_while(|line| !line.split_whitespace().next().is_some_and(is_number));
    let labelled = titles.filter_map(Times::of_heading).last();
    Ok(Reading { warnings, ..Reading::new(Series { values, labelled }, "a list") })
}

fn into_gaps(reading: Reading<Series>, said: Option<Times>) -> Result<Reading<Vec<f64>>, Error> {
    let Reading { content: Series { values, labelled }, mut how, mut warnings, unused } = reading;
    if let Some(&(time, line)) = values.iter().find(|(time, _)| *time < 0.0) {
        return Err(Error::at(line, format!("a time cannot be negative: {time}")));
    }
    let Some((&(first, line), &(last, _))) = values.first().zip(values.last()) else {
        return Err(Error::at(1, "there are no numbers in this file"));
    };
    let fall = values.windows(2).find(|pair| pair[1].0 < pair[0].0);
    let settle = "give `times = cumulative` if they count from the start, or `times = between` if not";
    match (said, labelled) {
        (None, None) if fall.is_none() && last > first && values.len() >= FEWEST_SUSPECT => {
            return Err(Error::at(line, format!("these times never fall, so they may be running totals; {settle}")));
        }
        (None, None) if fall.is_none() && last > first => {
            warnings.push(format!("these were read as times between failures, but they never fall; {settle}"));
        }
        (Some(said), Some(labelled)) if said != labelled => {
            warnings.push("`times` was followed, although the file's heading says the opposite".to_owned());
        }
        _ => {}
    }
    let is_cumulative = said.or(labelled) == Some(Times::Cumulative);
    if let Some(&[(before, _), (time, line)]) = fall.filter(|_| is_cumulative) {
        return Err(Error::at(
            line,
            format!(
                "cumulative times cannot fall, but {time} follows {before}; if they are gaps, give `times = between`"
            ),
        ));
    }
    let starts = std::iter::once(0.0).chain(values.iter().map(|&(time, _)| if is_cumulative { time } else { 0.0 }));
    let content = values.iter().zip(starts).map(|(&(time, _), start)| time - start).collect();
    how[0] = format!("{}, {}", if is_cumulative { "cumulative times" } else { "times between failures" }, how[0]);
    Ok(Reading { content, how, warnings, unused })
}
