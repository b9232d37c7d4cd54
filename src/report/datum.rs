//! The machine-readable half of a report.

use serde::{Serialize, Serializer};

#[derive(Debug, Clone, PartialEq)]
pub enum Datum {
    /// Not computed: its key is left out.
    Absent,
    Flag(bool),
    Whole(u64),
    /// An infinite number is written as `null`, which means unbounded.
    Number(f64),
    Text(String),
    List(Vec<Datum>),
    /// A list of `times` equal counts, which would be too large to hold for each cell of a table.
    Repeated {
        count: u64,
        times: u64,
    },
    Record(Record),
}

/// Keys and their values, in order.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Record(pub Vec<(&'static str, Datum)>);

/// Builds a [`Record`] from `key: value` pairs.
macro_rules! record {
    ($($key:ident: $value:expr),* $(,)?) => {
        $crate::report::Record(vec![$((stringify!($key), $crate::report::Datum::from($value))),*])
    };
}
pub(crate) use record;

impl Record {
    pub fn extend(&mut self, more: Self) {
        self.0.extend(more.0);
    }

    /// The key of a value that is not a number although it should be one.
    pub fn key_of_nan(&self) -> Option<&'static str> {
        self.0.iter().find(|(_, datum)| datum.has_nan()).map(|(key, _)| *key)
    }

    pub(super) fn present(&self) -> impl Iterator<Item = (&'static str, &Datum)> {
        self.0.iter().filter(|(_, datum)| !matches!(datum, Datum::Absent)).map(|(key, datum)| (*key, datum))
    }
}

impl Datum {
    pub fn list<T: Into<Self>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    fn has_nan(&self) -> bool {
        match self {
            Self::Number(number) => number.is_nan(),
            Self::List(items) => items.iter().any(Self::has_nan),
            Self::Record(record) => record.key_of_nan().is_some(),
            _ => false,
        }
    }
}

impl Serialize for Datum {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Absent => serializer.serialize_none(),
            Self::Flag(flag) => serializer.serialize_bool(*flag),
            Self::Whole(whole) => serializer.serialize_u64(*whole),
            // Adding 0 turns −0 into 0.
            Self::Number(number) => serializer.serialize_f64(number + 0.0),
            Self::Text(text) => serializer.serialize_str(text),
            Self::List(items) => serializer.collect_seq(items),
            Self::Repeated { count, times } => serializer.collect_seq((0..*times).map(|_| count)),
            Self::Record(record) => serializer.collect_map(record.present()),
        }
    }
}

macro_rules! datum_from {
    ($($type:ty => $convert:expr),* $(,)?) => {$(
        impl From<$type> for Datum {
            fn from(value: $type) -> Self {
                $convert(value)
            }
        }
    )*};
}

datum_from! {
    bool => Self::Flag,
    u64 => Self::Whole,
    usize => |count| Self::Whole(count as u64),
    f64 => Self::Number,
    String => Self::Text,
    &str => |text: &str| Self::Text(text.to_owned()),
    Record => Self::Record,
}

impl<T: Into<Datum>> From<Option<T>> for Datum {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Absent, Into::into)
    }
}
